#include "eval/conflicts.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::eval {
namespace {

using text::Abbreviate;
using text::Concat;

// Whether self-references lead from the definition back to the environment.
bool BuildsOnEnvironment(const Store& store, std::uint32_t id) {
  while (id != kNoId) {
    const Definition& definition = store.definitions[id];
    const auto uses = store.UsesOf(definition);
    const auto own = std::find_if(uses.begin(), uses.end(), [&](const UseRecord& use) {
      return text::Equals(use.name, definition.Key(), store.ignore_case);
    });
    if (own == uses.end() || (own->definition != kNoId && own->definition >= id)) return false;
    id = own->definition;
  }
  return true;
}

// There are usually far fewer variables than keys.
std::set<std::uint32_t> WinnersNamedAsVariables(const Store& store) {
  std::set<std::uint32_t> ids;
  if (host::kVariableNamesIgnoreCase && !store.ignore_case) {
    store.ForEachWinner([&](const Definition& winner) {
      if (store.FindIn(store.environment.get(), winner.Key()))
        ids.insert(store.index.Find(winner.Key()));
    });
    return ids;
  }
  for (const auto& variable : store.environment->Variables()) {
    if (const std::uint32_t id = store.index.Find(variable.name); id != kNoId) ids.insert(id);
  }
  return ids;
}

std::string AsVariableName(std::string_view key) {
  std::string name = text::ToUpper(key);
  std::replace_if(
      name.begin(), name.end(), [](char c) { return c == '-' || c == '.'; }, '_');
  return name;
}

void WarnOfKeyFile(Load& load, const Definition& key_file, std::string_view other,
                   std::string_view where) {
  load.log.Report({.kind = ErrorKind::kWarning,
                   .message = Concat({"The key file ", Abbreviate(key_file.Key()), " does not set ",
                                      Abbreviate(other), ", which keeps its value from ", where}),
                   .hint = Concat({"mount the file under the name ", Abbreviate(other)}),
                   .fatal = false},
                  {key_file.source, 0});
}

bool Uses(const Store& store, const Definition& user, const Definition& used) {
  const auto uses = store.UsesOf(user);
  return std::any_of(uses.begin(), uses.end(),
                     [&](const UseRecord& use) { return use.name == used.Key(); });
}

}  // namespace

void TraceIgnoredVariables(Load& load) {
  const Store& store = load.store;
  for (const std::uint32_t id : WinnersNamedAsVariables(store)) {
    const Definition& winner = store.definitions[id];
    if (id >= store.first_new_definition && winner.IsStored() &&
        store.FindIn(store.environment.get(), winner.Key()) != winner.value &&
        !BuildsOnEnvironment(store, id)) {
      load.log.TraceIgnoredVariable(winner);
    }
  }
}

void WarnOfMisnamedKeyFiles(Load& load) {
  const Store& store = load.store;
  if (std::none_of(store.sources.begin(), store.sources.end(),
                   [](const auto& source) { return source->above_files; }))
    return;
  const auto is_new = [&](const Definition& each) {
    return &each >= store.definitions.data() + store.first_new_definition;
  };

  std::map<std::string, const Definition*> key_files;
  store.ForEachWinner([&](const Definition& winner) {
    if (winner.IsStored() && store.SourceOf(winner).above_files)
      key_files.emplace(AsVariableName(winner.Key()), &winner);
  });
  store.ForEachWinner([&](const Definition& winner) {
    const Source& source = store.SourceOf(winner);
    if (!winner.IsStored() || source.above_files) return;
    const auto found = key_files.find(AsVariableName(winner.Key()));
    if (found == key_files.end()) return;
    const Definition& key_file = *found->second;
    if ((is_new(winner) || is_new(key_file)) && winner.value != key_file.value &&
        !Uses(store, winner, key_file)) {
      WarnOfKeyFile(load, key_file, winner.Key(), source.path);
    }
  });
  // A file named `user` or `path` has nothing to do with those variables.
  for (const auto& [name, key_file] : key_files) {
    if (!is_new(*key_file) || name.find('_') == text::kNpos || store.Find(name) ||
        text::Equals(name, key_file->Key(), host::kVariableNamesIgnoreCase))
      continue;
    const auto variable = store.FindIn(store.environment.get(), name);
    if (variable && *variable != key_file->value)
      WarnOfKeyFile(load, *key_file, name, "the environment");
  }
}

}  // namespace dotenv::eval
