#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "api/instance.hpp"
#include "dotenv/field.hpp"
#include "schema/field_index.hpp"

namespace dotenv::detail {

/// The keys that no field takes and no other value uses. Most are another program's, but some were
/// meant for a field. All three arguments must outlive it.
class StrayKeys {
 public:
  StrayKeys(const store::Store& store, const Declarations& declared,
            const schema::FieldIndex& fields);

  /// For the error of a required field that is not set.
  void HintAtMisspelling(Error& absence) { unknown_.HintAtMisspelling(absence); }
  /// Adds their warnings and notices. `unset` has the optional fields that keep their defaults.
  void Report(const std::vector<const Declaration*>& unset, std::vector<Error>& findings);

 private:
  bool IsOurs(std::string_view key) const;
  std::optional<Error> Judge(std::string_view key, text::SlipFinder& all, text::SlipFinder& unset);
  std::optional<Error> CheckUnreadFile(const Declaration& field) const;

  const store::Store& store_;
  const schema::FieldIndex& fields_;
  base::KeyIndex mentioned_;
  schema::UnknownKeys unknown_;
  base::PrefixIndex groups_;
  base::PrefixIndex groups_in_any_case_{true};
};

}  // namespace dotenv::detail
