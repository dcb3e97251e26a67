#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/key_index.hpp"
#include "edit/draft.hpp"

namespace dotenv::edit {

/// Names, and patterns in which `*` stands for any text and `?` for one character.
class KeySet {
 public:
  /// It has views of the strings.
  KeySet(const std::vector<std::string>& keys, bool ignore_case);

  bool Names(std::string_view key) const { return names_.Find(key) != base::kNoId; }
  bool Has(std::string_view key) const;

 private:
  bool ignore_case_;
  base::KeyIndex names_;
  std::vector<std::string_view> patterns_;
};

/// The keys that encrypting or decrypting is asked for.
class Selection {
 public:
  /// With no keys, it has all.
  Selection(const std::vector<std::string>& keys, const EditOptions& options);

  bool Has(const syntax::Statement& statement) const;
  /// The same, but without those that are meant to be plain, unless they are named in full.
  bool HasToEncrypt(const syntax::Statement& statement) const;

  /// Why the edit cannot start, such as a key that the file lacks. It adds a notice to `result` for
  /// a pattern that finds nothing where another does.
  std::optional<LoadError> Refusal(const Draft& draft, CipherEdit& result) const;

 private:
  const std::vector<std::string>& keys_;
  const EditOptions& options_;
  KeySet wanted_;
  KeySet excluded_;
  KeySet public_;
};

/// Why no value of this file can be encrypted or decrypted.
std::optional<LoadError> RefusalOfFile(const Draft& draft, const EditOptions& options);

/// For `CipherEdit::left_alone`. `state` is what the statement stays, such as "encrypted".
Error LeftAlone(const store::Source& source, const syntax::Statement& statement,
                std::string_view state, std::string_view reason, std::string_view hint);

}  // namespace dotenv::edit
