#include "declared/secret_file.hpp"

#include "api/run_load.hpp"
#include "base/failure.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::declared {
namespace {

using detail::Access;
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

bool HasUnreadFile(const Settings& settings, const std::string& key) {
  const Snapshot* snapshot = Access::BackingOf(settings).snapshot;
  if (snapshot != nullptr && Access::Of(*snapshot).HasSettledFileOf(key)) return false;
  const auto pointer = settings.FindSetting(FileKeyOf(key));
  return !pointer || *pointer;
}

tl::expected<std::optional<Setting>, LoadError> SettleSecretFile(const Snapshot& loaded,
                                                                 const host::Environment* variables,
                                                                 const std::string& key) {
  const Store& earlier = Access::Of(loaded);
  LoadOptions options{.case_sensitive_keys = !earlier.ignore_case, .file_keys = {key}};
  options.environment.emplace();
  if (variables != nullptr) {
    for (const auto& [name, value] : variables->Variables())
      options.environment->emplace(name, value);
  }
  detail::Instance instance;
  instance.snapshot = loaded;
  if (auto result = api::RunLoad(instance, options,
                                 [&](sources::SourceCollector& collector) {
                                   collector.Load().store.environment_comes_first =
                                       earlier.environment_comes_first;
                                 });
      !result)
    return tl::make_unexpected(std::move(result.error()));

  if (instance.snapshot.Find(key) != loaded.Find(key)) {
    if (auto stale = FindStaleUse(earlier, key)) return base::FailWith(std::move(*stale));
  }
  auto found = instance.snapshot.FindSetting(key);
  if (!found) return base::FailWith(std::move(found.error()));
  return std::move(*found);
}

}  // namespace dotenv::declared
