// Reads a directory with one file per key.

#include "host/directory.hpp"
#include "host/path.hpp"
#include "sources/providers.hpp"
#include "text/chars.hpp"

namespace dotenv::sources {
namespace {

using host::kFilePaths;

constexpr std::size_t kMaxEntries = 100'000;

constexpr std::string_view kGenerationLink = "..data";

// Kubernetes adds a new key's link only after the swap, so the generation itself is listed.
struct KeyListing {
  explicit KeyListing(const std::string& directory)
      : generation(host::ReadSymlink(kFilePaths.Resolve(directory, kGenerationLink)).value_or("")),
        real_directory(kFilePaths.Resolve(directory, generation)),
        files(host::ListDirectory(real_directory, kMaxEntries,
                                  [](std::string_view name) { return !name.starts_with(".."); })) {}

  std::string AsText() const {
    return text::Concat({generation, "/", files ? text::Join(files->names, "/") : ""});
  }

  std::string generation;
  std::string real_directory;
  host::Result<host::Listing> files;
};

void ReportUnlisted(store::Log& log, const std::string& path, const KeyListing& keys) {
  const bool missing = !keys.files && keys.files.error().fault == host::Fault::kMissing;
  const std::string reason = keys.files ? "it has too many entries" : keys.files.error().reason;
  log.Trace(missing ? TraceKind::kMissing : TraceKind::kIgnored, path);
  log.Report({.file = path,
              .kind = ErrorKind::kIo,
              .message = text::Concat({"Cannot list key directory ", path, ": ", reason}),
              .hint = "check that the volume is mounted there, and that this user may read it"});
}

}  // namespace

void AddKeyDirectory(SourceCollector& collector, const KeyDirectory& directory) {
  const auto path = collector.Absolute(host::ToUtf8(directory.path));
  if (!path) return;
  collector.CurrentLoad().log.Trace(TraceKind::kConsidered, *path);
  collector.Context().links.Pin(kFilePaths.Resolve(*path, kGenerationLink));
  const KeyListing keys(*path);
  collector.Context().DependOnListing(
      *path, [](const std::string& listed) { return KeyListing(listed).AsText(); }, keys.AsText());
  if (!keys.files || !keys.files->complete)
    return ReportUnlisted(collector.CurrentLoad().log, *path, keys);

  for (const std::string& name : keys.files->names) {
    collector.AddValueFile(
        {.path = kFilePaths.Resolve(*path, name),
         .role = FileRequest::Role::kValue,
         .real_path = kFilePaths.Resolve(keys.real_directory, name)},
        {.secret = directory.secret, .layer = store::Layer::kKeyDirectory, .root = *path}, name);
  }
}

}  // namespace dotenv::sources
