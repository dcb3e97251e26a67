#pragma once

#include <optional>
#include <string>
#include <vector>

#include "dotenv/options.hpp"
#include "dotenv/snapshot.hpp"

namespace dotenv::cli {

struct Reading {
  Dialect dialect;
  Snapshot snapshot;
};

/// Dialects that read a key alike.
struct Group {
  std::vector<std::string_view> dialects;
  std::optional<std::string> value;  ///< nothing if they have no such key
};

struct Disagreement {
  std::string key;
  bool secret = false;
  std::vector<Group> groups{};
};

/// Among the readings that did not fail. `witness` only helps to tell what is secret. Unless
/// `reveal` is set, secrets are masked, and so are keys that are really lines of one.
std::vector<Disagreement> FindDisagreements(const std::vector<Reading>& readings,
                                            const Snapshot& witness, bool reveal);

}  // namespace dotenv::cli
