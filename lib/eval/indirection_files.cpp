// Reads the file that a `KEY_FILE` names.

#include <algorithm>

#include "eval/indirection.hpp"
#include "host/path.hpp"
#include "secrecy/names.hpp"
#include "secrecy/shapes.hpp"
#include "sources/standalone_file.hpp"
#include "text/chars.hpp"

namespace dotenv::eval {
namespace {

using host::kNativePaths;
using store::Candidate;
using text::Concat;

std::optional<std::string> LocateFile(sources::SourceCollector& collector, std::string_view path,
                                      Site site) {
  const Store& store = collector.CurrentLoad().store;
  const std::string_view home = host::HomeDirectory(store.environment.Raw());
  if (kNativePaths.StartsAtHome(path) && !home.empty())
    return collector.Resolve(home, Concat({".", path.substr(1)}));
  const std::string_view directory =
      site.source != kNoId ? store.sources[site.source]->Directory() : "";
  return directory.empty() ? collector.Absolute(path, site) : collector.Resolve(directory, path);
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

bool IsSecretSource(const Store& store, const std::string& path) {
  if (secrecy::IsSecretFileName(kNativePaths.FileName(path))) return true;
  return std::any_of(store.sources.begin(), store.sources.end(), [&](const auto& source) {
    return source->secret && source->is_file && host::IsSameFile(source->path, path);
  });
}

bool IsIn(State state, const Candidate& candidate) {
  return candidate.definition != nullptr && candidate.definition->state == state;
}

}  // namespace

// The definition with the content of the key's file, which may have failed, or one that must be
// evaluated first. It is `kNoId` unless `KEY_FILE` wins, and also while a line after `from` may
// still change the winner, because the file of a `KEY_FILE` that loses need not exist.
std::uint32_t Indirection::ResolveFile(const store::NamedKey& key, std::uint32_t from) {
  if (key.file_names.empty()) return kNoId;
  Progress& progress = ProgressOf(key);
  const Named pointer = Highest(key.file_names);
  const bool may_change =
      progress.last_line != kNoId && from <= progress.last_line &&
      !pointer.rank.Beats(RankOf(store_, store_.definitions[progress.last_line]));
  if (!pointer.Exists() || may_change) return kNoId;
  if (progress.content != kNoId) return progress.content;
  const Named direct = Highest(key.names);
  const bool in_one_layer = direct.Exists() && AreInOneLayer(store_, direct, pointer);
  if (direct.Exists() && !in_one_layer && direct.rank.Beats(pointer.rank)) return kNoId;

  if (IsIn(State::kPending, pointer)) return pointer.id;
  // That is an error only if the path does not turn out empty.
  if (IsIn(State::kActive, pointer)) progress.is_circular = true;
  // As in Docker's images, an empty value counts as none.
  if (IsIn(State::kActive, pointer) || pointer.IsEmpty()) return kNoId;
  if (in_one_layer && (IsIn(State::kPending, direct) || IsIn(State::kActive, direct)))
    return store_.IdOf(*direct.definition);
  return progress.content =
             DefineFromFile(key, pointer, in_one_layer && !direct.IsEmpty() ? direct.name : "");
}

// If the file is not read, the key still gets a definition, which fails. A lower layer's value must
// not stand in for the file's.
std::uint32_t Indirection::DefineFromFile(const store::NamedKey& key, const Named& pointer,
                                          std::string_view rival) {
  // A copy, because adding a definition may move the one that the pointer's value is in.
  const std::string_view path = pointer.value != nullptr ? *pointer.value : "";
  Named used = pointer;
  used.value = &path;
  const bool was_read = ReadFile(key, pointer, rival);
  if (!was_read) {
    collector_.AddValue(Layer::kIndirect, {.key = std::string(key.Key()),
                                           .origin = Concat({"<", pointer.name, ">"})});
  }
  Definition& content = AddUse(store_.definitions.back(), used);
  if (was_read) {
    // A pipe that an earlier load has drained still stands for what it gave then.
    const std::string& file = store_.SourceOf(content).path;
    const Definition* earlier =
        content.statement->literal.empty() ? EarlierContent(key.Key()) : nullptr;
    const bool is_drained = earlier != nullptr && store_.SourceOf(*earlier).path == file &&
                            sources::IsReadOnce(host::FromUtf8(file));
    evaluator_.Accept(content, is_drained ? load_.memory->arena.Copy(earlier->value)
                                          : content.statement->literal);
  } else {
    content.state = StateAfter(pointer);
    load_.log.TraceFailed(content);
  }
  return store_.IdOf(content);
}

// Adds the file's content as the store's last definition, or reports why it cannot. `rival` is a
// name that has a value in the pointer's layer, or is empty.
bool Indirection::ReadFile(const store::NamedKey& named, const Named& pointer,
                           std::string_view rival) {
  const std::string_view key = named.Key();
  const auto fail = [&](Error error, std::string_view about) {
    error.key = about;
    load_.log.Report(std::move(error), pointer.site);
    return false;
  };
  if (pointer.IsCiphertext()) return fail(store::EncryptedVariableError(pointer.name), key);
  if (pointer.value == nullptr) return false;  // its own failure has been reported
  if (!rival.empty()) {
    return fail({.message = Concat({rival, " and ", pointer.name, " are both set in ",
                                    pointer.id == kNoId ? "the environment" : "this layer"}),
                 .hint = std::string(kHintAtRivalNames)},
                key);
  }
  if (ProgressOf(named).is_circular) {
    return fail({.kind = ErrorKind::kCycle,
                 .message = Concat({"The path of a secret's file needs ", key,
                                    ", which comes from ", pointer.name}),
                 .hint = "build that path from keys that are not secret"},
                key);
  }

  const std::string_view written = *pointer.value;
  const auto path = LocateFile(collector_, written, pointer.site);
  if (!path) return false;
  const bool is_name = written.find('\0') == text::kNpos;
  if (is_name && !(named.has_secret_file && MayBeTheSecret(written, *path))) {
    return collector_.AddValueFile(
        {.path = *path,
         .role = sources::FileRequest::Role::kNamedByKey,
         .site = pointer.site,
         .named_by = pointer.name},
        {.secret = named.has_secret_file || IsSecretSource(store_, *path),
         .layer = Layer::kIndirect},
        key);
  }
  if (is_name) load_.context.DependOn(*path);
  store_.history.secrecy.Declare(pointer.name);
  const auto info = host::Stat(*path);
  const bool is_denied = !info && info.error().fault == host::Fault::kDenied;
  return fail(
      {.kind = ErrorKind::kIo,
       .message = Concat({"The file that ", pointer.name,
                          is_denied ? " names is in a directory that this user may not search"
                                    : " names was not found"}),
       .hint = Concat({"check the path; the value itself belongs in ", key})},
      pointer.name);
}

// The highest definition of the key that an earlier load made from a file, or null.
const Definition* Indirection::EarlierContent(std::string_view key) const {
  std::uint32_t id = store_.index.Find(key);
  while (id != kNoId && store_.LayerOf(store_.definitions[id]) != Layer::kIndirect)
    id = store_.definitions[id].previous;
  return id != kNoId ? &store_.definitions[id] : nullptr;
}

void Indirection::WarnOfUnreadFile(const store::NamedKey& key, const Definition& winner) {
  if (key.file_names.empty()) return;
  const Named pointer = Highest(key.file_names);
  if (!pointer.Exists() || pointer.IsEmpty() || !store_.RefersToItself(winner) ||
      EarlierContent(key.Key()) != nullptr)
    return;
  load_.log.Report(
      {.kind = ErrorKind::kWarning,
       .message = Concat({winner.Key(), " refers to itself, but that does not read the file that ",
                          pointer.name, " names"}),
       .hint = Concat({"remove this line, or set ", pointer.name, " in a higher layer"}),
       .fatal = false},
      {winner.source, winner.statement->value_begin});
}

}  // namespace dotenv::eval
