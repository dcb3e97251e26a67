#include "eval/file_indirection.hpp"

#include "host/path.hpp"
#include "secrecy/names.hpp"
#include "secrecy/shapes.hpp"
#include "store/file_keys.hpp"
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
  if (site.source != kNoId && store.sources[site.source]->is_file)
    return collector.Resolve(kNativePaths.Parent(store.sources[site.source]->path), path);
  return collector.Absolute(path, site);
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

FileIndirection::FileIndirection(sources::SourceCollector& collector, Evaluator& evaluator)
    : collector_(collector),
      load_(collector.CurrentLoad()),
      store_(load_.store),
      evaluator_(evaluator) {
  for (const std::string& key : store_.policy.file_keys)
    pointer_names_.push_back(load_.memory->arena.Copy(store::FileKeyOf(key)));
}

std::uint32_t FileIndirection::Resolve(std::string_view key, const Visible& visible,
                                       store::Rank floor) {
  key = store_.policy.file_keys[store_.policy.file_key_index.Find(key)];
  const Pointer pointer = PointerOf(key, visible);
  if (!pointer.Exists() || floor.Beats(pointer.rank)) return kNoId;
  const Candidate direct = Lookup(store_, key, visible(key), store_.environment);
  const bool in_one_layer = direct.Exists() && AreInOneLayer(store_, direct, pointer);
  if (direct.Exists() && !in_one_layer && direct.rank.Beats(pointer.rank)) return kNoId;

  if (IsIn(State::kPending, pointer)) return pointer.id;
  // That is an error only if the path does not turn out empty.
  if (IsIn(State::kActive, pointer)) circular_.insert(pointer.id);
  // As in Docker's images, an empty value counts as none.
  if (IsIn(State::kActive, pointer) || IsEmpty(pointer)) return kNoId;
  if (in_one_layer && (IsIn(State::kPending, direct) || IsIn(State::kActive, direct)))
    return store_.IdOf(*direct.definition);

  const bool conflicts = in_one_layer && !IsEmpty(direct);
  const auto [content, is_new] = contents_.try_emplace({pointer.name, pointer.id, conflicts});
  if (is_new) content->second = Define(key, pointer, conflicts);
  return content->second;
}

void FileIndirection::SettleAll() {
  const Visible winner = [this](std::string_view name) { return store_.index.Find(name); };
  for (const std::string& key : store_.policy.file_keys) {
    if (store_.policy.file_key_index.Find(key) != &key - store_.policy.file_keys.data()) continue;
    std::uint32_t id = Resolve(key, winner);
    for (; id != kNoId && store_.definitions[id].state == State::kPending;
         id = Resolve(key, winner))
      evaluator_.Evaluate(id);
    if (id != kNoId) {
      store_.Bind(id);
    } else if (const Candidate direct = Lookup(store_, key);
               !direct.IsVariable() && store_.IsNew(*direct.definition)) {
      const Pointer pointer = PointerOf(key, winner);
      if (pointer.Exists() && !IsEmpty(pointer)) NoteLoser(pointer, *direct.definition);
    }
  }
}

void FileIndirection::Finish() {
  for (const auto& [pointer, id] : contents_) {
    Definition& content = store_.definitions[id];
    if (store_.Winner(content.Key()) != &content) content.state = State::kDropped;
  }
}

FileIndirection::Pointer FileIndirection::PointerOf(std::string_view key,
                                                    const Visible& visible) const {
  const std::string_view name = pointer_names_[store_.policy.file_key_index.Find(key)];
  const Candidate found = Lookup(store_, name, visible(name), store_.environment);
  if (found.IsVariable()) return {found, name, kNoId, {}};
  const Definition& definition = *found.definition;
  return {
      found, name, store_.IdOf(definition), {definition.source, definition.statement->value_begin}};
}

// If the file is not read, the key still gets a definition, which fails. A lower layer's value must
// not stand in for the file's.
std::uint32_t FileIndirection::Define(std::string_view key, const Pointer& pointer,
                                      bool conflicts) {
  // Reading adds a definition, and so may move the pointer's.
  const std::string_view path = pointer.value != nullptr ? *pointer.value : "";
  const bool was_read = Read(key, pointer, conflicts);
  if (!was_read) {
    collector_.AddValue(
        {.path = Concat({"<", pointer.name, ">"}), .is_file = false, .layer = Layer::kIndirect},
        key, "");
  }
  Definition& content = store_.definitions.back();
  content.first_use = static_cast<std::uint32_t>(store_.uses.size());
  content.use_count = 1;
  store_.uses.push_back(
      pointer.id != kNoId
          ? UseRecord{.name = pointer.name, .definition = pointer.id, .kind = UseKind::kFile}
          : UseRecord{.name = pointer.name,
                      .value = path,
                      .kind = UseKind::kEnvironment,
                      .is_ciphertext = pointer.IsCiphertext()});
  if (was_read) {
    evaluator_.Accept(content, content.statement->literal);
  } else {
    content.state = State::kFailed;
    load_.log.TraceFailed(content);
  }
  return store_.IdOf(content);
}

// Adds the file's content as the store's last definition, or reports why it cannot.
bool FileIndirection::Read(std::string_view key, const Pointer& pointer, bool conflicts) {
  const auto fail = [&](Error error, std::string_view about) {
    error.key = about;
    load_.log.Report(std::move(error), pointer.site);
    return false;
  };
  if (pointer.IsCiphertext()) return fail(store::EncryptedVariableError(pointer.name), key);
  if (pointer.value == nullptr) return false;  // its own failure has been reported
  if (conflicts) {
    return fail({.message = Concat({key, " and ", pointer.name, " are both set in ",
                                    pointer.id == kNoId ? "the environment" : "this layer"}),
                 .hint = "remove one of the two"},
                key);
  }
  if (circular_.contains(pointer.id)) {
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
  if (is_name && !MayBeTheSecret(written, *path)) {
    return collector_.AddValueFile({.path = *path,
                                    .role = sources::FileRequest::Role::kNamedByKey,
                                    .site = pointer.site,
                                    .named_by = pointer.name},
                                   {.secret = true, .layer = Layer::kIndirect}, key);
  }
  if (is_name) load_.context.DependOn(*path);
  store_.history.secrecy.Declare(pointer.name);
  return fail({.kind = ErrorKind::kIo,
               .message = Concat({"The file that ", pointer.name, " names was not found"}),
               .hint = Concat({"check the path; the value itself belongs in ", key})},
              pointer.name);
}

void FileIndirection::NoteLoser(const Pointer& pointer, const Definition& winner) {
  const Site site{winner.source, winner.statement->value_begin};
  if (pointer.IsCiphertext() && store_.environment.ComesFirst() &&
      store_.LayerOf(winner) < Layer::kOverrides)
    load_.log.Report(store::IgnoredCiphertextWarning(pointer.name), site);
  if (pointer.id == kNoId) load_.log.TraceIgnoredVariable(pointer.name, winner);
  if (!store_.RefersToItself(winner)) return;
  load_.log.Report(
      {.kind = ErrorKind::kWarning,
       .message = Concat({winner.Key(), " refers to itself, but that does not read the file that ",
                          pointer.name, " names"}),
       .hint = Concat({"remove this line, or set ", pointer.name, " in a higher layer"}),
       .fatal = false},
      site);
}

}  // namespace dotenv::eval
