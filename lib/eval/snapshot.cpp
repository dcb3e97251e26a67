#include "dotenv/snapshot.hpp"

#include "eval/store.hpp"

namespace dotenv {
namespace {

// Never destroyed, so that a snapshot with static storage can outlive this function's statics.
std::shared_ptr<const eval::Store> EmptyStore() {
  static const auto* const empty = new eval::Store();
  return {std::shared_ptr<const eval::Store>(), empty};
}

}  // namespace

Snapshot::Snapshot() : store_(EmptyStore()) {}
Snapshot::Snapshot(std::shared_ptr<const eval::Store> store) : store_(std::move(store)) {}

const std::string_view* Snapshot::FindValue(std::string_view key) const noexcept {
  const eval::Store& store = *store_;
  return store.index.IsUsual(key) ? store.StoredValue(store.index.FindUsual(key))
                                  : store.FindValue(key);
}

tl::expected<std::optional<Setting>, Error> Snapshot::FindSetting(std::string_view key) const {
  return store_->FindSetting(key, store_->environment.get());
}

std::vector<Snapshot::Entry> Snapshot::Entries() const {
  std::vector<Entry> entries;
  entries.reserve(store_->index.Size());
  store_->ForEachWinner([&](const eval::Definition& winner) {
    if (winner.IsStored()) entries.emplace_back(winner.Key(), winner.value);
  });
  return entries;
}

std::vector<std::string_view> Snapshot::DefinedKeys() const {
  std::vector<std::string_view> keys;
  store_->ForEachWinner([&](const eval::Definition& winner) {
    if (winner.state != eval::State::kUnset) keys.push_back(winner.Key());
  });
  return keys;
}

const std::vector<TraceEvent>& Snapshot::GetTrace() const noexcept { return store_->trace; }
const std::vector<Error>& Snapshot::GetErrors() const noexcept { return store_->errors; }
std::size_t Snapshot::OmittedErrors() const noexcept { return store_->omitted_errors; }
bool Snapshot::Ok() const noexcept { return store_->ok; }

}  // namespace dotenv
