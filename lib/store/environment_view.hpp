#pragma once

#include <memory>
#include <string_view>

#include "dotenv/error.hpp"
#include "dotenv/options.hpp"
#include "host/environment.hpp"

namespace dotenv::store {

/// The environment as one load sees it. All questions about a variable go through here, so that
/// letter case, empty values, ciphertext and the first-load rule are applied in one place. It is
/// immutable, and cheap to copy.
class EnvironmentView {
 public:
  /// The view before any load. It has no variables, but `Now` gives those of the process.
  EnvironmentView();
  /// The view of a load that follows the one whose view is `earlier`.
  EnvironmentView(const LoadOptions& options, const EnvironmentView& earlier);

  /// The variable's value, or null. Ciphertext is no value: Compose and Docker copy it from an
  /// encrypted file into the environment without decrypting it.
  const std::string_view* Find(std::string_view name) const noexcept;
  /// The text that `Find` passed over as ciphertext, or null.
  const std::string_view* FindCiphertext(std::string_view name) const noexcept;

  /// Whether the load has `environment_wins`.
  bool Wins() const { return wins_; }
  /// Whether this load or an earlier one had it. Every getter then sees the variables.
  bool IsLayer() const { return is_layer_; }
  /// Whether `do_not_override_existing` protects the name. Only the names that were set at the
  /// first load count, so that `ExportToProcess` does not make a file's values permanent.
  bool Protects(std::string_view name) const noexcept;
  /// Whether either of those two options is on.
  bool ComesFirst() const { return wins_ || protected_ != nullptr; }
  bool IgnoresCase() const { return ignores_case_; }

  /// The view that a `DotEnv`'s typed getters have. It holds a fresh copy of the process's
  /// variables, unless the load was given its own or the environment is a layer.
  EnvironmentView Now() const;

  /// Every variable as it is, for commands, home directories and private keys.
  const host::Environment& Raw() const { return *raw_; }
  const std::shared_ptr<const host::Environment>& SharedRaw() const { return raw_; }

 private:
  const std::string_view* FindIn(const host::Environment& variables, std::string_view name,
                                 bool ciphertext) const noexcept;

  std::shared_ptr<const host::Environment> raw_;
  std::shared_ptr<const host::Environment> first_;      // the process's, at the first load
  std::shared_ptr<const host::Environment> protected_;  // null without `do_not_override_existing`
  bool ignores_case_ = host::kVariableNamesIgnoreCase;
  bool ignores_empty_ = false;
  bool refuses_ciphertext_ = true;
  bool is_of_process_ = true;
  bool wins_ = false;
  bool is_layer_ = false;
};

/// The options' own map, or else a copy of the process's environment.
std::shared_ptr<const host::Environment> EnvironmentFor(const LoadOptions& options);

/// The error for a key that only the environment has, and only as ciphertext.
Error EncryptedVariableError(std::string_view name);
/// The warning for such a variable where it was meant to win, and a file's value counts instead.
Error IgnoredCiphertextWarning(std::string_view name);

}  // namespace dotenv::store
