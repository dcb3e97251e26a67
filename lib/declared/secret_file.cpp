#include "declared/secret_file.hpp"

#include "api/run_load.hpp"
#include "base/failure.hpp"
#include "eval/merge.hpp"
#include "store/file_keys.hpp"
#include "store/inheritance.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::declared {
namespace {

using store::FileKeyOf;
using store::Store;

std::optional<Error> FindStaleUse(const Store& store, const std::string& key) {
  std::optional<Error> stale;
  store.ForEachWinner([&](const store::Definition& user) {
    if (stale || text::Equals(user.Key(), key, store.ignore_case)) return;
    for (const store::UseRecord& use : store.UsesOf(user)) {
      if (!text::Equals(use.name, key, store.ignore_case)) continue;
      stale = store.SourceOf(user).Locate(
          {.kind = ErrorKind::kStrict,
           .message =
               text::Concat({"This value uses ", key, ", but was built without the file that ",
                             FileKeyOf(key), " names"}),
           .hint = text::Concat({"use Load<Config>, or load with ", key, " in file_keys"})},
          user.statement->value_begin);
    }
  });
  return stale;
}

}  // namespace

tl::expected<std::optional<Setting>, LoadError> SettleSecretFile(
    const Store& loaded, const store::EnvironmentView& environment, const std::string& key) {
  Store scratch(loaded.ignore_case, environment);
  store::InheritWinners(scratch, loaded, {key, FileKeyOf(key)});
  const LoadOptions options{.file_keys = {key}};
  store::Load load(options, loaded.policy.limits, scratch);
  sources::StreamCache streams;
  sources::SourceCollector collector(load, streams);
  eval::Merge(collector, {});
  load.log.Finish();
  if (auto result = api::ResultOf(scratch); !result)
    return tl::make_unexpected(std::move(result.error()));

  const std::string_view* before = loaded.FindStored(key);
  const std::string_view* after = scratch.FindStored(key);
  if (after != nullptr && (before == nullptr || *before != *after)) {
    if (auto stale = FindStaleUse(loaded, key)) return base::FailWith(std::move(*stale));
  }
  auto found = scratch.FindSetting(key, environment);
  if (!found) return base::FailWith(std::move(found.error()));
  return std::move(*found);
}

}  // namespace dotenv::declared
