#include "dotenv/check.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "api/instance.hpp"
#include "schema/schema_types.hpp"
#include "store/log.hpp"
#include "store/search_summary.hpp"
#include "text/chars.hpp"
#include "text/spelling.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace {

using store::Definition;
using store::kNoId;
using store::Store;
using text::Abbreviate;
using text::Concat;

// Looking for a spelling compares with every key, so only this many get a suggestion.
constexpr std::size_t kMostSuggestions = 200;

Error WarningAt(const Store& store, const Definition& definition, std::string message,
                std::string hint) {
  return store.SourceOf(definition)
      .Locate({.kind = ErrorKind::kWarning,
               .message = std::move(message),
               .hint = std::move(hint),
               .fatal = false},
              definition.statement->begin);
}

// One without text is implied by `${NAME:=word}`.
bool IsWrittenAssignment(const Store& store, const Definition& definition) {
  const syntax::Statement& statement = *definition.statement;
  return definition.state != store::State::kDropped && !statement.IsBareKey() &&
         statement.begin != statement.value_end && !store.Secrecy().HidesName(statement.key);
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
    if (earlier == kNoId || store.RefersToItself(definition) ||
        !reported.emplace(source.path, definition.statement->begin).second) {
      continue;
    }
    const int line = source.PositionAt(store.definitions[earlier].statement->begin).line;
    found.push_back(
        WarningAt(store, definition,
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
        WarningAt(store, definition,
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
  const std::string search = store.ok ? store::DescribeFruitlessSearch(store) : "";
  if (search.empty()) return;
  found.push_back({.kind = ErrorKind::kWarning,
                   .message = "There is no file to check: " + search,
                   .hint = "start in the project's directory, or name the file",
                   .fatal = false});
}

class SchemaChecker {
 public:
  SchemaChecker(const Snapshot& snapshot, const Schema& schema, std::vector<Error>& found)
      : snapshot_(snapshot), store_(detail::Access::Of(snapshot)), schema_(schema), found_(found) {}

  void Run() {
    base::KeyIndex known(store_.ignore_case);
    std::vector<std::string_view> schema_keys;
    for (const Schema::Field& field : schema_.fields) {
      known.Assign(field.key, static_cast<std::uint32_t>(schema_keys.size()));
      schema_keys.emplace_back(field.key);
    }
    std::vector<std::string_view> extra_keys = store_.NameableKeys();
    const auto is_known = [&](std::string_view key) {
      if (known.Find(key) != kNoId) return true;
      const std::uint32_t stem = known.Find(store_.KeyOfFileKey(key));
      return stem != kNoId && schema_.fields[stem].file_key;
    };
    std::erase_if(extra_keys, is_known);
    const auto prefixed =
        std::stable_partition(extra_keys.begin(), extra_keys.end(),
                              [&](std::string_view key) { return PrefixOf(key) == nullptr; });
    const std::vector<std::string_view> prefixed_keys(prefixed, extra_keys.end());
    extra_keys.erase(prefixed, extra_keys.end());

    for (const Schema::Field& field : schema_.fields) CheckField(field, field.key, extra_keys);
    for (const std::string_view key : prefixed_keys) {
      const Schema::Field& prefix = *PrefixOf(key);
      if (!prefix.file_key || store_.KeyOfFileKey(key).empty()) CheckField(prefix, key, {});
    }
    for (const std::string_view key : extra_keys) {
      const std::string_view nearest = Suggest(key, schema_keys);
      found_.push_back(WarningAt(store_, store_.BelowEnvironment(*store_.Winner(key)),
                                 Abbreviate(key) + " is not in the schema",
                                 nearest.empty() ? "add it to the schema, or delete it"
                                                 : Concat({"did you mean ", nearest, "?"})));
    }
  }

 private:
  std::string_view Suggest(std::string_view key, const std::vector<std::string_view>& candidates) {
    return ++suggestions_ <= kMostSuggestions ? text::NearestSpelling(key, candidates) : "";
  }

  // The longest that fits.
  const Schema::Field* PrefixOf(std::string_view key) const {
    const Schema::Field* best = nullptr;
    for (const Schema::Field& prefix : schema_.prefixes) {
      const bool fits =
          key.size() > prefix.key.size() && text::StartsWith(key, prefix.key, store_.ignore_case);
      if (fits && (best == nullptr || prefix.key.size() > best->key.size())) best = &prefix;
    }
    return best;
  }

  // The file is not opened: it is seldom there where a configuration is checked.
  bool NamesFile(std::string_view key) const {
    return !store_.HasSettledFileOf(key) &&
           !snapshot_.GetOr(store::FileKeyOf(key), "").value_or("failed").empty();
  }

  void CheckField(const Schema::Field& field, std::string_view key,
                  const std::vector<std::string_view>& extra_keys) {
    const auto found = snapshot_.FindSetting(key);
    // The load has already reported a key that failed.
    if (!found) return;
    const std::optional<Setting>& setting = *found;
    if ((!setting || setting->text.empty()) &&
        (field.optional || (field.file_key && NamesFile(key))))
      return;

    Error error;
    if (!setting) {
      const std::string_view nearest = Suggest(key, extra_keys);
      error = snapshot_.Get<std::string>(key).error();
      if (!nearest.empty()) error.hint = Concat({"is ", nearest, " a misspelling of it?"});
    } else if (setting->text.empty()) {
      error = setting->Reject(key, "expected a value, but it is empty");
    } else if (const auto expected = schema::TypeMismatch(field, setting->Raw())) {
      error = setting->Reject(key, *expected);
    } else {
      return;
    }
    // With no line that set it, the line that asks for it is the place to look.
    if (error.file.empty()) {
      error.file = schema_.file;
      error.line = field.line;
      error.column = 1;
    }
    found_.push_back(std::move(error));
  }

  const Snapshot& snapshot_;
  const Store& store_;
  const Schema& schema_;
  std::vector<Error>& found_;
  std::size_t suggestions_ = 0;
};

}  // namespace

std::vector<Error> Check(const Snapshot& snapshot) {
  std::vector<Error> found = snapshot.GetErrors();
  WarnOfNoFile(detail::Access::Of(snapshot), found);
  WarnOfSecretPieces(detail::Access::Of(snapshot), found);
  WarnOfDuplicates(detail::Access::Of(snapshot), found);
  WarnOfCaseTwins(detail::Access::Of(snapshot), found);
  return found;
}

std::vector<Error> Check(const Snapshot& snapshot, const Schema& schema) {
  std::vector<Error> found = Check(snapshot);
  found.insert(found.end(), schema.warnings.begin(), schema.warnings.end());
  SchemaChecker(snapshot, schema, found).Run();
  return found;
}

}  // namespace dotenv
