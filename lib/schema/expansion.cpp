#include "schema/expansion.hpp"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "schema/field_names.hpp"

namespace dotenv::schema {

Expansion::Expansion(const Schema& schema, const KnownNames& names)
    : index(names.IgnoresCase()), names_(names) {
  std::vector<Member> members;
  for (const auto* each : {&schema.fields, &schema.patterns, &schema.prefixes}) {
    for (const Schema::Field& field : *each) members.push_back({field, each == &schema.prefixes});
  }
  Add(std::move(members));
  ExcuseUnsetGroups();
  for (const Schema::Field& prefix : prefixes) {
    for (const std::string& rest : names.RestsUnder(prefix, index))
      AppendToNames(under_prefixes.emplace_back(prefix), rest);
  }
}

void Expansion::Add(std::vector<Member> members) {
  // The key is a pattern's stem and the start of its placeholder.
  std::map<std::string, std::vector<Member>> collections;
  for (Member& member : members) {
    if (const std::string& key = member.field.key; IsPattern(key)) {
      index.AddPrefix(member.field);
      collections[key.substr(0, StemOf(key).size() + kIndexPlaceholder.size())].push_back(member);
    } else if (member.is_prefix) {
      index.AddPrefix(prefixes.emplace_back(std::move(member.field)));
    } else {
      index.Add(fields.emplace_back(std::move(member.field)));
    }
  }
  for (const auto& collection : collections) AddEntries(collection.second);
}

void Expansion::AddEntries(const std::vector<Member>& patterns) {
  std::vector<std::string> names;
  for (const Member& each : patterns) AddPatternsOf(each.field, each.is_prefix, names);
  auto [entries, fault] = names_.EntriesOf(names, index);
  if (fault) faults.push_back(std::move(*fault));
  for (const Entry& entry : entries) {
    std::vector<Member> members = patterns;
    for (Member& member : members) {
      FillIn(member.field, entry.name);
      if (entry.is_set) continue;
      member.field.optional = true;
      member.field.check = [](const RawValue&) { return std::nullopt; };
    }
    Add(std::move(members));
  }
}

void Expansion::ExcuseUnsetGroups() {
  std::map<std::string_view, std::vector<std::string>> members;
  for (const auto* each : {&fields, &prefixes}) {
    for (const Schema::Field& field : *each) {
      for (const std::string& group : field.groups)
        AddPatternsOf(field, each == &prefixes, members[group]);
    }
  }
  std::erase_if(members, [this](const auto& group) { return names_.HasValueFor(group.second); });
  for (Schema::Field& field : fields) {
    const auto is_unset = [&](const std::string& group) { return members.contains(group); };
    field.optional =
        field.optional || std::any_of(field.groups.begin(), field.groups.end(), is_unset);
  }
}

}  // namespace dotenv::schema
