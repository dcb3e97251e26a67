#include "declared/claims.hpp"

#include <algorithm>

#include "store/file_keys.hpp"
#include "text/chars.hpp"

namespace dotenv::declared {

using base::kNoId;
using store::FileKeyOf;

void Claims::Add(const detail::Declarations& declarations) {
  prefixes_.insert(prefixes_.end(), declarations.groups.begin(), declarations.groups.end());
  for (const detail::Declaration& field : declarations.fields) {
    if (field.is_prefix) {
      prefixes_.emplace_back(field.key);
      continue;
    }
    keys_.Assign(field.key, 0);
    taken_.emplace_back(field.key);
    if (!field.secret) continue;
    taken_.emplace_back(file_key_names_.emplace_back(FileKeyOf(field.key)));
    file_keys_.Assign(taken_.back(), 0);
  }
}

bool Claims::IsTaken(std::string_view key) const {
  return keys_.Find(key) != kNoId || file_keys_.Find(key) != kNoId;
}

bool Claims::LeavesFileKeyOf(std::string_view key) const {
  return keys_.Find(FileKeyOf(key)) == kNoId;
}

bool Claims::IsUnderLongerPrefix(std::string_view key, std::string_view prefix) const {
  return std::any_of(prefixes_.begin(), prefixes_.end(), [&](std::string_view other) {
    return other.size() > prefix.size() && text::StartsWith(key, other, ignore_case_);
  });
}

}  // namespace dotenv::declared
