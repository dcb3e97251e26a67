#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

#include "dotenv/live_config.hpp"
#include "host/background.hpp"
#include "watch/observation.hpp"
#include "watch/retry.hpp"
#include "watch/standing.hpp"

namespace dotenv::watch {

/// The work of a `LiveConfig` in one process. The recipe and options must outlive it.
class Reloader {
 public:
  Reloader(const LiveConfig::Recipe& recipe, const LiveOptions& options, Standing standing)
      : recipe_(recipe), options_(options), standing_(std::move(standing)) {}

  /// If so, its thread is gone and its locks may be held for good: it must not even be destroyed.
  bool IsFromBeforeFork() const { return process_ != host::ProcessId(); }
  const SharedStanding& Shared() const { return standing_; }

  LoadResult Reload();
  void Watch();
  /// To be called before it is destroyed.
  void Stop();

 private:
  void KeepDirectory(const std::string& directory);
  LoadResult RunInDirectory(std::string_view what, const std::function<LoadResult()>& call);
  LoadResult Load(Snapshot& candidate);
  LoadResult Conclude(LoadResult result, const Snapshot& candidate);
  void Publish(const Snapshot& candidate);

  void WatchLoop();
  bool Sleep(std::chrono::milliseconds time);
  bool FilesChanged();
  bool NeedsReload();
  bool ReloadIfSettled();

  const LiveConfig::Recipe& recipe_;
  const LiveOptions& options_;
  const std::int64_t process_ = host::ProcessId();
  SharedStanding standing_;

  std::recursive_mutex reload_mutex_;  // guards this group, and orders the callbacks
  std::vector<Observation> observations_;
  Retry retry_;
  bool has_loaded_ = false;

  std::atomic<bool> stopping_ = false;
  std::mutex wait_mutex_;
  std::condition_variable stop_requested_;
  std::once_flag started_;
  std::thread watcher_;
};

}  // namespace dotenv::watch
