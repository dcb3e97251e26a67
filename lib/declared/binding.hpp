#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/instance.hpp"
#include "declared/claims.hpp"
#include "dotenv/typed.hpp"

namespace dotenv::detail {

/// The part of a `Binder` that does not depend on a field's type.
class Binding {
 public:
  explicit Binding(Binder& binder);

  void Bind(const Declaration& field, const Binder::Assign& assign);
  void BindMap(const Declaration& map, const Binder::Assign& assign);
  void Reject(const std::string& key, std::string_view expected);

  /// What `fill` declares for a struct that has its defaults.
  static Declarations Foresee(Fill fill);
  /// `foreseen` must outlive it.
  static Binder BinderFor(const Settings& settings, const Declarations& foreseen);
  static const Declarations& DeclaredTo(const Binder& binder) { return binder.declared_; }
  static declared::Claims ClaimsOf(const Binder& binder, bool ignore_case);
  /// The errors, then the warnings.
  static std::vector<Error> Findings(const Binder& binder);

 private:
  void BindKey(const Declaration& field, std::size_t prefix_size, const Binder::Assign& assign,
               bool may_use_file);
  bool LeavesFileKeyOf(std::string_view key) const;
  std::optional<Setting> Find(const Declaration& field, bool may_use_file);
  std::vector<std::string> KeysUnder(const Declaration& map, const declared::Claims& claims) const;
  store::EnvironmentView Environment() const;
  void Fail(Error error) { binder_.errors_.push_back(std::move(error)); }

  Binder& binder_;
  const Settings& settings_;
  const Backing backing_;
  const store::Store* const store_;  // null for a program's own `Settings`
  const bool ignore_case_;
};

}  // namespace dotenv::detail
