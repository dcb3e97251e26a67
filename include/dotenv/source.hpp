#pragma once

// A layer of the program's own, such as a TOML file, a secret manager or a central store. Put it in
// `LoadOptions::sources`.

#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/error.hpp"
#include "dotenv/export.hpp"
#include "dotenv/options.hpp"

namespace dotenv {

struct SourceValue {
  /// A letter or `_`, and then letters, digits, `_`, `.` or `-`. A source gives each key once.
  std::string key{};
  std::string value{};  ///< literal: nothing in it is expanded or decrypted
  bool secret = false;
  /// What diagnostics show as its file; by default the source's name. If it is the absolute path of
  /// a file, a relative path in the value starts there, and otherwise at the working directory.
  std::string origin{};
  int line = 0;  ///< from 1; 0 if it has none
};

/// A load calls `Name` and `Read` on its own thread. A `Live` also calls `Version`, just before
/// `Read` and at each poll; that is on the thread that calls `Reload`, or on the watching thread.
/// One `Live` makes one call at a time, and `Current` waits for none of them. A source that several
/// loads share must be safe for concurrent calls.
class DOTENV_API detail::Source {
 public:
  virtual ~Source();

  /// For diagnostics, so it must hold no password.
  virtual std::string Name() const = 0;
  /// All the values, as of one moment. It is called once for each load. An error or an exception
  /// fails the load. The error's message is shown, so it must quote no value; an exception's is
  /// not.
  virtual tl::expected<std::vector<SourceValue>, Error> Read() const = 0;
  /// Any text that changes when the values do. A watcher reloads once it differs from the one
  /// before the last `Read`. An exception counts as a change.
  virtual std::string Version() const { return {}; }

  /// True once the `Live` that is calling `Read` or `Version` on this thread is being destroyed.
  /// Its destructor waits for that call, so ask this while you wait, and then return anything.
  [[nodiscard]] static bool IsCancelled();

 protected:
  Source() = default;
  Source(const Source&) = default;
  Source& operator=(const Source&) = default;
};

using detail::Rank;
using detail::RankedSource;
using detail::Source;

}  // namespace dotenv
