#include "dotenv/check.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "api/instance.hpp"
#include "eval/merge.hpp"
#include "store/explain.hpp"
#include "store/log.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace {

using store::Definition;
using store::kNoId;
using store::Store;
using text::Abbreviate;
using text::Concat;

// One without text is implied by `${NAME:=word}`.
bool IsWrittenAssignment(const Store& store, const Definition& definition) {
  const syntax::Statement& statement = *definition.statement;
  return definition.state != store::State::kDropped && !statement.IsBareKey() &&
         statement.begin != statement.value_end && !store.Secrecy().HidesName(statement.key);
}

bool IsSamePlainText(const syntax::Statement& a, const syntax::Statement& b) {
  return a.node_count == 0 && b.node_count == 0 && a.kind == b.kind && a.literal == b.literal;
}

bool MayReferToItself(const Store& store, const Definition& definition) {
  return store.RefersToItself(definition) ||
         (definition.statement->seal == syntax::Seal::kDotenvxTemplate &&
          definition.state != store::State::kDone);
}

void WarnOfDuplicates(const Store& store, std::vector<Error>& found) {
  std::set<std::pair<std::string_view, std::uint32_t>> reported;
  std::map<std::uint32_t, base::KeyIndex> keys_by_source;
  for (std::uint32_t id = 0; id < store.definitions.size(); ++id) {
    const Definition& definition = store.definitions[id];
    if (!IsWrittenAssignment(store, definition)) continue;
    if (definition.previous == kNoId && !definition.shadowed) continue;
    auto& keys = keys_by_source.try_emplace(definition.source, store.ignore_case).first->second;
    const std::uint32_t earlier = keys.Assign(definition.Key(), id);
    const store::Source& source = store.SourceOf(definition);
    if (earlier == kNoId || MayReferToItself(store, definition) ||
        IsSamePlainText(*store.definitions[earlier].statement, *definition.statement) ||
        !reported.emplace(source.path, definition.statement->begin).second) {
      continue;
    }
    const int line = source.PositionAt(store.definitions[earlier].statement->begin).line;
    found.push_back(store.WarningAt(
        definition,
        Concat({Abbreviate(definition.Key()), " is defined twice in this file; line ",
                std::to_string(line), " is overridden"}),
        "delete one of the two"));
  }
}

void WarnOfCaseTwins(const Store& store, std::vector<Error>& found) {
  base::KeyIndex first_spelling(true);
  for (std::uint32_t id = 0; id < store.definitions.size(); ++id) {
    const Definition& definition = store.definitions[id];
    if (!IsWrittenAssignment(store, definition)) continue;
    const std::string_view key = definition.Key();
    if (definition.previous != kNoId && store.definitions[definition.previous].Key() == key)
      continue;
    const std::uint32_t twin = first_spelling.Assign(key, id);
    if (twin == kNoId || store.definitions[twin].Key() == key) continue;
    found.push_back(
        store.WarningAt(definition,
                        Concat({Abbreviate(key), " and ", Abbreviate(store.definitions[twin].Key()),
                                " differ only in case"}),
                        "use one spelling: they are one key on Windows and two elsewhere"));
  }
}

void WarnOfSecretPieces(const Store& store, std::vector<Error>& found) {
  for (const std::string_view key : store.DefinedKeys()) {
    if (!store.Secrecy().HidesName(key)) continue;
    const Definition& piece = *store.Winner(key);
    found.push_back(store::SecretPieceWarning(store.SourceOf(piece), piece.statement->begin));
  }
}

void WarnOfNoFile(const Store& store, std::vector<Error>& found) {
  const std::string search = store.diagnostics.ok ? store::DescribeFruitlessSearch(store) : "";
  if (search.empty()) return;
  found.push_back({.kind = ErrorKind::kWarning,
                   .message = "There is no file to check: " + search,
                   .hint = "start in the project's directory, or name the file",
                   .fatal = false});
}

// A typed load has reported some of them already.
void AddUnreported(const Snapshot& snapshot, std::vector<Error> findings,
                   std::vector<Error>& found) {
  std::set<std::tuple<std::string_view, int, std::string_view>> reported;
  for (const Error& each : snapshot.GetErrors())
    reported.emplace(each.file, each.line, each.message);
  for (Error& each : findings) {
    if (!reported.contains({each.file, each.line, each.message})) found.push_back(std::move(each));
  }
}

}  // namespace

std::vector<Error> Check(const Snapshot& snapshot) {
  std::vector<Error> found = snapshot.GetErrors();
  WarnOfNoFile(detail::Access::Of(snapshot), found);
  WarnOfSecretPieces(detail::Access::Of(snapshot), found);
  WarnOfDuplicates(detail::Access::Of(snapshot), found);
  WarnOfCaseTwins(detail::Access::Of(snapshot), found);
  AddUnreported(snapshot, eval::FindEmptyVariables(detail::Access::Of(snapshot)), found);
  return found;
}

std::vector<Error> Check(const Snapshot& snapshot, const Schema& schema) {
  std::vector<Error> found = Check(snapshot);
  AddUnreported(snapshot, Violations(snapshot, schema), found);
  return found;
}

}  // namespace dotenv
