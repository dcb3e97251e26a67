#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/instance.hpp"
#include "dotenv/typed.hpp"
#include "schema/field_index.hpp"

namespace dotenv::detail {

using Declarations = std::vector<std::shared_ptr<const Declaration>>;

/// The state of a `Binder`, and all of its work that does not depend on a field's type.
class Binding {
 public:
  /// What `fill` declares for a struct that has its defaults.
  static Declarations CollectDeclarations(Fill fill);

  /// Without `settings` it only collects declarations. `expected` has those of the whole struct, so
  /// that a map leaves alone the keys of later fields. `context` is that of the load that is being
  /// bound, or null if that has returned. All three must outlive it.
  explicit Binding(const Settings* settings, const Declarations& expected = {},
                   sources::LoadContext* context = nullptr);

  /// Makes a struct with `fill`, and binds its fields.
  std::shared_ptr<void> BindNew(Fill fill);
  /// The binder's own state, for changing it.
  static Binding& Of(Binder& binder);

  void Add(Declaration declaration, const Binder::Assign& assign);
  void Reject(const std::string& key, std::string_view expected);

  /// In order, with a field for each entry that a map found.
  const Declarations& Declared() const { return declared_; }
  const schema::FieldIndex& Fields() const { return fields_; }
  /// The errors, then the warnings.
  std::vector<Error> Findings() const;

 private:
  void Index(const Declaration& declaration);
  void BindField(Declaration declaration, std::size_t prefix_size, const Binder::Assign& assign);
  std::vector<std::string> KeysUnder(const Declaration& map) const;
  tl::expected<std::optional<Setting>, LoadError> Find(const Declaration& field);

  const Settings* settings_;
  Declarations declared_;
  schema::FieldIndex fields_;
  std::vector<Error> errors_;
  std::vector<std::size_t> absences_;  // indexes of the errors about keys that are not set
  sources::LoadContext* context_;
  std::shared_ptr<sources::LoadContext> own_context_;  // in its place, made on first use
};

}  // namespace dotenv::detail
