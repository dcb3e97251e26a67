#include "sources/named_by_key.hpp"

#include "host/path.hpp"
#include "secrecy/names.hpp"
#include "secrecy/shapes.hpp"
#include "text/chars.hpp"

namespace dotenv::sources {
namespace {

using host::kNativePaths;
using text::Concat;

std::optional<std::string> Locate(SourceCollector& collector, const FilePointer& pointer) {
  const store::Store& store = collector.Load().store;
  const std::string_view home = host::HomeDirectory(*store.environment);
  if (kNativePaths.StartsAtHome(pointer.path) && !home.empty())
    return collector.Resolve(home, Concat({".", pointer.path.substr(1)}));
  if (pointer.site.source != base::kNoId) {
    const store::Source& source = *store.sources[pointer.site.source];
    if (source.is_file) return collector.Resolve(kNativePaths.Parent(source.path), pointer.path);
  }
  return collector.Absolute(pointer.path, pointer.site);
}

// People paste the secret itself where its file's name belongs.
bool MayBeTheSecret(std::string_view written, const std::string& path) {
  if (host::Stat(path)) return false;
  if (written.find_first_of("/\\", 1) == text::kNpos || secrecy::HasSecretShape(written))
    return true;
  if (host::Stat(std::string(kNativePaths.Parent(path)))) return false;
  const bool starts_as_path = kNativePaths.RootSize(written) > 0 || text::IsOneOf(written[0], ".~");
  return !starts_as_path || secrecy::NameSaysSecret("PASSWORD_FILE", written);
}

}  // namespace

bool AddFileNamedByKey(SourceCollector& collector, std::string_view key,
                       const FilePointer& pointer) {
  const auto path = Locate(collector, pointer);
  if (!path) return false;
  const bool is_name = pointer.path.find('\0') == text::kNpos;
  if (is_name && !MayBeTheSecret(pointer.path, *path)) {
    return collector.AddValueFile({.path = *path,
                                   .role = FileRequest::Role::kNamedByKey,
                                   .site = pointer.site,
                                   .named_by = pointer.name},
                                  {.secret = true, .layer = store::Layer::kNamedByKey}, key);
  }
  if (is_name) collector.DependOnAbsence(*path);
  store::Load& load = collector.Load();
  load.store.earlier_secrecy.Declare(pointer.name);
  load.log.Report({.kind = ErrorKind::kIo,
                   .message = Concat({"The file that ", pointer.name, " names was not found"}),
                   .hint = Concat({"check the path; the value itself belongs in ", key}),
                   .key = std::string(pointer.name)},
                  pointer.site);
  return false;
}

}  // namespace dotenv::sources
