#include "cli/edit_effects.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "api/instance.hpp"
#include "cli/output.hpp"
#include "edit/draft.hpp"
#include "eval/indirection.hpp"
#include "host/path.hpp"
#include "sources/standalone_file.hpp"
#include "store/key_names.hpp"
#include "store/log.hpp"
#include "text/utf8.hpp"

namespace dotenv::cli {
namespace {

using store::Definition;

// One key in a load that has read the edited file.
class EditedKey {
 public:
  EditedKey(const EditFlags& flags, const Snapshot& loaded, std::string_view key)
      : store_(detail::Access::Of(loaded)), file_(host::ToUtf8(flags.File())), key_(key) {
    const std::string_view base = KeyOfFileKey(store_, key);
    const bool is_pointer = !base.empty() && HasSettledFileOf(store_, base);
    setting_ = name_ = KeyOfAlias(store_, is_pointer ? base : key);
    FindDecider();
  }

  std::optional<Error> Overridden() const {
    const Definition* top = decider_;
    while (top != nullptr && !IsOurs(*top) && top->previous != store::kNoId &&
           store_.RefersToItself(*top))
      top = &store_.definitions[top->previous];
    // Ours is missing if the load has refused its file.
    const Definition* ours = FindOurs();
    if (!has_value_ || ours == nullptr) return std::nullopt;
    if (top != nullptr && (!RankOf(store_, *top).Beats(RankOf(store_, *ours)) || UsesOurs(*top)))
      return std::nullopt;
    return About(top, "was set, but ", "this later definition", " overrides it");
  }

  std::optional<Error> StillSet() const {
    if (!has_value_) return std::nullopt;
    return store::AsNotice(About(decider_, "still gets a value from ", "this definition", ""));
  }

  // Which keys a service reads from files is known only to the service.
  std::optional<Error> UndeclaredFile() const {
    const std::string name = store::FileKeyOf(key_);
    const store::Candidate pointer = Lookup(store_, name);
    const store::Candidate direct = Lookup(store_, key_);
    if (HintAtUnreadFile(store_, key_).empty() || !store_.Secrecy().HidesValue(key_, "a-value") ||
        !(AreInOneLayer(store_, pointer, direct) || pointer.rank.Beats(direct.rank)))
      return std::nullopt;
    return store::AsNotice(At(
        pointer.IsVariable() ? nullptr : pointer.definition,
        text::Concat({"was set, but so is ", text::Abbreviate(name)}),
        "a load that reads that file will not use the new value; --file-key shows what it does"));
  }

  // The highest definition in another file, if ours beats it.
  std::optional<Error> Overriding() const {
    if (decider_ == nullptr || !IsOurs(*decider_)) return std::nullopt;
    const Definition* loser = nullptr;
    for (const std::string_view name : AllNamesOf(store_, setting_)) {
      for (auto id = store_.index.Find(name); id != store::kNoId;
           id = store_.definitions[id].previous) {
        const Definition& each = store_.definitions[id];
        if (IsInFile(each) || store_.LayerOf(each) != store::Layer::kFiles) continue;
        if (loser == nullptr || RankOf(store_, each).Beats(RankOf(store_, *loser))) loser = &each;
      }
    }
    if (loser == nullptr) return std::nullopt;
    return At(loser, "was added, and overrides this definition",
              "remove the new line if this one should count");
  }

 private:
  // A key that has its value from an alias or a `KEY_FILE` leads on to that name.
  void FindDecider() {
    const store::Candidate found = Lookup(store_, setting_);
    has_value_ = found.Exists();
    decider_ = found.definition;
    while (decider_ != nullptr && store_.LayerOf(*decider_) >= store::Layer::kIndirect) {
      const store::UseRecord& use = store_.UsesOf(*decider_).front();
      name_ = use.name;
      decider_ = use.definition != store::kNoId ? &store_.definitions[use.definition] : nullptr;
    }
    if (decider_ == nullptr) return;
    name_ = decider_->Key();
    if (decider_->skipped || store_.LayerOf(*decider_) == store::Layer::kEnvironment)
      decider_ = nullptr;
  }

  bool IsKey(std::string_view name) const { return text::Equals(name, key_, store_.ignore_case); }
  bool IsInFile(const Definition& definition) const {
    return host::IsSameFile(store_.SourceOf(definition).path, file_);
  }
  bool IsOurs(const Definition& definition) const {
    return IsKey(definition.Key()) && IsInFile(definition);
  }
  const Definition* FindOurs() const {
    auto id = store_.index.Find(key_);
    while (id != store::kNoId && !IsOurs(store_.definitions[id]))
      id = store_.definitions[id].previous;
    return id != store::kNoId ? &store_.definitions[id] : nullptr;
  }
  bool UsesOurs(const Definition& definition) const {
    const auto uses = store_.UsesOf(definition);
    return std::any_of(uses.begin(), uses.end(), [this](const store::UseRecord& use) {
      return use.definition != store::kNoId && IsOurs(store_.definitions[use.definition]);
    });
  }

  Error At(const Definition* place, std::string_view problem, std::string_view hint) const {
    Error warning = KeyProblem(key_, problem, hint, false);
    if (place == nullptr) return warning;
    const store::Source& source = store_.SourceOf(*place);
    warning.file = source.path;
    warning.line = source.PositionAt(place->statement->begin).line;
    warning.column = 1;
    return warning;
  }

  // Names what decides the value between two pieces of a sentence. Null is the environment.
  Error About(const Definition* decider, std::string_view start, std::string_view line,
              std::string_view end) const {
    const std::string name = text::Abbreviate(name_);
    if (decider == nullptr)
      return At(nullptr, text::Concat({start, "the environment's ", name, end}), "unset it there");
    if (store_.LayerOf(*decider) == store::Layer::kOverrides)
      return At(nullptr, text::Concat({start, "--set ", name, end}), "leave out that option");
    return At(decider, text::Concat({start, line, IsKey(name_) ? "" : " of " + name, end}),
              "change or remove it, with -f naming its file");
  }

  const store::Store& store_;
  std::string file_;
  std::string_view key_;
  std::string_view setting_;  // the key of which `key_` is a name
  std::string_view name_;     // the name that gives that its value
  const Definition* decider_ = nullptr;
  bool has_value_ = false;
};

// A rehearsal runs no command, so it has nothing to say about one.
std::vector<Error> FaultsOf(const EditFlags& flags, const Snapshot& loaded) {
  std::vector<Error> faults = loaded.GetErrors();
  if (const std::optional<Schema>& schema = flags.Load().schema.read) {
    for (Error& each : Violations(loaded, *schema)) faults.push_back(std::move(each));
  }
  std::erase_if(faults,
                [](const Error& each) { return each.notice || each.kind == ErrorKind::kCommand; });
  return faults;
}

// With those of `key` and the files that are refused, even if they were there before. An edit moves
// lines, so those do not count.
std::vector<Error> NewFaults(const EditFlags& flags, const Snapshot& before, const Snapshot& after,
                             std::string_view key = "") {
  std::set<std::pair<std::string, std::string>> old;
  for (const Error& each : FaultsOf(flags, before)) old.emplace(each.file, each.message);
  std::vector<Error> faults = FaultsOf(flags, after);
  std::erase_if(faults, [&](const Error& each) {
    const bool always_counts = each.key.empty() ? each.fatal && each.line == 0 : each.key == key;
    return !always_counts && old.contains({each.file, each.message});
  });
  return faults;
}

// The edit itself went well.
std::vector<Error> AsWarnings(std::vector<Error> faults) {
  for (Error& each : faults) {
    if (!std::exchange(each.fatal, false)) continue;
    each.kind = ErrorKind::kWarning;
    each.message.insert(0, "The next load will fail: ");
  }
  return faults;
}

}  // namespace

std::vector<Error> RivalsOfNewValue(const EditFlags& flags, std::string_view key,
                                    std::string_view value) {
  const EditOptions options = flags.Options();
  if (detail::Access::Of(flags.Before()).policy.named_keys.empty() ||
      sources::IsReadOnce(flags.File()))
    return {};
  // What goes wrong here is left for the real edit to report.
  const auto info = host::Stat(host::ToUtf8(flags.File()));
  const auto edited =
      sources::ReadWholeFile(flags.File(), options.limits)
          .and_then([&](const sources::WholeFile& file) {
            return edit::Draft::Open(file.path, file.bytes, options);
          })
          .and_then([&](const edit::Draft& draft) { return draft.Set(key, value); });
  if (!info || !edited) return {};
  // A higher layer would hide the conflict only from those who have that layer.
  std::vector<Error> rivals =
      NewFaults(flags, flags.RehearseAlone(), flags.RehearseAlone({{{info->id, *edited}}}));
  std::erase_if(rivals, [](const Error& each) { return each.hint != eval::kHintAtRivalNames; });
  for (Error& each : rivals) {
    each.message = text::Concat(
        {text::Abbreviate(key), " was not set, because the next load would fail: ", each.message});
    each.hint = "unset the other name first";
    // The place was one in the edited text.
    each.line = each.column = 0;
    each.excerpt.clear();
  }
  return rivals;
}

std::vector<Error> EffectsOfSet(const EditFlags& flags, const Snapshot& after,
                                std::string_view key) {
  std::vector<Error> found = AsWarnings(NewFaults(flags, flags.Before(), after, key));
  const EditedKey edited(flags, after, key);
  for (const auto& finding : {edited.Overridden(), edited.UndeclaredFile()}) {
    if (finding) found.push_back(*finding);
  }
  return found;
}

std::vector<Error> EffectsOfUnset(const EditFlags& flags, const Snapshot& after,
                                  std::string_view key) {
  std::vector<Error> found = AsWarnings(NewFaults(flags, flags.Before(), after));
  if (const auto notice = EditedKey(flags, after, key).StillSet()) found.push_back(*notice);
  return found;
}

std::vector<Error> EffectsOfSync(const EditFlags& flags, const std::vector<std::string>& added) {
  if (added.empty()) return {};
  std::set<std::string> profiles = flags.OtherProfiles();
  profiles.emplace();
  std::vector<Error> found;
  std::set<std::tuple<std::string, std::string, int>> seen;
  for (const std::string& profile : profiles) {
    const Snapshot loaded = flags.Rehearse(profile);
    for (const std::string& key : added) {
      const auto warning = EditedKey(flags, loaded, key).Overriding();
      if (warning && seen.emplace(key, warning->file, warning->line).second)
        found.push_back(*warning);
    }
  }
  return found;
}

}  // namespace dotenv::cli
