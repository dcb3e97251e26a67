#include "schema/inheritance.hpp"

#include <iterator>
#include <tuple>

#include "base/key_index.hpp"

namespace dotenv::schema {
namespace {

void InheritField(Schema::Field& field, const Schema::Field& outer) {
  const auto type_of = [](auto& each) {
    return std::tie(each.type, each.choices, each.min, each.max, each.unit, each.separator);
  };
  if (field.type.empty()) type_of(field) = type_of(outer);
  if (!outer.sensitive || field.sensitive) return;
  field.sensitive = true;
  field.is_public = false;
  field.no_file = field.no_file || outer.no_file;
}

}  // namespace

void Inherit(Schema& schema, const Schema& outer, bool ignore_case) {
  for (const auto list : {&Schema::fields, &Schema::prefixes, &Schema::patterns}) {
    std::vector<Schema::Field>& own = schema.*list;
    base::KeyIndex places(ignore_case);
    for (std::uint32_t i = 0; i < own.size(); ++i) places.Assign(own[i].key, i);
    // The index has views of the keys, so the list cannot grow yet.
    std::vector<Schema::Field> added;
    for (const Schema::Field& field : outer.*list) {
      if (const std::uint32_t place = places.Find(field.key); place != base::kNoId) {
        InheritField(own[place], field);
      } else {
        added.push_back(field);
        if (field.file.empty()) added.back().file = outer.file;
      }
    }
    std::move(added.begin(), added.end(), std::back_inserter(own));
  }
  schema.warnings.insert(schema.warnings.end(), outer.warnings.begin(), outer.warnings.end());
}

}  // namespace dotenv::schema
