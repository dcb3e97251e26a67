#include "host/environment.hpp"

#include <algorithm>
#include <utility>

#include "base/key_index.hpp"
#include "text/chars.hpp"

namespace dotenv::host {
namespace {

// Up to this many variables, scanning is quicker than sorting first.
constexpr std::size_t kLargestUnsorted = 128;

bool NameLess(const Environment::Variable& a, const Environment::Variable& b) {
  return std::lexicographical_compare(
      a.name.begin(), a.name.end(), b.name.begin(), b.name.end(),
      [](char x, char y) { return text::ToUpper(x) < text::ToUpper(y); });
}

}  // namespace

Environment::Environment(const std::map<std::string, std::string>& variables) {
  std::size_t size = 0;
  for (const auto& [name, value] : variables) size += name.size() + value.size();
  text_.resize(size + 1);
  char* next = text_.data();
  const auto keep = [&next](const std::string& part) {
    next += part.copy(next, part.size());
    return std::string_view(next - part.size(), part.size());
  };
  for (const auto& [name, value] : variables) variables_.push_back({keep(name), keep(value)});
  SortIfLarge();
}

void Environment::SortIfLarge() {
  if (variables_.size() <= kLargestUnsorted) return;
  // Equal names keep their order, which is that of their places in the text.
  std::sort(variables_.begin(), variables_.end(), [](const Variable& a, const Variable& b) {
    return NameLess(a, b) || (!NameLess(b, a) && a.name.data() < b.name.data());
  });
}

const std::string_view* Environment::FindValue(std::string_view name, bool ignore_case,
                                               bool skip_empty) const noexcept {
  const auto [first, last] =
      variables_.size() > kLargestUnsorted
          ? std::equal_range(variables_.begin(), variables_.end(), Variable{name, ""}, NameLess)
          : std::pair(variables_.begin(), variables_.end());
  const std::string_view* other_case = nullptr;
  for (auto variable = first; variable != last; ++variable) {
    if (skip_empty && variable->value.empty()) continue;
    if (variable->name == name) return &variable->value;
    if (ignore_case && other_case == nullptr && text::EqualsIgnoringCase(variable->name, name)) {
      other_case = &variable->value;
    }
  }
  return other_case;
}

std::string_view DirectoryIn(const Environment& environment, std::string_view name,
                             PathRules rules) {
  const std::string_view value = environment.Find(name, rules.windows).value_or("");
  return rules.IsAbsolute(value) ? value : "";
}

std::string_view HomeDirectory(const Environment& environment, PathRules rules) {
  const std::string_view profile =
      rules.windows ? DirectoryIn(environment, "USERPROFILE", rules) : "";
  return profile.empty() ? DirectoryIn(environment, "HOME", rules) : profile;
}

std::vector<std::string> MergeVariables(const std::vector<Environment::Variable>& base,
                                        const std::vector<Environment::Variable>& overrides) {
  base::KeyIndex taken(kVariableNamesIgnoreCase);
  taken.Reserve(overrides.size());
  std::vector<std::string> merged;
  merged.reserve(base.size() + overrides.size());
  for (std::uint32_t i = 0; i < overrides.size(); ++i) taken.Assign(overrides[i].name, i);
  for (const auto& [name, value] : base) {
    if (taken.Find(name) == base::kNoId) merged.push_back(text::Concat({name, "=", value}));
  }
  for (std::uint32_t i = 0; i < overrides.size(); ++i) {
    const auto& [name, value] = overrides[i];
    if (taken.Find(name) == i) merged.push_back(text::Concat({name, "=", value}));
  }
  return merged;
}

}  // namespace dotenv::host
