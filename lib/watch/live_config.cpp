#include "dotenv/live_config.hpp"

#include <atomic>
#include <stdexcept>
#include <utility>

#include "api/instance.hpp"
#include "watch/reloader.hpp"

namespace dotenv {

using watch::Reloader;

// The child of a fork leaves its parent's reloader as it is, and goes on with one of its own.
class LiveConfig::Impl {
 public:
  Impl(Recipe recipe, LiveOptions options)
      : recipe_(std::move(recipe)),
        options_(std::move(options)),
        reloader_(new Reloader(recipe_, options_, struct_address, {})) {}
  Impl(const Impl&) = delete;
  Impl& operator=(const Impl&) = delete;
  ~Impl() {
    if (!reloader_.load()->IsFromBeforeFork()) delete reloader_.load();
  }

  Reloader& Own() {
    Reloader* known = reloader_;
    if (!known->IsFromBeforeFork()) return *known;
    auto fresh = std::make_unique<Reloader>(recipe_, options_, struct_address,
                                            known->Shared().GetWithoutLock());
    return reloader_.compare_exchange_strong(known, fresh.get()) ? *fresh.release() : *known;
  }

  // It may be the parent's. To ask which process this is takes a system call, so a reader does so
  // only if it finds no free slot.
  auto TryRead() const {
    return watch::Published<watch::PublishedState>::Guard(reloader_.load()->Shared());
  }

  void Stop() {
    if (!reloader_.load()->IsFromBeforeFork()) reloader_.load()->Stop();
  }

  std::atomic<const void*> struct_address = this;  // at first, that of no struct

 private:
  const Recipe recipe_;
  const LiveOptions options_;
  std::atomic<Reloader*> reloader_;
};

LiveConfig::LiveConfig(Recipe recipe, LiveOptions options)
    : impl_(std::make_unique<Impl>(std::move(recipe), std::move(options))) {}

// The thread stops first, because a callback that is running may still call a member.
LiveConfig::~LiveConfig() { impl_->Stop(); }

Snapshot LiveConfig::Current() const {
  if (const auto state = impl_->TryRead(); state.Get() != nullptr)
    return state.Get()->snapshot.value_or(Snapshot());
  return impl_->Own().Shared().Get().snapshot.value_or(Snapshot());
}

LoadResult LiveConfig::Reload() { return impl_->Own().Reload(); }
void LiveConfig::Watch() { impl_->Own().Watch(); }

std::shared_ptr<const void> detail::LiveStruct::Current(const LiveConfig& live) {
  if (const auto state = live.impl_->TryRead(); state.Get() != nullptr) {
    const std::optional<Snapshot>& snapshot = state.Get()->snapshot;
    return snapshot ? Access::Of(*snapshot).bound_config : nullptr;
  }
  return Access::Of(live.Current()).bound_config;
}

std::shared_ptr<const void> detail::LiveStruct::Required(const LiveConfig& live) {
  if (auto current = Current(live)) return current;
  throw std::logic_error("A Live<Config>::Reader was read before the first good Reload");
}

const std::atomic<const void*>& detail::LiveStruct::Address(const LiveConfig& live) {
  return live.impl_->struct_address;
}

}  // namespace dotenv
