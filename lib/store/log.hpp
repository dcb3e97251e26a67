#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "store/store.hpp"

namespace dotenv::store {

/// An offset in one of the store's sources.
struct Site {
  std::uint32_t source = kNoId;
  std::uint32_t offset = 0;
};

/// Writes one load's trace and errors into its store.
class Log {
 public:
  Log(Store& store, std::size_t max_errors) : store_(store), max_errors_(max_errors) {}

  /// The event's line is "KIND: " and then `detail`, or `path` if there is no detail.
  void Trace(TraceKind kind, std::string_view path, std::string_view detail = {},
             std::string_view key = {});
  void TraceFailed(const Definition& definition);

  /// Without a source, the error keeps the file that it names.
  void Report(Error error, Site site = {});
  void CountOmitted(std::size_t count) { store_.omitted_errors += count; }
  /// When false, `Report` would only count such an error.
  bool HasRoom(bool fatal) const { return kept_[fatal ? 1 : 0] < max_errors_; }

  /// Puts the errors in file order. Past the limit, fatal ones are kept first.
  void Finish();

 private:
  struct Entry {
    std::pair<std::uint32_t, std::uint32_t> order;
    Error error;
  };

  Store& store_;
  std::size_t max_errors_;
  std::size_t kept_[2] = {0, 0};  // non-fatal and fatal
  std::vector<Entry> entries_;
};

}  // namespace dotenv::store
