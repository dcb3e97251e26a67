#include "eval/collector.hpp"

#include "base/limits.hpp"
#include "discover/layers.hpp"
#include "host/directory.hpp"
#include "host/path.hpp"
#include "text/chars.hpp"
#include "text/number.hpp"
#include "text/secrets.hpp"
#include "text/utf8.hpp"

namespace dotenv::eval {
namespace {

using Role = FileRequest::Role;
using host::kNativePaths;
using syntax::StatementKind;

// Only for a file that outweighs all before it: otherwise the store's tables would not fit anyway.
void ReserveTables(Store& store, const text::Survey& survey) {
  const std::size_t statements = syntax::ExpectedStatements(survey);
  if (statements <= store.definitions.size()) return;
  const std::size_t definitions = store.definitions.size() + statements;
  const std::size_t uses = store.uses.size() + syntax::ExpectedReferences(survey);
  store.memory->arena.ReserveTables(statements * sizeof(syntax::Statement) +
                                    syntax::ExpectedNodes(survey) * sizeof(syntax::Node) +
                                    definitions * sizeof(Definition) + uses * sizeof(UseRecord) +
                                    base::KeyIndex::BytesFor(definitions));
  store.uses.reserve(uses);
}

}  // namespace

std::optional<std::string> Collector::Absolute(std::string_view path, Site site) {
  auto absolute = host::Absolute(path);
  if (absolute) return std::move(*absolute);
  load_.log.Report({.kind = ErrorKind::kIo,
                    .message = text::Concat({"Cannot find ", path, ": ", absolute.error().reason}),
                    .hint = "give an absolute path"},
                   site);
  return std::nullopt;
}

bool Collector::CheckDirectory(const std::string& path, bool required) {
  const auto info = host::Stat(path);
  if (info && info->type == host::FileType::kDirectory) return true;
  load_.log.Report({.file = path,
                    .kind = required ? ErrorKind::kIo : ErrorKind::kWarning,
                    .message = text::Concat({"Cannot search ", path, ": ",
                                             info ? "it is not a directory" : info.error().reason}),
                    .hint = "check the path",
                    .fatal = required});
  return false;
}

std::vector<discover::Root> Collector::FindRoots(const std::filesystem::path& directory,
                                                 const std::vector<SearchRoot>& chosen) {
  std::vector<discover::Root> roots;
  for (const SearchRoot& root : chosen) {
    if (auto path = Absolute(host::ToUtf8(root.path)))
      roots.push_back({root.kind, std::move(*path)});
  }
  if (chosen.empty()) {
    const auto base = Absolute(host::ToUtf8(directory));
    if (!base) return {};
    CheckDirectory(*base, load_.options.require_files);
    roots = discover::DefaultRoots(*base, load_.options, load_.limits.parent_depth,
                                   *load_.store.environment, kNativePaths);
  }
  discover::DropRepeatedRoots(roots);
  return roots;
}

void Collector::AddLayers(const std::filesystem::path& directory,
                          const std::vector<SearchRoot>& chosen) {
  const std::vector<discover::Root> roots = FindRoots(directory, chosen);
  if (roots.empty()) return;
  const std::uint32_t base_owner = host::Stat(roots.front().path).value_or(host::FileInfo{}).owner;
  for (auto root = roots.rbegin(); root != roots.rend(); ++root) {
    const bool guarded = root->kind == RootKind::kParent && !load_.options.trust_parent_files;
    AddRoot(*root, guarded ? std::optional(base_owner) : std::nullopt);
  }
}

void Collector::AddRoot(const discover::Root& root, std::optional<std::uint32_t> trusted_owner) {
  for (const std::string& layer : discover::LayerNames(load_.options)) {
    host::Listing found;
    if (text::IsSecretFileName(layer)) {
      found = discover::FindSecretFiles(root.path);
      if (reader_.Observing()) {
        reader_.Observe(Observation::OfListing(Observation::Kind::kSecretNames, root.path, found));
      }
    }
    if (!found.complete) {
      load_.log.Trace(TraceKind::kSearchLimited, root.path,
                      root.path + " is unlistable or has over " +
                          std::to_string(discover::kMaxSearchedEntries) +
                          " entries; only the usual spellings of .env.secret were tried");
    }
    if (found.names.empty()) found.names.push_back(layer);
    for (const std::string& name : found.names) {
      AddRequested({.path = kNativePaths.Resolve(root.path, name), .trusted_owner = trusted_owner},
                   root.path, 0);
    }
  }
}

void Collector::AddFile(const std::filesystem::path& file) {
  const std::string path = host::ToUtf8(file);
  if (path == "-") return AddRequested({"<stdin>", Role::kStandardInput}, "", 0);
  if (auto absolute = Absolute(path)) AddRequested({std::move(*absolute), Role::kNamed}, "", 0);
}

void Collector::AddText(std::string_view content, const std::filesystem::path& source_file) {
  auto path = source_file.empty() ? "<string>" : Absolute(host::ToUtf8(source_file));
  if (!path) return;
  if (content.size() > load_.limits.max_file_size) {
    load_.log.Trace(TraceKind::kIgnored, *path);
    return load_.log.Report(DescribeReadFailure(*path, {host::Fault::kTooLarge}, load_.limits));
  }
  load_.log.Trace(TraceKind::kLoaded, *path);
  auto source = load_.NewSource(std::move(*path));
  source->is_file = !source_file.empty();
  source->secret = text::IsSecretFileName(kNativePaths.FileName(source->path));
  AddStatements(AddSource(std::move(source), std::string(content), false), 0);
}

void Collector::AddRequested(const FileRequest& request, std::string_view root, std::size_t depth) {
  auto content = reader_.Read(request);
  if (!content) return;
  auto source = load_.NewSource(request.path);
  source->is_file = request.role != Role::kStandardInput;
  source->root = root;
  if (request.site.source != kNoId) {
    source->includer = load_.store.sources[request.site.source];
    source->include_offset = request.site.offset;
  }
  source->secret = content->secret || (source->includer && source->includer->secret);

  reader_.Enter(content->id, request.path);
  AddStatements(AddSource(std::move(source), std::move(content->bytes), content->repeated), depth);
  reader_.Leave();
}

std::uint32_t Collector::AddSource(std::shared_ptr<Source> source, std::string bytes,
                                   bool repeated) {
  source->text = std::move(bytes);
  const text::Survey survey =
      syntax::PrepareText(source->text, load_.options.encoding, load_.rules);
  ReserveTables(load_.store, survey);
  source->document = syntax::Parse(source->text, survey, load_.rules,
                                   load_.ParseOptionsFor(*source), load_.memory->arena);
  const auto id = static_cast<std::uint32_t>(load_.store.sources.size());
  load_.store.sources.push_back(std::move(source));
  if (!repeated) load_.ReportSyntax(id);
  return id;
}

void Collector::AddStatements(std::uint32_t source_id, std::size_t depth) {
  const auto& statements = load_.store.sources[source_id]->document.statements;
  auto& definitions = load_.store.definitions;
  if (const std::size_t needed = definitions.size() + statements.size();
      needed > definitions.capacity()) {
    definitions.reserve(std::max(needed, definitions.size() * 3 / 2));
  }
  for (const syntax::Statement& statement : statements) {
    if (statement.kind == StatementKind::kInclude ||
        statement.kind == StatementKind::kIncludeIfExists) {
      Include(source_id, statement, depth + 1);
    } else {
      Definition& definition = definitions.emplace_back();
      definition.statement = &statement;
      definition.source = source_id;
    }
  }
}

void Collector::Include(std::uint32_t source_id, const syntax::Statement& directive,
                        std::size_t depth) {
  const Source& source = *load_.store.sources[source_id];
  const Site site{source_id, directive.begin};
  if (reader_.Exhausted()) return;
  if (depth > load_.limits.max_include_depth) {
    return load_.log.Report(
        base::LimitError("Includes are nested deeper than",
                         std::to_string(load_.limits.max_include_depth), "max_include_depth",
                         "include the files from one place"),
        site);
  }
  auto path = source.is_file
                  ? kNativePaths.Resolve(kNativePaths.Parent(source.path), directive.literal)
                  : Absolute(directive.literal, site);
  if (!path) return;
  const Role role =
      directive.kind == StatementKind::kInclude ? Role::kInclude : Role::kOptionalInclude;
  AddRequested({.path = std::move(*path), .role = role, .site = site}, source.root, depth);
}

void Collector::AddKeyDirectory(const KeyDirectory& directory) {
  const auto path = Absolute(host::ToUtf8(directory.path));
  if (!path) return;
  load_.log.Trace(TraceKind::kConsidered, *path);
  const KeyListing keys = KeyListing::Of(*path);
  reader_.Pin(*path, keys.generation);
  if (reader_.Observing()) {
    reader_.Observe(Observation::OfListing(Observation::Kind::kKeyDirectory, *path,
                                           keys.listing.value_or(host::Listing{}),
                                           keys.generation));
  }
  if (!keys.listing || !keys.listing->complete) {
    const bool missing = !keys.listing && keys.listing.error().fault == host::Fault::kMissing;
    load_.log.Trace(missing ? TraceKind::kMissing : TraceKind::kIgnored, *path);
    return load_.log.Report(
        {.file = *path,
         .kind = ErrorKind::kIo,
         .message =
             text::Concat({"Cannot list key directory ", *path, ": ",
                           keys.listing ? "it has too many entries" : keys.listing.error().reason}),
         .hint = "check that the volume is mounted there, and that this user may read it"});
  }
  for (const std::string& name : keys.listing->names) {
    const FileRequest request{kNativePaths.Resolve(*path, name), Role::kKey,
                              kNativePaths.Resolve(keys.directory, name)};
    if (auto content = reader_.Read(request)) {
      AddKey(request.path, name, std::move(content->bytes), directory.secret);
    }
  }
}

void Collector::AddKey(const std::string& path, std::string_view key, std::string content,
                       bool secret) {
  auto source = load_.NewSource(path);
  source->secret = secret;
  source->mounted = true;
  source->root = kNativePaths.Parent(path);
  source->text = std::move(content);
  const std::string_view value = text::WithoutFinalNewline(source->text);
  source->document.statements.push_back({.key = load_.memory->arena.Copy(key),
                                         .literal = value,
                                         .value_end = static_cast<std::uint32_t>(value.size())});
  const auto id = static_cast<std::uint32_t>(load_.store.sources.size());
  load_.store.sources.push_back(std::move(source));
  if (value.starts_with(text::kByteOrderMark) || value.starts_with("\xFF\xFE")) {
    load_.log.Report({.kind = ErrorKind::kWarning,
                      .message = "The file's byte-order mark is part of " + std::string(key),
                      .hint = "save it as UTF-8 without a mark",
                      .fatal = false},
                     {id, 0});
  }
  AddStatements(id, 0);
}

}  // namespace dotenv::eval
