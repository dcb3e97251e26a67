#include "store/explain.hpp"

#include <algorithm>
#include <set>
#include <span>
#include <tuple>

#include "host/path.hpp"
#include "store/inheritance.hpp"
#include "text/spelling.hpp"
#include "text/utf8.hpp"

namespace dotenv::store {
namespace {

constexpr int kDeepestUse = 10;
constexpr std::size_t kMostUses = 30;

Location LocationOf(const Store& store, const Definition& definition) {
  const Source& source = store.SourceOf(definition);
  return {source.path, source.PositionAt(definition.statement->begin).line};
}

Origin OriginOf(const Store& store, const Definition& definition) {
  const Source* source = &store.SourceOf(definition);
  Origin origin{source->path, LocationOf(store, definition).line, source->root};
  for (; source->includer; source = source->includer.get()) {
    origin.included_from.push_back(
        {source->includer->path, source->includer->PositionAt(source->include_offset).line});
  }
  return origin;
}

std::string Shown(std::string_view value, bool secret, ExplainOptions options) {
  return secret && !options.reveal ? std::string(secrecy::Masked(value)) : text::Abbreviate(value);
}

std::string_view NameOf(const UseRecord& record) {
  return record.computed_name ? "env(...)" : record.name;
}

std::string_view ShownName(const Store& store, std::string_view key, ExplainOptions options) {
  return options.reveal ? key : store.Secrecy().ShownName(key);
}

class UseLister {
 public:
  UseLister(const Store& store, ExplainOptions options, Explanation& explanation)
      : store_(store), options_(options), explanation_(explanation) {}

  // All that goes into a secret is masked with it, since the parts would give it away.
  void List(const Definition& definition, int depth, bool in_secret) {
    listed_.insert(&definition);
    std::set<std::tuple<std::string_view, UseKind, std::uint32_t>> seen;
    for (const UseRecord& record : store_.UsesOf(definition)) {
      if (!seen.emplace(NameOf(record), record.kind, record.definition).second) continue;
      if (depth >= kDeepestUse || explanation_.uses.size() >= kMostUses) {
        ++explanation_.omitted_uses;
      } else {
        Add(record, depth, in_secret);
      }
    }
  }

 private:
  void Add(const UseRecord& record, int depth, bool in_secret) {
    Use use{depth, text::Abbreviate(ShownName(store_, NameOf(record), options_)), record.kind};
    const bool unresolved = record.kind == UseKind::kUndefined || record.kind == UseKind::kFallback;
    // A name that nothing defines may really be part of a password.
    if (unresolved && in_secret && !options_.reveal) use.name = kMask;
    if (record.definition == kNoId) {
      use.secret = record.kind == UseKind::kCommand || in_secret ||
                   store_.Secrecy().HidesValue(record.name, record.value);
      use.failed = record.is_ciphertext;
      if (!unresolved && !use.failed && record.kind != UseKind::kCommand &&
          record.kind != UseKind::kFile) {
        use.value = Shown(record.value, use.secret, options_);
      }
      explanation_.uses.push_back(std::move(use));
      return;
    }

    const Definition& used = store_.definitions[record.definition];
    const bool secret =
        in_secret || store_.Secrecy().LevelOf(used.Key()) != secrecy::Level::kPublic;
    const bool repeated = used.use_count > 0 && listed_.contains(&used);
    use.secret = secret;
    use.repeated = repeated;
    if (store_.LayerOf(used) == Layer::kEnvironment) {
      use.kind = UseKind::kEnvironment;
    } else {
      use.location = LocationOf(store_, used);
    }
    use.failed = used.state == State::kFailed;
    if (!use.failed) use.value = Shown(used.value, secret, options_);
    if (used.state == State::kUnknown) use.value = kMask;
    explanation_.uses.push_back(std::move(use));
    if (!repeated) List(used, depth + 1, secret);
  }

  const Store& store_;
  ExplainOptions options_;
  Explanation& explanation_;
  std::set<const Definition*> listed_;
};

// A definition stops at the first failed one that it needs, so its last use leads to the cause.
std::vector<Error> ErrorsBehind(const Store& store, const Definition* definition) {
  std::set<const Definition*> visited;
  while (definition->state == State::kFailed && definition->use_count > 0) {
    visited.insert(definition);
    const std::uint32_t id = store.UsesOf(*definition).back().definition;
    if (id == kNoId || store.definitions[id].state != State::kFailed ||
        visited.contains(&store.definitions[id])) {
      break;
    }
    definition = &store.definitions[id];
  }
  std::vector<Error> errors;
  const auto collect = [&](const Definition& each) {
    const Source& source = store.SourceOf(each);
    const int first = source.PositionAt(each.statement->begin).line;
    const int last = source.PositionAt(each.statement->value_end).line;
    const std::string key = text::Abbreviate(store.Secrecy().ShownName(each.Key()));
    for (const Error& error : store.diagnostics.errors) {
      if (error.key == key && error.file == source.path && error.line >= first &&
          error.line <= last) {
        errors.push_back(error);
      }
    }
  };
  collect(*definition);
  // In a cycle, the error is at whichever member closed it.
  if (errors.empty()) {
    for (const Definition* member : visited) collect(*member);
  }
  return errors;
}

// The highest definition of each alias that did not give the key its value.
std::vector<const Definition*> LosingAliases(const Store& store, const Definition& winner) {
  std::vector<const Definition*> losers;
  const NamedKey* named = store.policy.FindNamedKey(winner.Key());
  if (named == nullptr || store.Winner(named->Key()) != &winner) return losers;
  for (const std::string_view alias : std::span(named->names).subspan(1)) {
    const Definition* each = store.Winner(alias);
    if (each != nullptr && each != Lookup(store, winner.Key()).definition) losers.push_back(each);
  }
  return losers;
}

void AddShadowed(const Store& store, const Definition& winner, ExplainOptions options,
                 Explanation& explanation) {
  std::vector<const Definition*> losers = LosingAliases(store, winner);
  std::size_t inherited = store.IsNew(winner) ? 0 : 1;
  for (std::uint32_t id = winner.previous; id != kNoId; id = store.definitions[id].previous) {
    const Definition& loser = store.definitions[id];
    // The store forgets the rest only now and then.
    if (!store.IsNew(loser) && ++inherited > kMostInheritedDefinitions) break;
    losers.push_back(&loser);
  }
  const auto beats = [&](const Definition* a, const Definition* b) {
    return RankOf(store, *a).Beats(RankOf(store, *b));
  };
  std::stable_sort(losers.begin(), losers.end(), beats);
  for (const Definition* loser : losers) {
    // A line that did not parse may hold anything.
    const bool secret = explanation.secret || loser->state == State::kFailed;
    const std::string_view value = store.ValueOrText(*loser);
    explanation.shadowed.push_back(
        {OriginOf(store, *loser), Shown(value, secret, options), secret});
  }
}

using host::kNativePaths;
using Names = std::vector<std::string_view>;

constexpr std::size_t kMostNamed = 6;

void AddOnce(Names& names, std::string_view name) {
  if (std::find(names.begin(), names.end(), name) == names.end()) names.push_back(name);
}

std::string ListSome(Names names) {
  if (names.size() <= kMostNamed) return text::Join(names, ", ");
  const std::size_t more = names.size() - kMostNamed;
  names.resize(kMostNamed);
  return text::Concat({text::Join(names, ", "), " and ", std::to_string(more), " more"});
}

}  // namespace

Explanation Summarize(const Store& store, std::string_view key, ExplainOptions options) {
  const Candidate found = Lookup(store, key);
  Explanation explanation{std::string(ShownName(store, key, options)), found.status};
  // A skipped definition gives no value, but is still worth pointing at.
  const Definition* shown =
      found.status == KeyStatus::kSkipped ? store.Winner(key) : found.definition;
  if (shown != nullptr && found.status != KeyStatus::kEnvironment) {
    explanation.origin = OriginOf(store, *shown);
    explanation.encrypted = shown->statement->IsEncrypted() || store.SourceOf(*shown).is_decrypted;
  }
  if (found.status == KeyStatus::kStored) {
    const std::string_view* variable = store.environment.Find(key);
    explanation.overrides_environment = variable != nullptr
                                            ? variable->data() != found.value->data()
                                            : store.environment.FindCiphertext(key) != nullptr;
  }
  const std::string_view value = found.value != nullptr ? *found.value : "";
  explanation.secret = store.Secrecy().HidesValue(key, value);
  if (found.value != nullptr)
    explanation.value = explanation.secret && !options.reveal ? secrecy::Masked(value) : value;
  if (found.definition != nullptr && found.definition->state == State::kUnknown) {
    explanation.status = KeyStatus::kStored;
    explanation.value = kMask;
    explanation.secret = explanation.unknown = true;
  }
  return explanation;
}

Explanation Explain(const Store& store, std::string_view key, ExplainOptions options) {
  Explanation explanation = Summarize(store, key, options);
  if (const Definition* winner = store.Winner(key)) {
    AddShadowed(store, *winner, options, explanation);
    UseLister(store, options, explanation).List(*winner, 0, explanation.secret);
    explanation.errors = ErrorsBehind(store, winner);
  }
  if (Lookup(store, key).IsCiphertext()) {
    explanation.errors = {store.FindSetting(key, store.environment).error()};
  } else if (explanation.status == KeyStatus::kUndefined) {
    for (const TraceEvent& event : store.diagnostics.trace) {
      if (event.kind == TraceKind::kConsidered) explanation.searched_files.push_back(event.path);
    }
    explanation.nearest_key = text::NearestSpelling(key, store.NameableKeys());
  }
  return explanation;
}

std::string DescribeFruitlessSearch(const Store& store) {
  const auto has_lines = [](const auto& source) { return source->HasLines(); };
  if (!store.history.files.empty() ||
      std::any_of(store.sources.begin(), store.sources.end(), has_lines))
    return "";
  Names paths;
  Names files;
  Names directories;
  for (const TraceEvent& event : store.diagnostics.trace) {
    if (event.kind == TraceKind::kLoaded && event.path != kOverridePath) return "";
    if (event.kind != TraceKind::kConsidered || !kNativePaths.IsAbsolute(event.path)) continue;
    paths.emplace_back(event.path);
    if (files.size() <= kMostNamed) AddOnce(files, kNativePaths.FileName(event.path));
    if (directories.empty() || directories.back() != kNativePaths.Parent(event.path))
      directories.push_back(kNativePaths.Parent(event.path));
  }
  if (paths.empty()) return "";
  std::reverse(paths.begin(), paths.end());
  std::reverse(directories.begin(), directories.end());
  if (paths.size() != files.size() * directories.size()) return "looked for " + ListSome(paths);
  return text::Concat({"looked for ", ListSome(files), " in ", ListSome(directories)});
}

}  // namespace dotenv::store
