#include "eval/indirection.hpp"

#include "host/path.hpp"
#include "secrecy/names.hpp"
#include "secrecy/shapes.hpp"
#include "sources/standalone_file.hpp"
#include "store/key_names.hpp"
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

bool IsEmpty(const Candidate& candidate) {
  return candidate.value != nullptr && candidate.value->empty();
}

bool IsIn(State state, const Candidate& candidate) {
  return candidate.definition != nullptr && candidate.definition->state == state;
}

}  // namespace

Indirection::Indirection(sources::SourceCollector& collector, Evaluator& evaluator)
    : collector_(collector),
      load_(collector.CurrentLoad()),
      store_(load_.store),
      evaluator_(evaluator) {
  for (const std::string& key : store_.policy.file_keys)
    file_keys_.push_back({key, load_.memory->arena.Copy(store::FileKeyOf(key))});
  if (file_keys_.empty()) return;
  for (const Definition& each : store_.NewDefinitions()) {
    if (store_.LayerOf(each) > Layer::kFiles) break;
    for (const std::string_view key : {each.Key(), KeyOfFileKey(store_, each.Key())}) {
      const std::uint32_t place = store_.policy.file_key_index.Find(key);
      if (place != kNoId) file_keys_[place].last_line = store_.IdOf(each);
    }
  }
}

std::uint32_t Indirection::Resolve(std::string_view name, std::uint32_t from) {
  const std::uint32_t place = store_.policy.file_key_index.Find(name);
  if (place == kNoId) return kNoId;
  FileKey& file_key = file_keys_[place];
  const Pointer pointer = PointerOf(file_key);
  const bool may_change =
      file_key.last_line != kNoId && from <= file_key.last_line &&
      !pointer.rank.Beats(RankOf(store_, store_.definitions[file_key.last_line]));
  if (!pointer.Exists() || may_change) return kNoId;
  if (file_key.content != kNoId) return file_key.content;
  const Candidate direct = Lookup(store_, name);
  const bool in_one_layer = direct.Exists() && AreInOneLayer(store_, direct, pointer);
  if (direct.Exists() && !in_one_layer && direct.rank.Beats(pointer.rank)) return kNoId;

  if (IsIn(State::kPending, pointer)) return pointer.id;
  // That is an error only if the path does not turn out empty.
  if (IsIn(State::kActive, pointer)) file_key.is_circular = true;
  // As in Docker's images, an empty value counts as none.
  if (IsIn(State::kActive, pointer) || IsEmpty(pointer)) return kNoId;
  if (in_one_layer && (IsIn(State::kPending, direct) || IsIn(State::kActive, direct)))
    return store_.IdOf(*direct.definition);
  return file_key.content = Define(file_key, pointer, in_one_layer && !IsEmpty(direct));
}

void Indirection::SettleAll() {
  for (const FileKey& file_key : file_keys_) {
    // A key may be listed twice.
    if (store_.policy.file_key_index.Find(file_key.key) != &file_key - file_keys_.data()) continue;
    std::uint32_t id = Resolve(file_key.key);
    for (; id != kNoId && id != file_key.content; id = Resolve(file_key.key))
      evaluator_.Evaluate(id);
    if (id != kNoId) {
      store_.Bind(id);
    } else if (const Candidate direct = Lookup(store_, file_key.key);
               !direct.IsVariable() && store_.IsNew(*direct.definition)) {
      NoteLoser(file_key, *direct.definition);
    }
  }
}

Indirection::Pointer Indirection::PointerOf(const FileKey& file_key) const {
  const Candidate found = Lookup(store_, file_key.pointer_name);
  if (found.IsVariable()) return {found, kNoId, {}};
  const Definition& definition = *found.definition;
  return {found, store_.IdOf(definition), {definition.source, definition.statement->value_begin}};
}

// If the file is not read, the key still gets a definition, which fails. A lower layer's value must
// not stand in for the file's.
std::uint32_t Indirection::Define(const FileKey& file_key, const Pointer& pointer, bool conflicts) {
  // A copy, because a later load may discard the definition that stands for the variable.
  const std::string_view path =
      load_.memory->arena.Copy(pointer.value != nullptr ? *pointer.value : "");
  const bool was_read = Read(file_key, pointer, conflicts);
  if (!was_read) {
    collector_.AddValue(Layer::kIndirect, {.key = std::string(file_key.key),
                                           .origin = Concat({"<", file_key.pointer_name, ">"})});
  }
  Definition& content = store_.definitions.back();
  content.first_use = static_cast<std::uint32_t>(store_.uses.size());
  content.use_count = 1;
  store_.uses.push_back(pointer.id != kNoId ? UseRecord{.name = file_key.pointer_name,
                                                        .definition = pointer.id,
                                                        .kind = UseKind::kFile}
                                            : UseRecord{.name = file_key.pointer_name,
                                                        .value = path,
                                                        .kind = UseKind::kEnvironment,
                                                        .is_ciphertext = pointer.IsCiphertext()});
  if (was_read) {
    // A pipe that an earlier load has drained still stands for what it gave then.
    const std::string& file = store_.SourceOf(content).path;
    const Definition* earlier =
        content.statement->literal.empty() ? EarlierContent(file_key.key) : nullptr;
    const bool is_drained = earlier != nullptr && store_.SourceOf(*earlier).path == file &&
                            sources::IsReadOnce(host::FromUtf8(file));
    evaluator_.Accept(content, is_drained ? load_.memory->arena.Copy(earlier->value)
                                          : content.statement->literal);
  } else {
    content.state = State::kFailed;
    load_.log.TraceFailed(content);
  }
  return store_.IdOf(content);
}

// Adds the file's content as the store's last definition, or reports why it cannot.
bool Indirection::Read(const FileKey& file_key, const Pointer& pointer, bool conflicts) {
  const std::string_view key = file_key.key;
  const auto fail = [&](Error error, std::string_view about) {
    error.key = about;
    load_.log.Report(std::move(error), pointer.site);
    return false;
  };
  if (pointer.IsCiphertext())
    return fail(store::EncryptedVariableError(file_key.pointer_name), key);
  if (pointer.value == nullptr) return false;  // its own failure has been reported
  if (conflicts) {
    return fail({.message = Concat({key, " and ", file_key.pointer_name, " are both set in ",
                                    pointer.id == kNoId ? "the environment" : "this layer"}),
                 .hint = "remove one of the two"},
                key);
  }
  if (file_key.is_circular) {
    return fail({.kind = ErrorKind::kCycle,
                 .message = Concat({"The path of a secret's file needs ", key,
                                    ", which comes from ", file_key.pointer_name}),
                 .hint = "build that path from keys that are not secret"},
                key);
  }

  const std::string_view written = *pointer.value;
  const auto path = LocateFile(collector_, written, pointer.site);
  if (!path) return false;
  const bool is_name = written.find('\0') == text::kNpos;
  if (is_name && !MayBeTheSecret(written, *path)) {
    return collector_.AddValueFile({.path = *path,
                                    .role = sources::FileRequest::Role::kNamedByKey,
                                    .site = pointer.site,
                                    .named_by = file_key.pointer_name},
                                   {.secret = true, .layer = Layer::kIndirect}, key);
  }
  if (is_name) load_.context.DependOn(*path);
  store_.history.secrecy.Declare(file_key.pointer_name);
  const auto info = host::Stat(*path);
  const bool is_denied = !info && info.error().fault == host::Fault::kDenied;
  return fail(
      {.kind = ErrorKind::kIo,
       .message = Concat({"The file that ", file_key.pointer_name,
                          is_denied ? " names is in a directory that this user may not search"
                                    : " names was not found"}),
       .hint = Concat({"check the path; the value itself belongs in ", key})},
      file_key.pointer_name);
}

// The highest definition of the key that an earlier load made from a file, or null.
const Definition* Indirection::EarlierContent(std::string_view key) const {
  std::uint32_t id = store_.index.Find(key);
  while (id != kNoId && store_.LayerOf(store_.definitions[id]) != Layer::kIndirect)
    id = store_.definitions[id].previous;
  return id != kNoId ? &store_.definitions[id] : nullptr;
}

void Indirection::NoteLoser(const FileKey& file_key, const Definition& winner) {
  const Pointer pointer = PointerOf(file_key);
  if (!pointer.Exists() || IsEmpty(pointer)) return;
  const Site site{winner.source, winner.statement->value_begin};
  if (pointer.IsCiphertext() && store_.environment.ComesFirst() &&
      store_.LayerOf(winner) <= Layer::kEnvironment)
    load_.log.Report(store::IgnoredCiphertextWarning(file_key.pointer_name), site);
  if (pointer.id == kNoId) load_.log.TraceIgnoredVariable(file_key.pointer_name, winner);
  if (!store_.RefersToItself(winner) || EarlierContent(file_key.key) != nullptr) return;
  load_.log.Report(
      {.kind = ErrorKind::kWarning,
       .message = Concat({winner.Key(), " refers to itself, but that does not read the file that ",
                          file_key.pointer_name, " names"}),
       .hint = Concat({"remove this line, or set ", file_key.pointer_name, " in a higher layer"}),
       .fatal = false},
      site);
}

}  // namespace dotenv::eval
