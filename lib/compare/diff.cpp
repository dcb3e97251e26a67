#include "dotenv/diff.hpp"

#include <algorithm>

#include "api/instance.hpp"
#include "compare/saved_places.hpp"
#include "compare/saved_report.hpp"
#include "store/explain.hpp"
#include "store/secrecy_facts.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace {

using compare::KeyState;
using KeyStates = std::vector<KeyState>;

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
  if (std::string checksum = store::UnopenedChecksum(store); !checksum.empty())
    states.push_back(compare::UnopenedFilesState(std::move(checksum)));
  return states;
}

class Differ {
 public:
  // What is secret on one side is so on the other, with all that is built from it.
  Differ(const KeyStates& from, const KeyStates& to, secrecy::Ledger ledger,
         const compare::SavedPlaces* places = nullptr)
      : from_(from), to_(to), ledger_(std::move(ledger)), places_(places) {
    for (const KeyStates* states : {&from, &to}) {
      for (const KeyState& state : *states) {
        if (state.secret) ledger_.Declare(state.key);
      }
    }
  }

  ConfigDiff Run(bool ignore_case) {
    base::KeyIndex in_from(ignore_case);
    base::KeyIndex in_to(ignore_case);
    for (std::uint32_t id = 0; id < to_.size(); ++id) in_to.Assign(to_[id].key, id);
    for (const KeyState& state : from_) {
      in_from.Assign(state.key, 0);
      const std::uint32_t id = in_to.Find(state.key);
      if (id == base::kNoId) {
        Add(state.key, &state, nullptr);
      } else if (!AreAlike(state, to_[id])) {
        Add(state.key, &state, &to_[id]);
      }
    }
    for (const KeyState& state : to_) {
      if (in_from.Find(state.key) == base::kNoId) Add(state.key, nullptr, &state);
    }
    return std::move(diff_);
  }

 private:
  bool AreAlike(const KeyState& from, const KeyState& to) {
    if (from.is_masked) return FitsMasked(to, from);
    if (to.is_masked) return FitsMasked(from, to);
    if (!from.written && !to.written) return from.side.value == to.side.value;
    if (from.written && to.written) diff_.text_only.emplace_back(ledger_.ShownName(from.key));
    return from.written == to.written;
  }

  // Each mark that the report has must still hold.
  bool FitsMasked(const KeyState& now, const KeyState& saved) {
    if (now.side.value.value_or("").empty()) return false;
    const store::SecretMarks& marks = saved.marks;
    const bool is_url_unknown = now.written && now.marks.url.empty();
    if (!marks.url.empty() && !is_url_unknown && marks.url != now.marks.url) return false;
    if (marks.ciphertext.empty()) {
      diff_.origin_only.push_back(now.key);
    } else if (marks.ciphertext != now.marks.ciphertext) {
      return false;
    }
    return places_->AreSame(now, saved);
  }

  void Add(const std::string& key, const KeyState* from, const KeyState* to) {
    const auto hides = [&](const KeyState* state) {
      return state != nullptr && ledger_.HidesValue(key, state->side.value.value_or(""));
    };
    const bool secret = hides(from) || hides(to);
    const bool shows_urls =
        from != nullptr && to != nullptr && !from->marks.url.empty() && !to->marks.url.empty();
    const auto shown = [&](const KeyState* state) -> std::optional<ConfigDiff::Side> {
      if (state == nullptr) return std::nullopt;
      ConfigDiff::Side side = state->side;
      if (secret && side.value) side.value = secrecy::Masked(*side.value);
      if (shows_urls) side.url = state->marks.url;
      return side;
    };
    diff_.changes.push_back({std::string(ledger_.ShownName(key)), secret, shown(from), shown(to)});
  }

  const KeyStates& from_;
  const KeyStates& to_;
  secrecy::Ledger ledger_;
  const compare::SavedPlaces* places_;  // if one side is a report
  ConfigDiff diff_;
};

// As a report would have it. It names no key that is really a piece of a secret.
void MakeComparableToSaved(KeyStates& states, const secrecy::Ledger& ledger) {
  std::erase_if(states, [&](const KeyState& each) {
    return each.key == kMask || ledger.HidesName(each.key);
  });
  for (KeyState& state : states) {
    state.key = text::RepairUtf8(state.key);
    if (state.side.value) state.side.value = text::RepairUtf8(*state.side.value);
    state.marks.repository_path = text::RepairUtf8(state.marks.repository_path);
    state.marks.url = text::RepairUtf8(state.marks.url);
  }
}

tl::expected<ConfigDiff, LoadError> DiffWithReport(const Snapshot& snapshot,
                                                   const std::filesystem::path& report,
                                                   const Limits& limits, bool is_report_first) {
  auto saved = compare::ReadSavedReport(report, limits);
  if (!saved) return tl::make_unexpected(std::move(saved.error()));
  const store::Store& store = detail::Access::Of(snapshot);
  KeyStates now = StatesOf(store);
  const store::SecretMarker marker(store);
  for (KeyState& state : now) state.marks = marker.MarksOf(state.key);
  MakeComparableToSaved(now, store.Secrecy());
  MakeComparableToSaved(*saved, store.Secrecy());
  const compare::SavedPlaces places(store, *saved);
  return Differ(is_report_first ? *saved : now, is_report_first ? now : *saved, store.Secrecy(),
                &places)
      .Run(store.ignore_case);
}

}  // namespace

ConfigDiff Diff(const Snapshot& from, const Snapshot& to) {
  const store::Store* const stores[] = {&detail::Access::Of(from), &detail::Access::Of(to)};
  const KeyStates before = StatesOf(*stores[0]);
  const KeyStates after = StatesOf(*stores[1]);
  ConfigDiff diff = Differ(before, after, store::SettleSecrecy(stores)).Run(stores[0]->ignore_case);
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
  return DiffWithReport(from, report, limits, false);
}

tl::expected<ConfigDiff, LoadError> DiffFromReport(const std::filesystem::path& report,
                                                   const Snapshot& to, const Limits& limits) {
  return DiffWithReport(to, report, limits, true);
}

}  // namespace dotenv
