#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "api/instance.hpp"
#include "declared/field_reader.hpp"
#include "declared/fixed_fields.hpp"
#include "dotenv/typed.hpp"
#include "schema/patterns.hpp"

namespace dotenv::detail {

/// What a struct declares while it has its defaults, without the types, help and defaults.
struct Outline {
  Declarations declared;
  schema::FieldIndex fields;
};

/// The state of a `Binder`, and all of its work that does not depend on a field's type.
class Binding {
 public:
  static Outline OutlineOf(Fill fill, bool ignore_case);
  /// The same declarations, with all that a schema needs.
  static Declarations CollectDeclarations(Fill fill);

  /// Without `settings` it only collects declarations. `outline` is that of the whole struct, so
  /// that a map leaves alone the keys of later fields. `context` is that of the load that is being
  /// bound, or null if that has returned. `fixed` is null unless that load is a reload.
  /// All must outlive it.
  explicit Binding(const Settings* settings, const Outline* outline = nullptr,
                   sources::LoadContext* context = nullptr, FixedFields* fixed = nullptr);

  /// Makes a struct with `fill`, and binds its fields.
  std::shared_ptr<void> BindNew(Fill fill, bool is_for_schema = false);
  /// The binder's own state, for changing it.
  static Binding& Of(Binder& binder);

  /// What becomes of the fields that are declared from now on.
  enum class Mode {
    kBind,
    kKeepDefaults,  ///< they are in an entry that the program has, and no key sets
    kOnlyDeclare,   ///< they are in no entry, but their keys are known, and may be secret
  };

  /// `target` is null unless it is a field or a map.
  void Add(Declaration&& declaration, Target* target);
  void Reject(const std::string& key, std::string_view expected);
  void Warn(const std::string& key, std::string_view text);

  // entries.cpp: the groups that are a list, a map or optional.
  static std::vector<std::string> FindEntries(Binder& binder, std::string_view placeholder,
                                              Fill fill);
  static void DescribeEntry(Binder& binder, std::string_view name, Mode mode,
                            const std::function<void()>& describe);

  /// In order, with a field for each entry that a map found.
  const Declarations& Declared() const { return declared_; }
  /// The fields that the struct has, in the same order. Call it once, after binding.
  std::vector<BoundField> TakeBound() { return std::move(bound_); }
  /// The keys of the secret fields that are not set, and whose defaults are not empty.
  const std::set<std::string>& DefaultSecrets() const { return default_secrets_; }
  /// Whether some required key is not set.
  bool LacksKeys() const { return !absences_.empty(); }
  /// Those of the fields, and then those of the keys that no field takes.
  std::vector<Error> Findings() const;

 private:
  void Index(const Declaration& declaration);
  std::shared_ptr<const Declaration> Keep(Declaration&& declaration);
  void BindMap(const Declaration& map, Target& target);
  void BindField(Declaration&& declaration, std::string_view rest, Target& target);
  bool KeepsFirstValue(BoundField& bound, std::string_view rest, Target& target);
  std::optional<Error> BreachOfRule(const std::string& key, std::string_view text) const;
  bool MayHaveJudgedDefault(const std::string& key, bool is_given, std::string_view expected) const;
  const schema::KnownNames& Names();
  static void DescribePatterns(Binder& binder, std::string_view placeholder, Fill fill);
  std::vector<schema::Entry> EntriesFor(const Declarations& members, std::string_view placeholder);

  const Settings* settings_;
  const Outline* outline_;
  std::size_t next_in_outline_ = 0;
  Mode mode_ = Mode::kBind;
  int depth_ = 0;                    // of the entries around the next field
  std::vector<std::string> groups_;  // the optional groups around it, if there are no settings
  std::set<std::string> group_names_;
  std::shared_ptr<const schema::KnownNames> names_;  // made on first use
  Declarations foreseen_;  // the fields of entries, which `fields_` has before they are declared
  std::vector<BoundField> bound_;
  std::set<std::string> default_secrets_;
  bool has_failed_group_ = false;
  bool has_broken_rule_ = false;
  Declarations declared_;
  schema::FieldIndex fields_;
  std::vector<Error> errors_;  // and notices
  std::vector<const Declaration*> failed_;
  std::vector<const Declaration*> unset_;  // the optional fields that keep their defaults
  std::vector<std::size_t> absences_;      // indexes of the errors about keys that are not set
  FixedFields* fixed_;
  FieldReader reader_;
};

}  // namespace dotenv::detail
