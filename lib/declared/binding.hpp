#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/instance.hpp"
#include "dotenv/typed.hpp"
#include "schema/field_index.hpp"

namespace dotenv::detail {

/// A field's value and, if that is blank, what kind of file it is from.
struct FieldValue {
  std::optional<Setting> setting;
  std::string name;            ///< the key as the user spelled it
  bool is_whole_file = false;  ///< a key file, or one that `KEY_FILE` names
  bool is_from_secret_file = false;
};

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

  /// How to reach the variable of a field, or the entries of a map.
  struct Target {
    const Binder::Assign& assign;
    const Binder::HasDefault& has_default;
  };

  void Add(Declaration declaration, Target target);
  void Reject(const std::string& key, std::string_view expected);

  /// In order, with a field for each entry that a map found.
  const Declarations& Declared() const { return declared_; }
  const schema::FieldIndex& Fields() const { return fields_; }
  /// Whether some required key is not set.
  bool LacksKeys() const { return !absences_.empty(); }
  /// Those of the fields, and then those of the keys that no field takes.
  std::vector<Error> Findings() const;

 private:
  void Index(const Declaration& declaration);
  void BindField(Declaration declaration, std::size_t prefix_size, Target target);
  void Report(const Declaration& field, Error finding);
  bool MayHaveJudgedDefault(const std::string& key, bool is_given, std::string_view expected) const;
  std::vector<std::string> KeysUnder(const Declaration& map) const;
  tl::expected<FieldValue, LoadError> Find(const Declaration& field);

  const Settings* settings_;
  Declarations declared_;
  schema::FieldIndex fields_;
  std::vector<Error> errors_;  // and notices
  std::vector<const Declaration*> failed_;
  std::vector<const Declaration*> unset_;  // the optional fields that keep their defaults
  std::vector<std::size_t> absences_;      // indexes of the errors about keys that are not set
  sources::LoadContext* context_;
  std::shared_ptr<sources::LoadContext> own_context_;  // in its place, made on first use
};

}  // namespace dotenv::detail
