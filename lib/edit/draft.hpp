#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/key_index.hpp"
#include "dotenv/edit.hpp"
#include "store/source.hpp"

namespace dotenv::edit {

/// One file's bytes, and the edits that can be made to them. It touches no file. Each edit is
/// parsed again, and is refused unless every other statement reads as before.
class Draft {
 public:
  using Bytes = tl::expected<std::string, LoadError>;

  /// New text for the value of a statement.
  struct Respelling {
    std::size_t index;
    std::string_view key;
    std::string spelling;
  };

  static tl::expected<Draft, LoadError> Open(std::string path, const std::string& bytes,
                                             const EditOptions& options);

  Bytes Set(std::string_view key, std::string_view value) const;
  /// The same bytes if the key is not there.
  Bytes Unset(std::string_view key) const;
  /// Whole statements and comments, which must read there as they do alone.
  Bytes AppendLines(std::string_view lines) const;
  /// The same at `IndexForNewKey`.
  Bytes AddLines(std::string_view lines) const;
  /// The same at the top, but below a `#!` line.
  Bytes PrependLines(std::string_view lines) const;
  /// In the order of their indexes. A line that gets ciphertext is made one that dotenvx reads too.
  Bytes Respell(const std::vector<Respelling>& changes) const;
  Bytes Unchanged() const { return *Apply({}, ""); }
  /// For a further edit of what an edit gave.
  tl::expected<Draft, LoadError> Reopen(const std::string& bytes) const {
    return Open(source_->path, bytes, options_);
  }

  /// It has views of the draft.
  base::KeyIndex Keys() const;
  const store::Source& Source() const { return *source_; }
  /// Of the key's last definition, else one past the last statement.
  std::size_t IndexOf(std::string_view key) const;
  /// The statement before which a new key goes: at the end, unless ciphertext may refer to it.
  /// Decrypted text sees no later line.
  std::size_t IndexForNewKey() const;
  /// Whether the key's last definition is ciphertext, and `value` is not.
  bool WouldExpose(std::string_view key, std::string_view value) const;
  tl::unexpected<LoadError> Refuse(std::string_view key, std::string_view reason,
                                   std::string_view hint) const;

 private:
  // Offsets are those of the parsed text.
  struct Splice {
    std::size_t begin;
    std::size_t end;
    std::string text;
  };

  Draft() = default;

  bool Names(const syntax::Statement& statement, std::string_view key) const;
  Splice ReplaceValue(const syntax::Statement& statement, std::string_view spelling) const;
  Splice AtEnd(std::string_view lines) const;
  Splice Before(std::size_t index, std::string_view lines) const;
  Splice Remove(std::size_t index) const;
  std::optional<std::string> Apply(const std::vector<Splice>& splices,
                                   std::string_view newline) const;
  Encoding EncodingOf(std::string_view bytes) const;
  Bytes IfRecognised(std::string edited) const;
  std::shared_ptr<store::Source> Reparse(const std::string& bytes) const;
  void SpliceForDotenvx(const syntax::Statement& statement, std::string_view spelling,
                        std::vector<Splice>& splices) const;
  Bytes InsertLines(std::string_view lines, std::size_t index, const Splice& splice) const;
  bool InsertsOnly(const std::string& bytes, std::size_t index, const store::Source& added) const;
  bool RespellsOnly(const std::string& bytes, const std::vector<Respelling>& changes) const;
  bool SetsOnly(const std::string& bytes, std::size_t index, bool is_new, std::string_view key,
                std::string_view value) const;
  tl::unexpected<LoadError> RefuseCharacter(std::string_view key) const;

  EditOptions options_;
  Encoding encoding_ = Encoding::kUtf8;  // the one that the file turned out to have
  std::string original_;                 // decoded, with its marks and line endings
  std::shared_ptr<store::Source> source_;
};

}  // namespace dotenv::edit
