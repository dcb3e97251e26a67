#pragma once

#include <string_view>
#include <vector>

#include "base/key_index.hpp"
#include "edit/value_parts.hpp"
#include "store/source.hpp"

namespace dotenv::edit {

/// Knows why a value with references would not read the same once it is encrypted or decrypted,
/// here or in dotenvx. Each question gives the reason, or an empty string.
class Obstacles {
 public:
  Obstacles(const store::Source& source, bool ignore_case);

  /// For the statement at `index`.
  std::string_view WhyNotDecryptable(std::size_t index, const Parts& parts) const;
  /// All statements before it must have been noted.
  std::string_view WhyNotEncryptable(std::size_t index, const Parts& parts) const;
  /// `single_quoted` is how it will stand in the file.
  void Note(const syntax::Statement& statement, const Parts& parts, bool single_quoted);

 private:
  // dotenvx expands what it has inserted again, and stops after a single-quoted `$NAME`.
  enum class Insertion : std::uint32_t { kAnywhere, kOutsideBraces, kOnlyLast, kNowhere };

  static Insertion InsertionOfText(std::string_view text);
  Insertion InsertionOf(std::string_view name) const;

  const store::Source& source_;
  base::KeyIndex last_index_;
  base::KeyIndex insertions_;
};

}  // namespace dotenv::edit
