#pragma once

#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/cipher.hpp"
#include "syntax/builder.hpp"

// The files that SOPS writes. Nothing in their lines is trimmed, unquoted or expanded.
namespace dotenv::syntax {

// These two are inline, because the encryption library shares them.
inline constexpr std::string_view kRestoreTheFile =
    "restore the file from version control, and change it only with sops";

/// The one escape of SOPS's lines.
inline std::string UnescapeSops(std::string_view written) {
  return text::ReplaceAll(written, "\\n", "\n");
}

/// Whether one of its lines is SOPS's MAC.
bool IsSopsFile(std::string_view text);

/// Whether it is the JSON that SOPS writes for a file whose name does not end in `.env`.
bool IsSopsJson(std::string_view bytes);
/// The same in the form with lines, where the first entry is the whole of the plain file.
tl::expected<std::string, CipherFailure> SopsJsonAsLines(std::string bytes);

/// As `EncryptedFile::entries` has them. Every key is a view of the text, even an empty one.
std::vector<EncryptedFile::Entry> SopsEntries(std::string_view text);

/// A statement for each entry that is no comment or metadata.
void ParseSops(Builder& builder);
void SealSopsValues(Document& document);

/// What another parser would have taken off the key and the value, such as "quotes and comment".
std::string UnparsedInSopsLine(std::string_view key, std::string_view value);

}  // namespace dotenv::syntax
