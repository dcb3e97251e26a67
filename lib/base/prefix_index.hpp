#pragma once

#include <functional>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "base/key_index.hpp"

namespace dotenv::base {

/// Maps prefixes to numbers. A search costs one lookup for each length that a prefix has.
class PrefixIndex {
 public:
  explicit PrefixIndex(bool ignore_case = false) : ids_(ignore_case) {}

  /// False if it has the prefix already, which then keeps its number.
  bool Add(std::string_view prefix, std::uint32_t id = 0) {
    if (ids_.Find(prefix) != kNoId) return false;
    ids_.Assign(*prefixes_.emplace_back(std::make_shared<const std::string>(prefix)), id);
    sizes_.insert(prefix.size());
    return true;
  }

  /// The number of the longest prefix of `key`, or `kNoId`.
  std::uint32_t FindLongest(std::string_view key) const {
    for (const std::size_t size : sizes_) {
      const std::uint32_t id = size <= key.size() ? ids_.Find(key.substr(0, size)) : kNoId;
      if (id != kNoId) return id;
    }
    return kNoId;
  }
  bool IsEmpty() const { return prefixes_.empty(); }
  bool Covers(std::string_view key) const { return FindLongest(key) != kNoId; }

 private:
  KeyIndex ids_;
  std::vector<std::shared_ptr<const std::string>> prefixes_;  // a copy has views of them too
  std::set<std::size_t, std::greater<>> sizes_;
};

}  // namespace dotenv::base
