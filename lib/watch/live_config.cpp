#include "dotenv/live_config.hpp"

#include <atomic>
#include <utility>

#include "watch/reloader.hpp"

namespace dotenv {

using watch::Reloader;

// The child of a fork leaves its parent's reloader as it is, and goes on with one of its own.
class LiveConfig::Impl {
 public:
  Impl(Recipe recipe, LiveOptions options)
      : recipe_(std::move(recipe)),
        options_(std::move(options)),
        reloader_(new Reloader(recipe_, options_, {})) {}
  Impl(const Impl&) = delete;
  Impl& operator=(const Impl&) = delete;
  ~Impl() {
    if (!reloader_.load()->IsFromBeforeFork()) delete reloader_.load();
  }

  Reloader& Own() {
    Reloader* known = reloader_;
    if (!known->IsFromBeforeFork()) return *known;
    auto fresh = std::make_unique<Reloader>(recipe_, options_, known->Shared().GetWithoutLock());
    return reloader_.compare_exchange_strong(known, fresh.get()) ? *fresh.release() : *known;
  }

  // To ask which process this is takes a system call, so a reader does so only if it must.
  Snapshot Current() {
    if (const auto snapshot = reloader_.load()->Shared().TrySnapshot()) return *snapshot;
    return Own().Shared().Get().snapshot.value_or(Snapshot());
  }

  void Stop() {
    if (!reloader_.load()->IsFromBeforeFork()) reloader_.load()->Stop();
  }

 private:
  const Recipe recipe_;
  const LiveOptions options_;
  std::atomic<Reloader*> reloader_;
};

LiveConfig::LiveConfig(Recipe recipe, LiveOptions options)
    : impl_(std::make_unique<Impl>(std::move(recipe), std::move(options))) {}

// The thread stops first, because a callback that is running may still call a member.
LiveConfig::~LiveConfig() { impl_->Stop(); }

Snapshot LiveConfig::Current() const { return impl_->Current(); }
LoadResult LiveConfig::Reload() { return impl_->Own().Reload(); }
void LiveConfig::Watch() { impl_->Own().Watch(); }

}  // namespace dotenv
