#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/key_index.hpp"
#include "edit/draft.hpp"

namespace dotenv::edit {

/// The keys that encrypting or decrypting is asked for, and what became of them.
class Selection {
 public:
  /// With no keys, it has all.
  Selection(const Draft& draft, const std::vector<std::string>& keys, const EditOptions& options,
            CipherEdit& result);

  /// Why the edit cannot start, such as a key that the file lacks.
  std::optional<LoadError> Refusal() const;
  bool IsAll() const { return keys_.empty(); }
  bool Has(const syntax::Statement& statement) const;

  /// `state` is what it stays, such as "encrypted".
  void LeaveAlone(std::size_t index, std::string_view state, std::string_view reason,
                  std::string_view hint);

 private:
  const Draft& draft_;
  const std::vector<std::string>& keys_;
  const EditOptions& options_;
  CipherEdit& result_;
  base::KeyIndex wanted_;
};

}  // namespace dotenv::edit
