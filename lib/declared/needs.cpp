#include "declared/needs.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "base/prefix_index.hpp"
#include "eval/merge.hpp"
#include "host/directory.hpp"
#include "sources/roots.hpp"
#include "store/key_names.hpp"
#include "syntax/native/line_shapes.hpp"
#include "text/utf8.hpp"

namespace dotenv::detail {
namespace {

using store::Definition;
using store::Store;
using store::Verdict;

// The names and definitions that go into the values of some keys.
class Needs {
 public:
  // Those of every key.
  explicit Needs(const Store& store) : Needs(store, {}) {
    store.ForEachWinner([this](const Definition& winner) { AddKey(winner.Key()); });
  }
  // Those of the fields.
  Needs(const Store& store, const Declarations& declared)
      : store_(store),
        names_(store.ignore_case),
        prefixes_(store.ignore_case),
        is_added_(store.definitions.size()) {
    for (const auto& each : declared) {
      if (each->kind == Declaration::Kind::kMap) prefixes_.Add(each->key);
      if (each->kind == Declaration::Kind::kField) AddKey(each->key);
    }
  }

  void AddKey(std::string_view key) {
    const std::size_t first = definitions_.size();
    AddName(key, Lookup(store_, key).definition);
    for (std::size_t next = first; next < definitions_.size(); ++next) {
      const Definition& definition = *definitions_[next];
      for (const store::UseRecord& use : store_.UsesOf(definition)) {
        AddName(use.name,
                use.definition != base::kNoId ? &store_.definitions[use.definition] : nullptr);
        if (use.kind == UseKind::kFallback) AddEmptyDefinitions(use.name);
      }
      // `${NAME:=word}` makes a definition that has the order of its line.
      if (store_.IsNew(definition)) Add(&store_.definitions[definition.order]);
    }
  }

  const std::vector<const Definition*>& Definitions() const { return definitions_; }
  bool HasName(std::string_view name) const {
    return names_.Find(name) != base::kNoId || prefixes_.Covers(name);
  }
  // A file that is included twice is parsed twice, but only its first reading has the warnings. So
  // a line is known by its text.
  bool HasLine(const store::Source& source, const syntax::Statement& statement) const {
    return lines_.contains(TextOf(source, statement));
  }

 private:
  static std::pair<std::string_view, std::string_view> TextOf(const store::Source& source,
                                                              const syntax::Statement& statement) {
    return {statement.key, text::Slice(source.text, statement.begin,
                                       std::max(statement.begin, statement.value_end))};
  }

  // Another name that would win is needed even if it came out empty, or has the same value.
  void AddName(std::string_view name, const Definition* definition) {
    Add(definition);
    if (names_.Assign(name, 0) != base::kNoId || store_.policy.FindNamedKey(name) == nullptr)
      return;
    const store::Candidate direct = Lookup(store_, name);
    for (const std::string_view other : AllNamesOf(store_, name)) {
      names_.Assign(other, 0);
      const store::Candidate found = Lookup(store_, other);
      if (other != name && found.Exists() &&
          (!direct.Exists() || !direct.rank.Beats(found.rank) ||
           AreInOneLayer(store_, direct, found)))
        Add(found.definition);
    }
  }

  // A fallback does not record which empty value it stood in for.
  void AddEmptyDefinitions(std::string_view name) {
    if (!fallbacks_.insert(name).second) return;
    for (auto id = store_.index.Find(name); id != base::kNoId;
         id = store_.definitions[id].previous) {
      const Definition& each = store_.definitions[id];
      if (each.state == store::State::kDone && each.value.empty()) Add(&each);
    }
  }

  void Add(const Definition* definition) {
    if (definition == nullptr || is_added_[store_.IdOf(*definition)]) return;
    is_added_[store_.IdOf(*definition)] = true;
    definitions_.push_back(definition);
    lines_.insert(TextOf(store_.SourceOf(*definition), *definition->statement));
  }

  const Store& store_;
  base::KeyIndex names_;
  base::PrefixIndex prefixes_;
  std::set<std::string_view> fallbacks_;
  std::vector<bool> is_added_;
  std::vector<const Definition*> definitions_;
  std::set<std::pair<std::string_view, std::string_view>> lines_;
};

// Whether the statement has taken in text that was meant for a field: a later line, as after an
// open quote, a longer key, or the rest of the value above it.
bool HidesNeededText(const Needs& needs, const store::Source& source,
                     const syntax::Statement& statement, std::size_t offset) {
  bool hides = false;
  const std::string_view lines =
      text::Slice(source.text, statement.begin, text::LineEnd(source.text, statement.value_end));
  text::ForEachPiece(lines, '\n', [&](std::string_view line) {
    // The first line's own key ends at a colon, but its author's may not.
    const std::size_t sign = line.find_first_of(line.data() == lines.data() ? "=" : "=:<");
    const std::string_view name = secrecy::BareName(line.substr(0, sign));
    hides = hides || name.starts_with("#include") ||
            (sign != text::kNpos && name != statement.key && needs.HasName(name));
  });
  const bool is_address = offset < statement.value_begin &&
                          syntax::native::StartsAddress(source.text, statement.key, offset);
  return hides || (is_address && &statement != source.document.statements.data() &&
                   needs.HasLine(source, *(&statement - 1)));
}

class Reviewer {
 public:
  Reviewer(const Store& store, const Declarations& declared) : store_(store), declared_(declared) {}

  // A line that is overridden gives no key a wrong value. Any other key may still be read by name.
  Verdict Judge(store::Site site) {
    const store::Source& source = *store_.sources[site.source];
    const syntax::Statement* statement =
        source.HasLines() ? source.StatementAt(site.offset) : source.document.statements.data();
    if (statement == nullptr) return Verdict::kKeep;
    if (site.offset < statement->value_begin) return JudgeLine(source, *statement, site.offset);
    const auto [known, is_new] = verdicts_.try_emplace(statement);
    if (is_new) known->second = JudgeLine(source, *statement, site.offset);
    return known->second;
  }

  bool Concerns(const Error& finding) { return OfFields().HasName(finding.key); }

 private:
  Verdict JudgeLine(const store::Source& source, const syntax::Statement& statement,
                    std::size_t offset) {
    if (OfFields().HasLine(source, statement) ||
        (source.layer == store::Layer::kFiles &&
         HidesNeededText(OfFields(), source, statement, offset)))
      return Verdict::kKeep;
    const Definition* winner = Lookup(store_, statement.key).definition;
    if (winner != nullptr && winner->statement == &statement) return Verdict::kNotice;
    if (!of_all_keys_) of_all_keys_.emplace(store_);
    return of_all_keys_->HasLine(source, statement) ? Verdict::kNotice : Verdict::kDrop;
  }

  const Needs& OfFields() {
    if (!of_fields_) of_fields_.emplace(store_, declared_);
    return *of_fields_;
  }

  const Store& store_;
  const Declarations& declared_;
  std::optional<Needs> of_fields_;  // made on first use, since most loads have no finding
  std::optional<Needs> of_all_keys_;
  std::map<const syntax::Statement*, Verdict> verdicts_;  // one long value may have many findings
};

// Where a parent root lies, if it is no part of the project; else an empty view.
std::string_view PlaceOutsideProject(const store::Source& source) {
  const store::LoadMemory& load = *source.memory;
  if (host::IsSameFile(source.root, std::string(host::HomeDirectory(*load.environment))))
    return load.searches_home ? "" : "in the home directory";
  const auto inside = sources::ParentsInRepository(load.first_root, host::kValuePaths);
  if (!inside) return "";
  const auto is_root = [&](const std::string& each) { return host::IsSameFile(each, source.root); };
  return std::any_of(inside->begin(), inside->end(), is_root) ? "" : "above the repository";
}

}  // namespace

void ReviewLoad(sources::Load& load, const Declarations& declared, bool lacks_keys) {
  Reviewer reviewer(load.store, declared);
  load.log.Excuse([&](store::Site site) {
    if (site.source != base::kNoId) return reviewer.Judge(site);
    return lacks_keys ? Verdict::kKeep : Verdict::kNotice;
  });
  for (Error& notice : eval::FindUnparsedVariables(load.store)) {
    if (reviewer.Concerns(notice)) load.log.Report(std::move(notice));
  }
}

const Definition* FindEmptyFile(const Store& store, const Definition& definition) {
  const auto is_empty_file = [&](const Definition* each) {
    const store::Source& source = store.SourceOf(*each);
    return (source.is_file || source.IsFromOwnSource()) && source.layer != store::Layer::kFiles &&
           text::IsAllSpace(each->value);
  };
  if (is_empty_file(&definition)) return &definition;
  if (definition.use_count == 0) return nullptr;
  Needs needs(store, {});
  needs.AddKey(definition.Key());
  const auto found =
      std::find_if(needs.Definitions().begin(), needs.Definitions().end(), is_empty_file);
  return found != needs.Definitions().end() ? *found : nullptr;
}

void ReportEmptyVariables(const Store& store, const Declarations& declared,
                          std::vector<Error>& findings) {
  std::vector<Error> notices = eval::FindEmptyVariables(store);
  if (notices.empty()) return;
  const Needs needs(store, declared);
  for (Error& notice : notices) {
    const auto is_meant = [&](const auto& field) {
      return field->allow_empty &&
             text::Equals(field->key, KeyOfAlias(store, notice.key), store.ignore_case);
    };
    if (needs.HasName(notice.key) && std::none_of(declared.begin(), declared.end(), is_meant))
      findings.push_back(std::move(notice));
  }
}

void ReportOutsideValues(const Store& store, const Declarations& declared,
                         std::vector<Error>& findings) {
  const auto in_parent = [](const auto& source) { return source->in_parent; };
  if (std::none_of(store.sources.begin(), store.sources.end(), in_parent)) return;
  std::map<const store::Source*, std::string_view> places;
  const Needs needs(store, declared);
  for (const Definition* definition : needs.Definitions()) {
    const store::Source& source = store.SourceOf(*definition);
    if (!source.in_parent) continue;
    const auto [place, is_new] = places.try_emplace(&source);
    if (is_new) place->second = PlaceOutsideProject(source);
    if (place->second.empty()) continue;
    findings.push_back(store::AsNotice(store.WarningAt(
        *definition,
        text::Concat({text::Abbreviate(definition->Key()), " comes from a file that was found ",
                      place->second}),
        "define it in the project, or keep the search inside it with stop_at_repository")));
  }
}

}  // namespace dotenv::detail
