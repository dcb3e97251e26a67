#include "sources/required_files.hpp"

#include <algorithm>

#include "host/path.hpp"
#include "text/chars.hpp"

namespace dotenv::sources {
namespace {

bool WasLoaded(const store::Store& store, const std::string& path) {
  const auto any_file = [&store](auto matches) {
    return std::any_of(store.sources.begin(), store.sources.end(), [&](const auto& source) {
      return source->is_file && matches(source->path);
    });
  };
  if (any_file([&](const std::string& loaded) { return loaded == path; })) return true;
  const auto wanted = host::Stat(path);
  return wanted && any_file([&](const std::string& loaded) {
           const auto info = host::Stat(loaded);
           return info && info->id == wanted->id;
         });
}

}  // namespace

void CheckRequiredFiles(SourceCollector& collector) {
  store::Load& load = collector.Load();
  for (const std::filesystem::path& file : load.options.required_files) {
    const bool in_root = !file.has_parent_path() && !collector.FirstRoot().empty();
    const auto path = in_root ? collector.Resolve(collector.FirstRoot(), host::ToUtf8(file))
                              : collector.Absolute(host::ToUtf8(file));
    if (!path || WasLoaded(load.store, *path)) continue;
    const bool exists = host::Stat(*path).has_value();
    load.log.Report(
        {.file = *path,
         .kind = ErrorKind::kIo,
         .message =
             text::Concat({"Required file ", *path, exists ? " was not loaded" : " was not found"}),
         .hint = exists ? "check that it is a readable layer of this profile, or include it"
                        : "create it, or check the path"});
  }
}

}  // namespace dotenv::sources
