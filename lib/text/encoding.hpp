#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "dotenv/error.hpp"
#include "dotenv/options.hpp"

namespace dotenv::text {

/// The encoding that a byte-order mark gives, else `requested`, else a guess. Never `kAuto`.
Encoding DetectEncoding(std::string_view bytes, Encoding requested);

/// UTF-8 with any byte-order mark kept. What cannot be decoded becomes invalid UTF-8, so that the
/// line that holds it can be reported.
std::string Decode(std::string bytes, Encoding encoding);

/// Nothing when `encoding` lacks one of the characters.
std::optional<std::string> Encode(std::string_view text, Encoding encoding);

std::string_view EncodingName(Encoding encoding);

/// For the invalid UTF-8 that `Decode` leaves.
Error UndecodableError();

/// What a format does with carriage returns before it parses.
enum class LineEndings {
  kKeep,
  kCrLf,     ///< CRLF becomes LF
  kAnyCr,    ///< CRLF and a lone CR become LF
  kDropCr,   ///< every CR goes
  kNoLines,  ///< like `kKeep`, and a mark is dropped only at the very start
};

/// Applies `endings`, and drops the byte-order marks that start a line.
std::string Normalize(std::string_view text, LineEndings endings);

/// `Decode` with the encoding that `DetectEncoding` gives, and then `Normalize` to LF.
std::string DecodeLines(std::string bytes, Encoding requested = Encoding::kAuto);

/// The offset in `text` that becomes `offset` in `Normalize(text, endings)`. Offsets must not
/// decrease from one call to the next.
class OffsetMap {
 public:
  OffsetMap(std::string_view text, LineEndings endings) : text_(text), endings_(endings) {}
  std::size_t Original(std::size_t offset);

 private:
  std::string_view text_;
  LineEndings endings_;
  std::size_t original_ = 0;
  std::size_t normalized_ = 0;
};

}  // namespace dotenv::text
