#include "dotenv/diff.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "api/instance.hpp"
#include "compare/saved_report.hpp"
#include "host/directory.hpp"
#include "store/explain.hpp"
#include "store/secrecy_facts.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace {

using compare::KeyState;
using KeyStates = std::vector<KeyState>;
using SamePlace = std::function<bool(const std::string& file, const std::string& saved_file)>;

KeyStates StatesOf(const store::Store& store) {
  KeyStates states;
  for (const std::string_view key : store.DefinedKeys()) {
    Explanation summary = store::Summarize(store, key, {.reveal = true});
    KeyState state{std::string(key), {std::move(summary.value)}, summary.secret};
    if (summary.origin && summary.status != KeyStatus::kSkipped)
      state.side.origin = {summary.origin->file, summary.origin->line};
    if (summary.unknown) state.written = store.WrittenText(*Lookup(store, key).definition);
    states.push_back(std::move(state));
  }
  // One entry stands for all that such files may define, so that a change of them is not missed.
  if (const auto& unopened = store.diagnostics.unopened_files; !unopened.empty()) {
    states.push_back({.key = "(a whole SOPS file)",
                      .side = {std::string(kMask), {"<unknown>"}},
                      .secret = true,
                      .written = text::Join(unopened, "")});
  }
  return states;
}

class Differ {
 public:
  // What is secret on one side is so on the other, with all that is built from it.
  Differ(const KeyStates& from, const KeyStates& to, secrecy::Ledger ledger)
      : from_(from), to_(to), ledger_(std::move(ledger)) {
    for (const KeyStates* states : {&from, &to}) {
      for (const KeyState& state : *states) {
        if (state.secret) ledger_.Declare(state.key);
      }
    }
  }

  ConfigDiff Run(bool ignore_case, const SamePlace& is_same_place) {
    base::KeyIndex in_from(ignore_case);
    base::KeyIndex in_to(ignore_case);
    for (std::uint32_t id = 0; id < to_.size(); ++id) in_to.Assign(to_[id].key, id);
    for (const KeyState& state : from_) {
      in_from.Assign(state.key, 0);
      const std::uint32_t id = in_to.Find(state.key);
      if (id == base::kNoId) {
        Add(state.key, &state, nullptr);
      } else if (!AreAlike(state, to_[id], is_same_place)) {
        Add(state.key, &state, &to_[id]);
      }
    }
    for (const KeyState& state : to_) {
      if (in_from.Find(state.key) == base::kNoId) Add(state.key, nullptr, &state);
    }
    return std::move(diff_);
  }

 private:
  bool AreAlike(const KeyState& from, const KeyState& to, const SamePlace& is_same_place) {
    if (!to.is_masked && (from.written || to.written)) {
      if (from.written && to.written) diff_.text_only.emplace_back(ledger_.ShownName(from.key));
      return from.written == to.written;
    }
    if (!to.is_masked || from.side.value.value_or("").empty())
      return from.side.value == to.side.value;
    diff_.origin_only.push_back(from.key);
    return is_same_place(from.side.origin.file, to.side.origin.file);
  }

  void Add(const std::string& key, const KeyState* from, const KeyState* to) {
    const auto hides = [&](const KeyState* state) {
      return state != nullptr && ledger_.HidesValue(key, state->side.value.value_or(""));
    };
    const bool secret = hides(from) || hides(to);
    const auto shown = [&](const KeyState* state) -> std::optional<ConfigDiff::Side> {
      if (state == nullptr) return std::nullopt;
      ConfigDiff::Side side = state->side;
      if (secret && side.value) side.value = secrecy::Masked(*side.value);
      return side;
    };
    diff_.changes.push_back({std::string(ledger_.ShownName(key)), secret, shown(from), shown(to)});
  }

  const KeyStates& from_;
  const KeyStates& to_;
  secrecy::Ledger ledger_;
  ConfigDiff diff_;
};

// A report from another checkout has other directories, and then the file's name must do.
SamePlace SamePlaceAsSaved(const store::Store& store) {
  using host::kNativePaths;
  std::set<std::string, std::less<>> searched;
  for (const TraceEvent& event : store.diagnostics.trace)
    searched.emplace(kNativePaths.Parent(event.path));
  return [searched = std::move(searched)](const std::string& file, const std::string& saved_file) {
    if (!kNativePaths.IsAbsolute(file) || saved_file.empty()) return file == saved_file;
    const std::string saved = host::Absolute(saved_file, host::kValuePaths).value_or(saved_file);
    constexpr host::PathRules kEitherSeparator{.windows = true};
    return saved == file || (!searched.contains(kNativePaths.Parent(saved)) &&
                             kEitherSeparator.FileName(saved_file) == kNativePaths.FileName(file));
  };
}

// As a report would have it. It names no key that is really a piece of a secret.
void MakeComparableToSaved(KeyStates& states, const secrecy::Ledger& ledger) {
  std::erase_if(states, [&](const KeyState& each) {
    return each.key == kMask || ledger.HidesName(each.key);
  });
  for (KeyState& state : states) {
    state.key = text::RepairUtf8(state.key);
    if (state.side.value) state.side.value = text::RepairUtf8(*state.side.value);
  }
}

}  // namespace

ConfigDiff Diff(const Snapshot& from, const Snapshot& to) {
  const store::Store* const stores[] = {&detail::Access::Of(from), &detail::Access::Of(to)};
  const KeyStates before = StatesOf(*stores[0]);
  const KeyStates after = StatesOf(*stores[1]);
  ConfigDiff diff = Differ(before, after, store::SettleSecrecy(stores))
                        .Run(stores[0]->ignore_case, std::equal_to<>());
  for (ConfigDiff::Change& change : diff.changes) {
    for (const store::Store* store : stores) {
      if (store->Secrecy().HidesName(change.key)) change.key = kMask;
    }
  }
  return diff;
}

tl::expected<ConfigDiff, LoadError> DiffToReport(const Snapshot& from,
                                                 const std::filesystem::path& report,
                                                 const Limits& limits) {
  auto saved = compare::ReadSavedReport(report, limits);
  if (!saved) return tl::make_unexpected(std::move(saved.error()));
  const store::Store& store = detail::Access::Of(from);
  KeyStates now = StatesOf(store);
  MakeComparableToSaved(now, store.Secrecy());
  MakeComparableToSaved(*saved, store.Secrecy());
  return Differ(now, *saved, store.Secrecy()).Run(store.ignore_case, SamePlaceAsSaved(store));
}

}  // namespace dotenv
