#include "schema/patterns.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "schema/field_names.hpp"
#include "store/key_names.hpp"
#include "text/utf8.hpp"

namespace dotenv::schema {
namespace {

// A match may try every way to split a name among the placeholders.
constexpr std::size_t kLongestEntryKey = 255;

std::string_view FirstPlaceholder(std::string_view pattern) {
  const std::string_view rest = pattern.substr(StemOf(pattern).size());
  return rest.empty()                          ? ""
         : rest.starts_with(kIndexPlaceholder) ? kIndexPlaceholder
                                               : kNamePlaceholder;
}

// What stands for the first placeholder, if the name matches. That is as short as it can be.
std::optional<std::string_view> Match(std::string_view pattern, std::string_view name,
                                      bool ignore_case) {
  const std::string_view placeholder = FirstPlaceholder(pattern);
  if (placeholder.empty()) {
    const std::string_view start = pattern.substr(0, pattern.size() - 1);
    const bool matches = pattern.ends_with('*') ? name.size() > start.size() &&
                                                      text::StartsWith(name, start, ignore_case)
                                                : text::Equals(name, pattern, ignore_case);
    return matches ? std::optional<std::string_view>("") : std::nullopt;
  }
  const std::string_view stem = StemOf(pattern);
  if (name.size() > kLongestEntryKey || !text::StartsWith(name, stem, ignore_case))
    return std::nullopt;
  name.remove_prefix(stem.size());
  pattern.remove_prefix(stem.size() + placeholder.size());
  const std::size_t most =
      placeholder == kIndexPlaceholder ? text::SkipWhile(name, 0, text::IsDigit) : name.size();
  for (std::size_t size = 1; size <= most; ++size) {
    if (Match(pattern, name.substr(size), ignore_case)) return name.substr(0, size);
  }
  return std::nullopt;
}

// The entries that the name could belong to, the shortest first.
std::vector<std::string_view> EntryNames(const std::vector<std::string_view>& patterns,
                                         std::string_view name, bool ignore_case) {
  std::vector<std::string_view> entries;
  // A name with a placeholder, as copied from the help, would fill a pattern in with itself.
  if (IsPattern(name)) return entries;
  for (const std::string_view pattern : patterns) {
    if (const auto entry = Match(pattern, name, ignore_case)) entries.push_back(*entry);
  }
  // Each is a start of the next.
  std::sort(entries.begin(), entries.end());
  entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
  return entries;
}

void Substitute(std::string& pattern, std::string_view entry) {
  if (IsPattern(pattern))
    pattern.replace(StemOf(pattern).size(), FirstPlaceholder(pattern).size(), entry);
}

bool IsBeforeInUpperCase(std::string_view a, std::string_view b) {
  return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end(), [](char x, char y) {
    return text::ToUpper(x) < text::ToUpper(y);
  });
}

}  // namespace

std::string_view StemOf(std::string_view pattern) {
  return pattern.substr(0,
                        std::min(pattern.find(kIndexPlaceholder), pattern.find(kNamePlaceholder)));
}

bool IsValidPattern(std::string_view pattern) {
  int count = 0;
  for (; IsPattern(pattern); ++count) {
    pattern.remove_prefix(StemOf(pattern).size() + FirstPlaceholder(pattern).size());
    if (!pattern.starts_with('_')) return false;
  }
  return count > 0 && count <= kMostPlaceholders;
}

void FillIn(Schema::Field& pattern, std::string_view entry) {
  Substitute(pattern.key, entry);
  for (auto* names : {&pattern.aliases, &pattern.deprecated, &pattern.groups}) {
    for (std::string& name : *names) Substitute(name, entry);
  }
}

std::string SampleOf(std::string_view pattern) {
  return text::ReplaceAll(text::ReplaceAll(pattern, kIndexPlaceholder, "0"), kNamePlaceholder,
                          "NAME");
}

void AddPatternsOf(const Schema::Field& field, bool is_prefix, std::vector<std::string>& patterns) {
  if (field.is_ignored) return;
  if (is_prefix) {
    for (const std::string_view name : NamesOf(field))
      patterns.push_back(text::Concat({name, "*"}));
  } else {
    for (std::string& name : NamesAndFilesOf(field)) patterns.push_back(std::move(name));
  }
}

KnownNames::KnownNames(const store::Store& store, store::EnvironmentView environment)
    : store_(&store),
      environment_(std::move(environment)),
      ignore_case_(store.ignore_case),
      names_(store.NameableKeys()),
      key_count_(names_.size()) {
  for (const auto& variable : environment_.Raw().Variables()) names_.push_back(variable.name);
  Sort();
}

KnownNames::KnownNames(std::vector<std::string_view> keys,
                       const std::vector<std::string_view>& variables, bool ignore_case)
    : ignore_case_(ignore_case), names_(std::move(keys)), key_count_(names_.size()) {
  names_.insert(names_.end(), variables.begin(), variables.end());
  Sort();
}

void KnownNames::Sort() {
  sorted_.resize(names_.size());
  std::iota(sorted_.begin(), sorted_.end(), std::size_t{0});
  std::sort(sorted_.begin(), sorted_.end(), [this](std::size_t a, std::size_t b) {
    return IsBeforeInUpperCase(names_[a], names_[b]);
  });
}

// In their first order. Without a stem, a map would take in the whole environment.
std::vector<std::string_view> KnownNames::Under(std::string_view stem) const {
  const std::size_t end = !stem.empty() ? names_.size() : key_count_;
  std::vector<std::size_t> found;
  auto each = std::partition_point(sorted_.begin(), sorted_.end(), [&](std::size_t index) {
    return IsBeforeInUpperCase(names_[index], stem);
  });
  for (; each != sorted_.end() && text::StartsWith(names_[*each], stem, true); ++each) {
    if (*each < end && text::StartsWith(names_[*each], stem, ignore_case_)) found.push_back(*each);
  }
  std::sort(found.begin(), found.end());
  std::vector<std::string_view> names;
  names.reserve(found.size());
  for (const std::size_t index : found) names.push_back(names_[index]);
  return names;
}

// A name that has lost to an empty one sets nothing, and nor does one for an empty file.
bool KnownNames::IsSet(std::string_view name) const {
  if (store_ == nullptr) return true;
  const auto has_value = [this](std::string_view key) {
    const store::Candidate found = Lookup(*store_, key, store_->index.Find(key), environment_);
    return found.Exists() && !found.IsEmpty();
  };
  const std::string_view stem = KeyOfFileKey(*store_, name);
  const bool is_pointer = !stem.empty() && HasSettledFileOf(*store_, stem);
  return has_value(name) && has_value(KeyOfAlias(*store_, is_pointer ? stem : name));
}

bool KnownNames::HasValueFor(const std::vector<std::string>& patterns) const {
  return std::any_of(patterns.begin(), patterns.end(), [this](std::string_view pattern) {
    const auto names = Under(StemOf(pattern.substr(0, pattern.rfind('*'))));
    return std::any_of(names.begin(), names.end(), [&](std::string_view name) {
      return Match(pattern, name, ignore_case_) && IsSet(name);
    });
  });
}

Entries KnownNames::EntriesOf(const std::vector<std::string>& patterns,
                              const FieldIndex& fields) const {
  std::map<std::string_view, std::vector<std::string_view>> patterns_by_stem;
  for (const std::string& pattern : patterns)
    patterns_by_stem[StemOf(pattern)].emplace_back(pattern);
  Entries found;
  std::vector<Entry>& entries = found.entries;
  base::KeyIndex places(ignore_case_);
  std::vector<std::pair<std::string_view, std::vector<std::string_view>>> doubtful;
  for (const auto& [stem, members] : patterns_by_stem) {
    for (const std::string_view name : Under(stem)) {
      std::vector<std::string_view> readings = EntryNames(members, name, ignore_case_);
      if (readings.empty() || fields.GivesAway(name, stem.size())) continue;
      if (places.Find(readings[0]) == base::kNoId) {
        places.Assign(readings[0], static_cast<std::uint32_t>(entries.size()));
        entries.push_back({std::string(readings[0]), name});
      }
      if (!IsSet(name)) continue;
      Entry& entry = entries[places.Find(readings[0])];
      if (!std::exchange(entry.is_set, true)) entry.key = name;
      if (readings.size() > 1) doubtful.emplace_back(name, std::move(readings));
    }
  }
  for (const auto& [name, readings] : doubtful) {
    const auto rival =
        std::find_if(readings.begin() + 1, readings.end(), [&](std::string_view each) {
          return places.Find(each) != base::kNoId && entries[places.Find(each)].is_set;
        });
    if (rival == readings.end() || found.fault) continue;
    found.fault =
        FaultOf(name, text::Concat({" may belong to the entry ", readings[0], " or to ", *rival}),
                "rename one of the two entries");
  }
  std::sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) {
    return a.name.size() != b.name.size() ? a.name.size() < b.name.size() : a.name < b.name;
  });
  if (!entries.empty() && FirstPlaceholder(patterns.front()) == kIndexPlaceholder)
    found.fault = CutAtGap(StemOf(patterns.front()), entries);
  return found;
}

std::vector<std::string> KnownNames::RestsUnder(const Schema::Field& prefix,
                                                const FieldIndex& fields) const {
  std::vector<std::string> rests;
  base::KeyIndex seen(ignore_case_);
  for (const std::string_view start : NamesOf(prefix)) {
    for (std::string_view name : Under(start)) {
      if (fields.Reads(name) || fields.IgnoresByName(name)) continue;
      if (const std::string_view stem = store::KeyOfFileKey(name, ignore_case_);
          !stem.empty() &&
          (prefix.TakesFile() || (store_ != nullptr && HasSettledFileOf(*store_, stem))))
        name = stem;
      const bool is_in_longer_prefix = fields.PrefixSizeOf(name) > start.size();
      if (name.size() > start.size() && !is_in_longer_prefix &&
          !fields.GivesAway(name, start.size()) &&
          seen.Assign(name.substr(start.size()), 0) == base::kNoId)
        rests.emplace_back(name.substr(start.size()));
    }
  }
  return rests;
}

std::optional<Error> KnownNames::CutAtGap(std::string_view stem,
                                          std::vector<Entry>& entries) const {
  std::optional<Error> gap;
  std::size_t count = 0;
  for (Entry& entry : entries) {
    if (!entry.is_set) continue;
    const std::string expected = std::to_string(count++);
    entry.is_set = !gap && entry.name == expected;
    if (entry.is_set || gap) continue;
    gap = FaultOf(entry.key,
                  entry.name.starts_with('0')
                      ? " has a number with a leading zero"
                      : text::Concat({" is set, but no key of ", stem, expected, "_ is"}),
                  "number the entries 0, 1, 2 and so on");
  }
  return gap;
}

Error KnownNames::FaultOf(std::string_view key, std::string_view complaint,
                          std::string hint) const {
  const store::Candidate found = store_ != nullptr ? Lookup(*store_, key) : store::Candidate();
  const Error place = found.IsVariable() ? Error() : store_->WarningAt(*found.definition, "", "");
  return {.file = place.file,
          .line = place.line,
          .column = place.column,
          .kind = ErrorKind::kStrict,
          .message = text::Concat({key, complaint}),
          .hint = std::move(hint),
          .key = std::string(key),
          .excerpt = place.excerpt};
}

}  // namespace dotenv::schema
