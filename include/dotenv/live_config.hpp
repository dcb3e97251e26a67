#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "dotenv/dotenv.hpp"

namespace dotenv {
namespace detail {
struct LiveStruct;
}  // namespace detail

/// Key names only, so it is safe to log. One that is really a piece of a secret is `kMask`.
struct Changes {
  std::vector<std::string> added{};
  std::vector<std::string> changed{};
  std::vector<std::string> removed{};
  /// The fixed fields that keep their first values, although they are now set otherwise.
  std::vector<std::string> needs_restart{};
};

/// Callbacks run one at a time, in the order of their events, on the thread that reloads. They may
/// call `Current` and `Reload`, and must not destroy the `LiveConfig`. The callbacks of such an
/// inner reload run after those that were due already. An exception from one stops no other: it
/// then passes through `Reload`, or on the watching thread is reported to `on_error`.
struct LiveOptions {
  Limits limits{};
  /// An error, or an exception, rejects the candidate.
  std::function<LoadResult(const Snapshot& candidate)> validate{};
  /// After a snapshot is published that differs from the one before it, in its values or in what
  /// needs a restart. Not for the first.
  std::function<void(const Snapshot& current, const Changes& changes)> on_change{};
  /// After a reload that failed or was rejected, unless it is a retry that fails in the same way.
  std::function<void(const LoadError& error)> on_error{};
  /// How often `Watch` looks at the files and the sources' versions.
  std::chrono::milliseconds poll_interval{250};
  /// How long they must stay unchanged before they are read.
  std::chrono::milliseconds settle_time{250};
  /// After the first good reload since a failure, whether or not a value changed.
  std::function<void(const Snapshot& current)> on_recovery{};
};

/// Owns a load recipe and publishes its results. Every member is safe to call from any thread.
class DOTENV_API LiveConfig {
 public:
  /// Loads into the fresh `DotEnv` that it is given. Its loads' relative paths and commands start
  /// where they did at the first `Reload` or `Watch`, even after a `chdir`.
  using Recipe = std::function<LoadResult(DotEnv& env)>;

  /// Loads nothing: call `Reload` first, and stop if it fails.
  explicit LiveConfig(Recipe recipe, LiveOptions options = {});
  LiveConfig(const LiveConfig&) = delete;
  LiveConfig& operator=(const LiveConfig&) = delete;
  /// Stops watching, and cuts short a command or FIFO that a reload waits for. A source learns of
  /// it from `Source::IsCancelled`.
  ~LiveConfig();

  /// The last good snapshot, or an empty one. It waits for no load and no other reader.
  Snapshot Current() const;

  /// Runs the recipe now. After a failure the last good snapshot stays. It is a failure too if
  /// files defined keys before, and none does now.
  LoadResult Reload();

  /// Starts a thread that reloads when any file that the last load considered changes, or a
  /// source's version does, and
  /// retries a failure that may pass. The thread blocks signals. The child of a `fork` has no such
  /// thread until it calls this again.
  void Watch();

 private:
  friend struct detail::LiveStruct;
  class Impl;
  std::unique_ptr<Impl> impl_;
};

/// What `Live` needs of a `LiveConfig` whose snapshots each hold a struct.
struct DOTENV_API detail::LiveStruct {
  /// Null until there is one.
  static std::shared_ptr<const void> Current(const LiveConfig& live);
  /// The same, but it throws `std::logic_error` in place of giving null.
  static std::shared_ptr<const void> Required(const LiveConfig& live);
  /// Takes each struct's address just before `Current` gives that struct. It is never null.
  static const std::atomic<const void*>& Address(const LiveConfig& live);
};

}  // namespace dotenv
