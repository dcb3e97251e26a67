// The groups that are a list, a map or optional. An entry is first described with no settings,
// which gives the patterns of its keys. The names that match those say which entries there are.

#include <algorithm>
#include <utility>

#include "declared/binding.hpp"

namespace dotenv {
namespace detail {

// A binder's state may move while the program's code runs, so these functions ask for it each time.
void Binding::DescribeEntry(Binder& binder, std::string_view name, Mode mode,
                            const std::function<void()>& describe) {
  const std::string outer = binder.prefix_;
  if (!name.empty()) binder.prefix_.append(name).append("_");
  const Mode outer_mode = std::exchange(Of(binder).mode_, std::max(Of(binder).mode_, mode));
  Of(binder).depth_ += name.empty() ? 0 : 1;
  describe();
  Of(binder).depth_ -= name.empty() ? 0 : 1;
  Of(binder).mode_ = outer_mode;
  binder.prefix_ = outer;
}

// Two optional groups may have one prefix, or none, so a number tells their names apart.
void Binding::DescribePatterns(Binder& binder, std::string_view placeholder, Fill fill) {
  if (placeholder.empty()) {
    const std::string stem = binder.prefix_.empty() ? "GROUP_" : binder.prefix_;
    std::string name = stem;
    for (int number = 2; !Of(binder).group_names_.insert(name).second; ++number)
      name = stem + std::to_string(number);
    Of(binder).groups_.push_back(std::move(name));
  }
  DescribeEntry(binder, placeholder, Mode::kBind, [&] { fill(binder); });
  if (placeholder.empty()) Of(binder).groups_.pop_back();
}

std::vector<std::string> Binding::FindEntries(Binder& binder, std::string_view placeholder,
                                              Fill fill) {
  if (!placeholder.empty() && Of(binder).depth_ >= schema::kMostPlaceholders) return {};
  if (binder.settings_ == nullptr) {
    DescribePatterns(binder, placeholder, fill);
    return {};
  }
  if (Access::StoreOf(*binder.settings_) == nullptr) {
    Of(binder).errors_.push_back(NeedsALoad(binder.prefix_ + "*"));
    return {};
  }
  Binder collector;
  collector.prefix_ = binder.prefix_;
  Of(collector).depth_ = Of(binder).depth_;
  DescribePatterns(collector, placeholder, fill);

  std::vector<std::string> given;
  for (schema::Entry& entry : Of(binder).EntriesFor(Of(collector).declared_, placeholder)) {
    if (entry.is_set) {
      given.push_back(std::move(entry.name));
    } else {
      DescribeEntry(binder, entry.name, Mode::kOnlyDeclare, [&] { fill(binder); });
    }
  }
  std::sort(given.begin(), given.end());
  return given;
}

// An optional group has one entry, with no name.
std::vector<schema::Entry> Binding::EntriesFor(const Declarations& members,
                                               std::string_view placeholder) {
  std::vector<std::string> patterns;
  for (const auto& member : members) {
    if (member->kind != Declaration::Kind::kGroup)
      schema::AddPatternsOf(*member, member->kind == Declaration::Kind::kMap, patterns);
  }
  if (placeholder.empty()) return {{.is_set = Names().HasValueFor(patterns)}};

  auto [entries, fault] = Names().EntriesOf(patterns, fields_);
  for (const schema::Entry& entry : entries) {
    for (const auto& member : members) {
      const auto foreseen = std::make_shared<Declaration>(*member);
      schema::FillIn(*foreseen, entry.name);
      Index(*foreseen_.emplace_back(foreseen));
    }
  }
  has_failed_group_ = has_failed_group_ || fault;
  if (fault) errors_.push_back(std::move(*fault));
  return std::move(entries);
}

}  // namespace detail

std::vector<std::string> Binder::FindEntries(Collection collection, detail::Fill fill) {
  const std::string_view placeholder = collection == Collection::kList  ? schema::kIndexPlaceholder
                                       : collection == Collection::kMap ? schema::kNamePlaceholder
                                                                        : "";
  return detail::Binding::FindEntries(*this, placeholder, fill);
}

void Binder::DescribeEntry(std::string_view name, bool is_given,
                           const std::function<void()>& describe) {
  using Mode = detail::Binding::Mode;
  if (settings_ != nullptr)
    detail::Binding::DescribeEntry(*this, name, is_given ? Mode::kBind : Mode::kKeepDefaults,
                                   describe);
}

}  // namespace dotenv
