#include "watch/reloader.hpp"

#include <algorithm>
#include <utility>

#include "api/instance.hpp"
#include "host/deadline.hpp"
#include "host/directory.hpp"
#include "watch/changes.hpp"

namespace dotenv::watch {
namespace {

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

LoadResult Reloader::Reload() {
  const std::lock_guard lock(reload_mutex_);
  retry_ = {};
  Snapshot candidate;
  const LoadResult loaded = Load(candidate);
  return Conclude(loaded, candidate);
}

void Reloader::Watch() {
  KeepDirectory(host::WorkingDirectory().value_or(""));
  std::call_once(started_,
                 [this] { watcher_ = host::StartBackgroundThread([this] { WatchLoop(); }); });
}

void Reloader::Stop() {
  {
    const std::lock_guard lock(wait_mutex_);
    stopping_ = true;
  }
  stop_requested_.notify_all();
  if (watcher_.joinable()) watcher_.join();
}

void Reloader::KeepDirectory(const std::string& directory) {
  standing_.Update([&](Standing& next) {
    if (next.directory.empty()) next.directory = directory;
  });
}

// A daemon leaves the directory in which it started.
LoadResult Reloader::RunInDirectory(std::string_view what,
                                    const std::function<LoadResult()>& call) {
  std::string directory = standing_.Get().directory;
  const host::DirectoryScope scope(directory);
  LoadResult result = Guarded(what, call);
  KeepDirectory(directory);
  return result;
}

LoadResult Reloader::Load(Snapshot& candidate) {
  DotEnv env(options_.limits);
  const auto started = std::chrono::steady_clock::now();
  const host::CancellationScope cancellable(stopping_);
  LoadResult loaded = RunInDirectory("The load recipe", [&] { return recipe_(env); });
  std::vector<Observation> observations;
  for (const sources::Dependency& each : detail::Access::Of(env).dependencies.All()) {
    // The recipe may copy a `DotEnv` that was loaded long ago, and will not read that again.
    if (each.seen >= started) observations.emplace_back(each);
  }
  // A recipe that failed before it read anything will need the same files again.
  if (loaded || !observations.empty()) observations_ = std::move(observations);
  has_loaded_ = true;
  candidate = env.GetSnapshot();
  return loaded;
}

LoadResult Reloader::Conclude(LoadResult result, const Snapshot& candidate) {
  if (result) result = CheckFilesRemain(standing_.Get().snapshot.value_or(Snapshot()), candidate);
  if (result && options_.validate) {
    result = RunInDirectory("The validator", [&] { return options_.validate(candidate); });
  }
  if (result) {
    Publish(candidate);
    return result;
  }
  standing_.Update([](Standing& next) { next.has_failed = true; });
  if (retry_.NoteFailure(result.error()) && options_.on_error) options_.on_error(result.error());
  return result;
}

void Reloader::Publish(const Snapshot& candidate) {
  retry_ = {};
  const Standing before = standing_.Update([&](Standing& next) {
    next.snapshot = candidate;
    next.has_failed = false;
  });
  if (before.has_failed && options_.on_recovery) options_.on_recovery(candidate);
  if (!before.snapshot || !options_.on_change) return;
  const Changes changes = Compare(*before.snapshot, candidate);
  if (!changes.added.empty() || !changes.changed.empty() || !changes.removed.empty()) {
    options_.on_change(candidate, changes);
  }
}

void Reloader::WatchLoop() {
  bool pending = false;
  {
    const std::lock_guard lock(reload_mutex_);
    if (!has_loaded_) pending = !ReloadIfSettled();
  }
  while (Sleep(pending ? options_.settle_time : options_.poll_interval)) {
    pending = pending ? !ReloadIfSettled() : NeedsReload();
  }
}

// False when it is time to stop.
bool Reloader::Sleep(std::chrono::milliseconds time) {
  // A longer time would overflow the clock, and so be no wait at all.
  time = std::clamp(time, std::chrono::milliseconds(1), host::kLongestWait);
  std::unique_lock lock(wait_mutex_);
  return !stop_requested_.wait_for(lock, time, [this] { return stopping_.load(); });
}

bool Reloader::FilesChanged() {
  const std::lock_guard lock(reload_mutex_);
  bool changed = false;
  for (Observation& each : observations_) changed = each.Refresh() || changed;
  if (changed) retry_ = {};
  return changed;
}

bool Reloader::NeedsReload() {
  const std::lock_guard lock(reload_mutex_);
  return FilesChanged() || retry_.IsDue();
}

// False if the files changed while they were read. What was read is then thrown away.
bool Reloader::ReloadIfSettled() {
  const std::lock_guard lock(reload_mutex_);
  if (FilesChanged()) return false;
  std::vector<Observation> settled = observations_;
  Snapshot candidate;
  const LoadResult loaded = Load(candidate);
  if (stopping_) return true;
  const auto changed = [](Observation& each) { return each.Refresh(); };
  if (FilesChanged() || std::any_of(settled.begin(), settled.end(), changed)) return false;
  // A callback's exception has nowhere to go on this thread.
  const LoadResult notified = Guarded("A callback", [&] {
    Conclude(loaded, candidate);
    return LoadResult();
  });
  if (!notified && options_.on_error) {
    Guarded("A callback", [&] {
      options_.on_error(notified.error());
      return LoadResult();
    });
  }
  return true;
}

}  // namespace dotenv::watch
