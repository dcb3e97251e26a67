#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <list>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "dotenv/live_config.hpp"
#include "host/background.hpp"
#include "sources/dependency.hpp"
#include "watch/observation.hpp"
#include "watch/published.hpp"
#include "watch/retry.hpp"

namespace dotenv::watch {

/// The last good snapshot, and whether a reload has failed since.
struct PublishedState {
  std::optional<Snapshot> snapshot{};
  std::string directory{};  ///< where relative paths start; empty until that matters
  bool has_failed = false;
};

/// The work of a `LiveConfig` in one process. The recipe, the options and `struct_address` must
/// outlive it. The last is that of `detail::LiveStruct::Address`.
class Reloader {
 public:
  Reloader(const LiveConfig::Recipe& recipe, const LiveOptions& options,
           std::atomic<const void*>& struct_address, PublishedState state)
      : recipe_(recipe),
        options_(options),
        struct_address_(struct_address),
        state_(std::move(state)) {}

  /// If true, its thread is gone and its locks may be held for ever, so it must not be destroyed.
  bool IsFromBeforeFork() const { return process_ != host::ProcessId(); }
  const Published<PublishedState>& Shared() const { return state_; }

  LoadResult Reload();
  void Watch();
  /// To be called before it is destroyed.
  void Stop();

 private:
  /// What one run of the recipe gave.
  struct Loaded {
    LoadResult result;
    Snapshot snapshot;
    std::uint64_t number;  ///< counts the runs
  };
  /// What that run depends on.
  struct Watched {
    void Add(const sources::Dependency& dependency);

    std::vector<Observation> files;
    sources::Dependencies own_sources;  ///< each is read whole, so it need not settle as files do
  };
  using Callbacks = std::list<std::function<void()>>;

  void KeepDirectory(const std::string& directory);
  LoadResult CallProgram(std::string_view what, const std::function<LoadResult()>& call,
                         sources::DependencyLog& read);
  Loaded Load();
  LoadResult ValidateAndPublish(const Loaded& loaded);
  void Publish(const Loaded& loaded);
  void RunCallbacks();

  void WatchLoop();
  bool Sleep(std::chrono::milliseconds time);
  bool FilesChanged();
  bool VersionsChanged();
  bool ReloadIfSettled();

  const LiveConfig::Recipe& recipe_;
  const LiveOptions& options_;
  std::atomic<const void*>& struct_address_;
  const std::int64_t process_ = host::ProcessId();
  Published<PublishedState> state_;

  std::recursive_mutex reload_mutex_;  // guards this group, and orders the callbacks
  Watched watched_;
  Retry retry_;
  std::uint64_t loads_ = 0;
  std::uint64_t published_load_ = 0;
  Callbacks callbacks_;  // those that are due, in the order of their events
  bool is_in_callback_ = false;

  std::atomic<bool> stopping_ = false;
  std::mutex wait_mutex_;
  std::condition_variable stop_requested_;
  std::optional<host::BackgroundThread> watcher_;
};

}  // namespace dotenv::watch
