#include "dotenv/snapshot.hpp"

#include <atomic>

#include "api/instance.hpp"
#include "store/explain.hpp"
#include "store/key_names.hpp"

namespace dotenv {
namespace {

// Never destroyed, so that a snapshot with static storage can outlive this function's statics. It
// is made without a static's guard, on which the child of a fork could wait for ever.
std::shared_ptr<const detail::Loaded> EmptyStore() {
  static std::atomic<const detail::Loaded*> shared = nullptr;
  const detail::Loaded* empty = shared;
  if (empty == nullptr) {
    auto fresh = std::make_unique<const detail::Loaded>();
    if (shared.compare_exchange_strong(empty, fresh.get())) empty = fresh.release();
  }
  return {std::shared_ptr<const detail::Loaded>(), empty};
}

}  // namespace

Snapshot::Snapshot() : store_(EmptyStore()) {}
Snapshot::Snapshot(std::shared_ptr<const detail::Loaded> store) : store_(std::move(store)) {}

const std::string_view* Snapshot::FindValue(std::string_view key) const noexcept {
  const std::string_view* stored = store_->FindStored(key);
  return stored != nullptr || !store_->environment.IsLayer() ? stored : Lookup(*store_, key).value;
}

tl::expected<std::optional<Setting>, Error> Snapshot::FindSetting(std::string_view key) const {
  return store_->FindSetting(key, store_->environment);
}

Error Snapshot::DescribeAbsence(std::string_view key) const {
  Error error = NotSet(key);
  if (std::string hint = HintAtUnreadFile(*store_, key); !hint.empty())
    error.hint = std::move(hint);
  const std::string search = store::DescribeFruitlessSearch(*store_);
  if (!search.empty()) error.message += text::Concat({", and no file was found to load: ", search});
  return error;
}

std::vector<Snapshot::Entry> Snapshot::Entries() const {
  std::vector<Entry> entries;
  entries.reserve(store_->index.Size());
  store_->ForEachWinner([&](const store::Definition& winner) {
    if (winner.IsStored()) entries.emplace_back(winner.Key(), winner.value);
  });
  return entries;
}

std::vector<std::string_view> Snapshot::DefinedKeys() const { return store_->DefinedKeys(); }

Explanation Snapshot::Explain(std::string_view key, ExplainOptions options) const {
  return store::Explain(*store_, key, options);
}

const std::vector<TraceEvent>& Snapshot::GetTrace() const noexcept {
  return store_->diagnostics.trace;
}
const std::vector<Error>& Snapshot::GetErrors() const noexcept {
  return store_->diagnostics.errors;
}
std::size_t Snapshot::OmittedErrors() const noexcept { return store_->diagnostics.omitted_errors; }
bool Snapshot::Ok() const noexcept { return store_->diagnostics.ok; }

}  // namespace dotenv
