#include "watch/reloader.hpp"

#include <algorithm>
#include <exception>
#include <utility>

#include "api/instance.hpp"
#include "base/failure.hpp"
#include "host/deadline.hpp"
#include "host/directory.hpp"
#include "watch/changes.hpp"

namespace dotenv::watch {
namespace {

// What an exception says stays out of the error, because it may quote a value.
template <typename Call>
LoadResult Guarded(std::string_view what, const Call& call) {
  try {
    return call();
  } catch (...) {
    return tl::make_unexpected(LoadError{{{.kind = ErrorKind::kStrict,
                                           .message = std::string(what) + " threw an exception",
                                           .hint = "return an error from it to say why"}}});
  }
}

// Decryption ends when `main` returns, a moment before a global's destructor stops its watcher.
bool FailedForExit(const LoadResult& result) {
  const auto says_so = [](const Error& each) {
    return each.message.ends_with(base::kProcessIsExiting);
  };
  return !result &&
         std::any_of(result.error().errors.begin(), result.error().errors.end(), says_so);
}

}  // namespace

LoadResult Reloader::Reload() {
  const std::lock_guard lock(reload_mutex_);
  retry_ = {};
  LoadResult result = ValidateAndPublish(Load());
  RunCallbacks();
  return result;
}

void Reloader::Watch() {
  KeepDirectory(host::WorkingDirectory().value_or(""));
  const std::lock_guard lock(wait_mutex_);
  if (!stopping_ && !watcher_) watcher_.emplace([this] { WatchLoop(); });
}

void Reloader::Stop() {
  {
    const std::lock_guard lock(wait_mutex_);
    stopping_ = true;
  }
  stop_requested_.notify_all();
  watcher_.reset();
}

void Reloader::KeepDirectory(const std::string& directory) {
  state_.Update([&](PublishedState& next) {
    if (next.directory.empty()) next.directory = directory;
  });
}

// Relative paths start where they did at first, because a daemon leaves the directory in which it
// started. `read` gets the secrets' files that the call binds.
LoadResult Reloader::CallProgram(std::string_view what, const std::function<LoadResult()>& call,
                                 sources::DependencyLog& read) {
  std::string directory = state_.Get().directory;
  const host::DirectoryScope in_directory(directory);
  const sources::DependencyScope noting(read);
  LoadResult result = Guarded(what, call);
  KeepDirectory(directory);
  return result;
}

void Reloader::Watched::Add(const sources::Dependency& dependency) {
  if (dependency.own_source) return own_sources.push_back(dependency);
  files.emplace_back(dependency);
}

Reloader::Loaded Reloader::Load() {
  const std::uint64_t number = ++loads_;
  DotEnv env(options_.limits);
  detail::Access::Of(env).published = state_.Get().snapshot.value_or(Snapshot());
  const auto started = std::chrono::steady_clock::now();
  const host::CancellationScope cancellable(stopping_);
  sources::DependencyLog read;
  LoadResult result = CallProgram(
      "The load recipe", [&] { return recipe_(env); }, read);
  read.Add(detail::Access::Of(env).dependencies.All());
  Watched watched;
  for (const sources::Dependency& each : read.All()) {
    // The recipe may copy a `DotEnv` that was loaded long ago, and will not read that again.
    if (each.seen >= started) watched.Add(each);
  }
  // A recipe that failed before it read anything will need the same files again.
  if (result || !watched.files.empty() || !watched.own_sources.empty())
    watched_ = std::move(watched);
  return {std::move(result), env.GetSnapshot(), number};
}

LoadResult Reloader::ValidateAndPublish(const Loaded& loaded) {
  LoadResult result = loaded.result;
  const Snapshot before = state_.Get().snapshot.value_or(Snapshot());
  if (result) result = CheckFilesRemain(before, loaded.snapshot);
  if (result) result = CheckSecretsRemain(before, loaded.snapshot);
  if (result && options_.validate) {
    sources::DependencyLog read;
    result = CallProgram(
        "The validator", [&] { return options_.validate(loaded.snapshot); }, read);
    for (const sources::Dependency& each : read.All()) watched_.Add(each);
  }
  // The validator may have reloaded, and so published something newer.
  if (loaded.number < published_load_) return result;
  if (result) {
    Publish(loaded);
    return result;
  }
  Callbacks due{[this, failure = result.error()] { options_.on_error(failure); }};
  state_.Update([](PublishedState& next) { next.has_failed = true; });
  // A source with no version cannot tell that its values were mended.
  const bool may_pass =
      std::any_of(watched_.own_sources.begin(), watched_.own_sources.end(),
                  [](const auto& each) { return each.has_failed || each.listing.empty(); });
  if (retry_.NoteFailure(result.error(), may_pass) && options_.on_error)
    callbacks_.splice(callbacks_.end(), due);
  return result;
}

// The callbacks are prepared first, so that no exception can publish a snapshot without them.
void Reloader::Publish(const Loaded& loaded) {
  const Snapshot& snapshot = loaded.snapshot;
  const PublishedState before = state_.Get();
  Callbacks due;
  if (before.has_failed && options_.on_recovery)
    due.emplace_back([this, snapshot] { options_.on_recovery(snapshot); });
  if (before.snapshot && options_.on_change) {
    if (const auto changes = Compare(*before.snapshot, snapshot))
      due.emplace_back([this, snapshot, changes] { options_.on_change(snapshot, *changes); });
  }
  state_.Update([&](PublishedState& next) {
    next.snapshot = snapshot;
    next.has_failed = false;
    if (const void* bound = detail::Access::Of(snapshot).bound_config.get())
      struct_address_ = bound;
  });
  published_load_ = loaded.number;
  retry_ = {};
  callbacks_.splice(callbacks_.end(), due);
}

// Runs every callback that is due, and then rethrows the first exception. If one of them reloads,
// the callbacks of that reload wait here for their turn, so the last one has the newest snapshot.
void Reloader::RunCallbacks() {
  if (std::exchange(is_in_callback_, true)) return;
  std::exception_ptr thrown;
  for (; !callbacks_.empty(); callbacks_.pop_front()) {
    try {
      callbacks_.front()();
    } catch (...) {
      if (!thrown) thrown = std::current_exception();
    }
  }
  is_in_callback_ = false;
  if (thrown) std::rethrow_exception(thrown);
}

void Reloader::WatchLoop() {
  bool is_pending = false;
  bool is_first_turn = true;
  do {
    try {
      const std::lock_guard lock(reload_mutex_);
      if (std::exchange(is_first_turn, false)) {
        is_pending = loads_ == 0 && !ReloadIfSettled();
      } else {
        is_pending =
            is_pending ? !ReloadIfSettled() : FilesChanged() || VersionsChanged() || retry_.IsDue();
      }
    } catch (...) {
      // Memory ran out, and a change may have been missed. An exception would end the process.
      is_pending = true;
    }
  } while (Sleep(is_pending ? options_.settle_time : options_.poll_interval));
}

// Returns false when it is time to stop.
bool Reloader::Sleep(std::chrono::milliseconds time) {
  // A longer time would overflow the clock, and so be no wait at all.
  time = std::clamp(time, std::chrono::milliseconds(1), host::kLongestWait);
  std::unique_lock lock(wait_mutex_);
  return !stop_requested_.wait_for(lock, time, [this] { return stopping_.load(); });
}

bool Reloader::FilesChanged() {
  bool changed = false;
  for (Observation& each : watched_.files) changed = each.Refresh() || changed;
  if (changed) retry_ = {};
  return changed;
}

bool Reloader::VersionsChanged() {
  const host::CancellationScope cancellable(stopping_);
  return std::any_of(watched_.own_sources.begin(), watched_.own_sources.end(),
                     [](const sources::Dependency& each) {
                       const auto version = sources::VersionOf(*each.own_source);
                       // Only a read can tell then, and one that has failed waits for its retry.
                       return version ? *version != each.listing : !each.has_failed;
                     });
}

// Returns false if the files changed while they were read. What was read is then thrown away.
bool Reloader::ReloadIfSettled() {
  if (FilesChanged()) return false;
  std::vector<Observation> settled = watched_.files;
  const Loaded loaded = Load();
  if (stopping_ || FailedForExit(loaded.result)) return true;
  const auto changed = [](Observation& each) { return each.Refresh(); };
  if (FilesChanged() || std::any_of(settled.begin(), settled.end(), changed)) return false;
  static_cast<void>(ValidateAndPublish(loaded));
  // A callback's exception has nowhere to go on this thread, so `on_error` hears of it, once.
  const auto run_callbacks = [this] {
    RunCallbacks();
    return LoadResult();
  };
  if (const LoadResult ran = Guarded("A callback", run_callbacks); !ran && options_.on_error) {
    callbacks_.emplace_back([this, failure = ran.error()] { options_.on_error(failure); });
    static_cast<void>(Guarded("A callback", run_callbacks));
  }
  return true;
}

}  // namespace dotenv::watch
