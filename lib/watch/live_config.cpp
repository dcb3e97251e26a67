#include "dotenv/live_config.hpp"

#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

#include "api/instance.hpp"
#include "host/background.hpp"
#include "host/deadline.hpp"
#include "watch/observation.hpp"

namespace dotenv {
namespace {

Changes Compare(const Snapshot& before, const Snapshot& after) {
  const auto name = [](const Snapshot& snapshot, std::string_view key) {
    return detail::Access::Of(snapshot).Secrecy().ShownName(key);
  };
  Changes changes;
  for (const auto& [key, value] : after.Entries()) {
    const auto old = before.Find(key);
    if (!old || *old != value)
      (old ? changes.changed : changes.added).emplace_back(name(after, key));
  }
  for (const auto& entry : before.Entries()) {
    if (!after.Find(entry.first)) changes.removed.emplace_back(name(before, entry.first));
  }
  return changes;
}

// What an exception says stays out of the error, because it may quote a value.
template <typename Call>
LoadResult Guarded(std::string_view what, Call call) {
  try {
    return call();
  } catch (...) {
    return tl::make_unexpected(LoadError{{{.kind = ErrorKind::kStrict,
                                           .message = std::string(what) + " threw an exception",
                                           .hint = "return an error from it to say why"}}});
  }
}

}  // namespace

class LiveConfig::Impl {
 public:
  Impl(Recipe recipe, LiveOptions options)
      : recipe_(std::move(recipe)), options_(std::move(options)) {}
  Impl(const Impl&) = delete;
  Impl& operator=(const Impl&) = delete;

  void Stop() {
    {
      const std::lock_guard lock(wait_mutex_);
      stopping_ = true;
    }
    stop_requested_.notify_all();
    if (watcher_.joinable()) watcher_.join();
  }

  Snapshot Current() const {
    const std::lock_guard lock(current_mutex_);
    return current_;
  }

  LoadResult Reload() {
    const std::lock_guard lock(reload_mutex_);
    Snapshot candidate;
    const LoadResult loaded = Load(candidate);
    return Conclude(loaded, candidate);
  }

  void Watch() {
    std::call_once(started_,
                   [this] { watcher_ = host::StartBackgroundThread([this] { WatchLoop(); }); });
  }

 private:
  LoadResult Load(Snapshot& candidate) {
    DotEnv env(options_.limits);
    const auto started = std::chrono::steady_clock::now();
    const host::CancellationScope cancellable(stopping_);
    LoadResult loaded = Guarded("The load recipe", [&] { return recipe_(env); });
    observations_.clear();
    for (const sources::Dependency& each : detail::Access::Of(env).dependencies) {
      // The recipe may copy a `DotEnv` that was loaded long ago, and will not read that again.
      if (each.seen >= started) observations_.emplace_back(each);
    }
    has_loaded_ = true;
    candidate = env.GetSnapshot();
    return loaded;
  }

  LoadResult Conclude(LoadResult result, const Snapshot& candidate) {
    if (result && options_.validate) {
      result = Guarded("The validator", [&] { return options_.validate(candidate); });
    }
    if (!result) {
      if (options_.on_error) options_.on_error(result.error());
      return result;
    }
    const Snapshot previous = Current();
    {
      const std::lock_guard lock(current_mutex_);
      current_ = candidate;
    }
    if (std::exchange(has_published_, true) && options_.on_change) {
      const Changes changes = Compare(previous, candidate);
      if (!changes.added.empty() || !changes.changed.empty() || !changes.removed.empty()) {
        options_.on_change(candidate, changes);
      }
    }
    return result;
  }

  // False when it is time to stop.
  bool Sleep(std::chrono::milliseconds time) {
    std::unique_lock lock(wait_mutex_);
    return !stop_requested_.wait_for(lock, time, [this] { return stopping_.load(); });
  }

  bool FilesChanged() {
    const std::lock_guard lock(reload_mutex_);
    bool changed = false;
    for (watch::Observation& each : observations_) changed = each.Refresh() || changed;
    return changed;
  }

  // False if the files changed while they were read. What was read is then thrown away.
  bool ReloadIfSettled() {
    const std::lock_guard lock(reload_mutex_);
    if (FilesChanged()) return false;
    std::vector<watch::Observation> settled = observations_;
    Snapshot candidate;
    const LoadResult loaded = Load(candidate);
    if (stopping_) return true;
    const auto changed = [](watch::Observation& each) { return each.Refresh(); };
    if (FilesChanged() || std::any_of(settled.begin(), settled.end(), changed)) return false;
    // A callback's exception has nowhere to go on this thread.
    const LoadResult notified = Guarded("A callback", [&] {
      Conclude(loaded, candidate);
      return LoadResult();
    });
    if (!notified) Guarded("A callback", [&] { return Conclude(notified, candidate); });
    return true;
  }

  void WatchLoop() {
    bool pending = false;
    {
      const std::lock_guard lock(reload_mutex_);
      if (!has_loaded_) pending = !ReloadIfSettled();
    }
    while (Sleep(pending ? options_.settle_time : options_.poll_interval)) {
      pending = pending ? !ReloadIfSettled() : FilesChanged();
    }
  }

  const Recipe recipe_;
  const LiveOptions options_;

  mutable std::mutex current_mutex_;  // held only to copy a pointer
  Snapshot current_;

  std::recursive_mutex reload_mutex_;  // guards the next three, and orders the callbacks
  std::vector<watch::Observation> observations_;
  bool has_loaded_ = false;
  bool has_published_ = false;

  std::atomic<bool> stopping_ = false;
  std::mutex wait_mutex_;
  std::condition_variable stop_requested_;
  std::once_flag started_;
  std::thread watcher_;
};

LiveConfig::LiveConfig(Recipe recipe, LiveOptions options)
    : impl_(std::make_unique<Impl>(std::move(recipe), std::move(options))) {}

// The thread stops first, because a callback that is running may still call a member.
LiveConfig::~LiveConfig() { impl_->Stop(); }

Snapshot LiveConfig::Current() const { return impl_->Current(); }
LoadResult LiveConfig::Reload() { return impl_->Reload(); }
void LiveConfig::Watch() { impl_->Watch(); }

}  // namespace dotenv
