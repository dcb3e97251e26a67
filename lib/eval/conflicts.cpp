// Reports the values that were supplied from outside the files, and lost.

#include <algorithm>
#include <map>

#include "eval/merge.hpp"
#include "eval/scope.hpp"
#include "store/key_names.hpp"
#include "syntax/ciphertext.hpp"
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

bool HasCiphertext(const Store& store, std::uint32_t id, std::string_view ciphertext) {
  while (id != kNoId && store.definitions[id].statement->literal != ciphertext)
    id = store.definitions[id].previous;
  return id != kNoId;
}

std::string AsVariableName(std::string_view key) {
  std::string name = text::ToUpper(key);
  std::replace_if(
      name.begin(), name.end(), [](char c) { return c == '-' || c == '.'; }, '_');
  return name;
}

// Warns of each key file, such as `db-password`, that was probably meant to replace another key.
// Each file gets one warning at most.
class KeyDirectoryChecker {
 public:
  explicit KeyDirectoryChecker(Load& load) : load_(load), store_(load.store) {
    store_.ForEachWinner([this](const Definition& winner) {
      if (!winner.IsStored() || store_.LayerOf(winner) != Layer::kKeyDirectory) return;
      const auto [entry, is_first] =
          files_by_variable_.emplace(AsVariableName(winner.Key()), &winner);
      if (!is_first && entry->first != winner.Key()) entry->second = &winner;
    });
  }

  void Run() {
    store_.ForEachWinner([this](const Definition& winner) { CheckKey(winner); });
    store_.ForEachWinner([this](const Definition& winner) { CheckFallbacks(winner); });
    for (auto& [name, key_file] : files_by_variable_) CheckVariable(name, key_file);
  }

 private:
  void CheckKey(const Definition& winner) {
    const auto found = files_by_variable_.find(AsVariableName(winner.Key()));
    if (found == files_by_variable_.end() || found->second == nullptr || !winner.IsStored()) return;
    const Definition& key_file = *found->second;
    const auto uses = store_.UsesOf(winner);
    const bool is_bridge = std::any_of(
        uses.begin(), uses.end(), [&](const UseRecord& use) { return use.name == key_file.Key(); });
    if (is_bridge || winner.value == key_file.value ||
        (!store_.IsNew(winner) && !store_.IsNew(key_file)))
      return;
    Warn(found->second, winner.Key(), "keeps its value from " + store_.SourceOf(winner).path);
  }

  // `${DB_PASSWORD:-${db_password}}` is meant.
  void CheckFallbacks(const Definition& winner) {
    if (!store_.IsNew(winner)) return;
    const auto uses = store_.UsesOf(winner);
    for (std::size_t i = 0; i < uses.size(); ++i) {
      if (uses[i].kind != UseKind::kFallback) continue;
      const auto found = files_by_variable_.find(uses[i].name);
      if (found == files_by_variable_.end() || found->second == nullptr ||
          store_.FindStored(uses[i].name))
        continue;
      if (i + 1 < uses.size() && uses[i + 1].name == found->second->Key()) continue;
      Warn(found->second, found->first, "falls back to its default");
    }
  }

  // A file named `user` or `path` has nothing to do with those variables.
  void CheckVariable(const std::string& name, const Definition*& key_file) {
    if (key_file == nullptr || !store_.IsNew(*key_file) || name.find('_') == text::kNpos ||
        store_.FindStored(name) ||
        text::Equals(name, key_file->Key(), host::kVariableNamesIgnoreCase))
      return;
    const std::string_view* variable = store_.environment.Find(name);
    if (variable != nullptr && *variable != key_file->value)
      Warn(key_file, name, "keeps its value from the environment");
  }

  void Warn(const Definition*& key_file, std::string_view other, std::string_view outcome) {
    load_.log.Report({.kind = ErrorKind::kWarning,
                      .message = Concat({"The key file ", Abbreviate(key_file->Key()),
                                         " does not set ", Abbreviate(other), ", which ", outcome}),
                      .hint = Concat({"mount the file under the name ", Abbreviate(other)}),
                      .fatal = false},
                     {key_file->source, 0});
    key_file = nullptr;
  }

  Load& load_;
  const Store& store_;
  std::map<std::string, const Definition*, std::less<>> files_by_variable_;
};

// Traces each variable that this load replaced with an unrelated value.
void TraceIgnoredVariables(Load& load) {
  const Store& store = load.store;
  for (const std::uint32_t id : store.WinnersNamedAsVariables()) {
    const Definition& winner = store.definitions[id];
    if (!store.IsNew(winner)) continue;
    if (const std::string_view* variable = store.environment.Find(winner.Key())) {
      const bool made_way = store.LayerOf(winner) >= Layer::kIndirect && variable->empty();
      if (made_way || *variable == winner.value) continue;
    } else if (const std::string_view* ciphertext =
                   store.environment.FindCiphertext(winner.Key())) {
      if (HasCiphertext(store, id, syntax::BareCiphertext(*ciphertext))) continue;
      if (store.environment.ComesFirst()) {
        load.log.ReportExcusable(store::IgnoredCiphertextWarning(winner.Key()),
                                 {winner.source, winner.statement->value_begin});
      }
    } else {
      continue;  // it is empty, and counts as unset
    }
    if (winner.IsStored() && !BuildsOnEnvironment(store, id))
      load.log.TraceIgnoredVariable(winner.Key(), winner);
  }
}

// Traces each key that `environment_wins` took from another layer.
void TraceWinningVariables(Load& load) {
  const Store& store = load.store;
  for (const Definition& winner : store.NewDefinitions()) {
    if (!winner.Wins() || store.LayerOf(winner) != Layer::kEnvironment) continue;
    load.log.Trace(TraceKind::kSkipExisting, store.SourceOf(store.BelowEnvironment(winner)).path,
                   Abbreviate(winner.Key()), winner.Key());
  }
}

// A variable that beats a delivered secret with another value is usually one from before a
// rotation.
void WarnOfHiddenSecrets(Load& load) {
  const Store& store = load.store;
  for (const Definition& winner : store.NewDefinitions()) {
    const Definition& hidden = store.BelowEnvironment(winner);
    const bool is_mounted = store.LayerOf(hidden) == Layer::kKeyDirectory;
    if (!winner.Wins() || (!is_mounted && !store.SourceOf(hidden).IsFromOwnSource())) continue;
    const std::string_view key = KeyOfAlias(store, winner.Key());
    const store::Candidate found = Lookup(store, key);
    if (!found.IsVariable() || found.value == nullptr || *found.value == hidden.statement->literal)
      continue;
    load.log.ReportIfSecret(
        {.kind = ErrorKind::kWarning,
         .message =
             Concat({"The environment's ", Abbreviate(SpellingOf(store, key)), " hides this ",
                     is_mounted ? "mounted " : "", "secret, which has another value"}),
         .hint = is_mounted ? "unset the variable, or stop mounting the file"
                            : "unset the variable, or take the key out of the source",
         .fatal = false,
         .notice = !is_mounted},
        {hidden.source, 0});
  }
}

}  // namespace

void ReportConflicts(Load& load) {
  TraceIgnoredVariables(load);
  if (load.store.environment.Wins()) TraceWinningVariables(load);
  const bool has_key_directory = load.store.history.has_key_directory;
  if (load.store.environment.ComesFirst() && (has_key_directory || !load.options.sources.empty()))
    WarnOfHiddenSecrets(load);
  if (has_key_directory) KeyDirectoryChecker(load).Run();
}

}  // namespace dotenv::eval
