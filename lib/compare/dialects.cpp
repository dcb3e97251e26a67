#include <algorithm>
#include <set>

#include "api/instance.hpp"
#include "base/failure.hpp"
#include "dotenv/compare.hpp"
#include "sources/standalone_file.hpp"
#include "store/secrecy_facts.hpp"
#include "syntax/dialect.hpp"

namespace dotenv {
namespace {

using Group = DialectComparison::Group;

struct Reading {
  Dialect dialect;
  Snapshot snapshot;
};

std::vector<Dialect> ChosenDialects(const DialectComparisonOptions& options) {
  if (!options.dialects.empty()) return options.dialects;
  std::vector<Dialect> all = AllDialects();
  std::erase_if(all, [](Dialect each) { return !syntax::RulesOf(each).HasLines(); });
  return all;
}

std::vector<std::string_view> StoredKeys(const std::vector<Reading>& readings) {
  std::vector<std::string_view> keys;
  std::set<std::string_view> seen;
  for (const Reading& reading : readings) {
    for (const auto& entry : reading.snapshot.Entries()) {
      if (seen.insert(entry.first).second) keys.push_back(entry.first);
    }
  }
  return keys;
}

std::vector<Group> GroupsFor(std::string_view key, const std::vector<Reading>& readings) {
  std::vector<Group> groups;
  for (const auto& [dialect, snapshot] : readings) {
    if (!snapshot.Ok()) continue;
    const auto value = snapshot.Find(key);
    auto group = std::find_if(groups.begin(), groups.end(),
                              [&](const Group& each) { return each.value == value; });
    if (group == groups.end()) {
      group = groups.insert(group, {{}, value ? std::optional<std::string>(*value) : std::nullopt});
    }
    group->dialects.push_back(dialect);
  }
  return groups;
}

// What is secret to one dialect is so to all. `native` has a say even when it is not compared,
// because it alone sees includes and expressions.
void AddDisagreements(const std::vector<Reading>& readings, const Snapshot& native,
                      DialectComparison& comparison) {
  std::vector<const store::Store*> stores{&detail::Access::Of(native)};
  for (const Reading& reading : readings) stores.push_back(&detail::Access::Of(reading.snapshot));
  const secrecy::Ledger ledger = store::SettleSecrecy(stores);

  for (const std::string_view key : StoredKeys(readings)) {
    std::vector<Group> groups = GroupsFor(key, readings);
    if (groups.size() < 2) continue;
    const bool secret = ledger.LevelOf(key) != secrecy::Level::kPublic;
    for (Group& group : groups) {
      if (group.value && secret && !comparison.revealed)
        group.value = secrecy::Masked(*group.value);
    }
    comparison.disagreements.push_back(
        {std::string(comparison.revealed ? key : ledger.ShownName(key)), secret,
         std::move(groups)});
  }
}

}  // namespace

tl::expected<DialectComparison, LoadError> CompareDialectsWith(
    const std::function<LoadResult(DotEnv&, const LoadOptions&)>& load,
    const DialectComparisonOptions& options) {
  LoadOptions load_options = options.load;
  load_options.allow_command_subst = false;
  // Only a dialect's own errors make it refuse a file.
  load_options.fail_on_warning = false;
  const auto read_as = [&](Dialect dialect, Snapshot& snapshot) {
    load_options.dialect = dialect;
    DotEnv env(options.limits);
    LoadResult loaded = load(env, load_options);
    snapshot = env.GetSnapshot();
    return loaded;
  };

  DialectComparison comparison{.dialects = ChosenDialects(options), .revealed = options.reveal};
  std::vector<Reading> readings;
  for (const Dialect dialect : comparison.dialects) {
    readings.push_back({dialect, {}});
    const LoadResult loaded = read_as(dialect, readings.back().snapshot);
    if (loaded) continue;
    const std::vector<Error>& errors = loaded.error().errors;
    if (errors.empty()) return tl::make_unexpected(loaded.error());
    // A file that cannot be read is no matter of dialect.
    if (errors.front().line == 0) return base::FailWith(errors.front());
    comparison.refusals.push_back({dialect, errors.front()});
  }
  const auto compared = std::find_if(readings.begin(), readings.end(), [](const Reading& each) {
    return each.dialect == Dialect::kNative;
  });
  Snapshot native = compared != readings.end() ? compared->snapshot : Snapshot();
  if (compared == readings.end()) static_cast<void>(read_as(Dialect::kNative, native));
  AddDisagreements(readings, native, comparison);
  return comparison;
}

tl::expected<DialectComparison, LoadError> CompareDialects(
    const std::vector<std::filesystem::path>& files, const DialectComparisonOptions& options) {
  if (std::none_of(files.begin(), files.end(), sources::IsReadOnce)) {
    DialectComparisonOptions requiring = options;
    requiring.load.require_files = true;
    return CompareDialectsWith(
        [&](DotEnv& env, const LoadOptions& load) { return env.LoadFiles(files, load); },
        requiring);
  }
  if (files.size() > 1) {
    return base::FailWith({.kind = ErrorKind::kIo,
                           .message = "A pipe must be the only file to compare",
                           .hint = "save what it gives in a file first"});
  }
  const auto input = sources::ReadWholeFile(files.front(), options.limits);
  if (!input) return tl::make_unexpected(input.error());
  return CompareDialectsWith(
      [&](DotEnv& env, const LoadOptions& load) {
        return env.LoadString(input->bytes, load, files.front() == "-" ? "" : files.front());
      },
      options);
}

}  // namespace dotenv
