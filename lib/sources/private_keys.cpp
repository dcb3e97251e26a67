#include "sources/private_keys.hpp"

#include <algorithm>

#include "base/wipe.hpp"
#include "host/directory.hpp"
#include "secrecy/key_pairs.hpp"
#include "sources/roots.hpp"
#include "text/encoding.hpp"
#include "text/utf8.hpp"

namespace dotenv::sources {
namespace {

using host::kNativePaths;

std::string WhyUnread(const host::Failure& failure) {
  if (failure.fault == host::Fault::kMissing) return "not found";
  if (failure.fault == host::Fault::kTooLarge) return "larger than max_file_size";
  return failure.fault == host::Fault::kTimedOut ? "not written within fifo_timeout"
                                                 : failure.reason;
}

// PowerShell's redirection writes UTF-16. A key is ASCII, so it can be had without a copy.
void NarrowInPlace(std::string& bytes) {
  if (text::DetectEncoding(bytes, Encoding::kAuto) == Encoding::kUtf8) return;
  const auto end = std::remove_if(bytes.begin(), bytes.end(),
                                  [](char c) { return c == '\0' || !text::IsAscii(c); });
  std::fill(end, bytes.end(), '\n');
}

// A relative path starts at `directory`, or if that is empty, at the working directory.
std::string LocateKeyFile(std::string_view path, std::string_view directory,
                          const host::Environment& variables) {
  const std::string_view home = host::HomeDirectory(variables);
  if (kNativePaths.StartsAtHome(path) && !home.empty())
    return host::kFilePaths.Resolve(home, text::Concat({".", path.substr(1)}));
  return directory.empty() ? host::Absolute(path).value_or(std::string(path))
                           : host::kFilePaths.Resolve(directory, path);
}

// The key file at the top of the file's repository, or an empty string.
std::string KeyFileOfRepository(std::string_view file, const Limits& limits) {
  const auto parents =
      ParentsInRepository(std::string(kNativePaths.Parent(file)), host::kValuePaths);
  if (!parents || parents->empty() || std::ssize(*parents) > limits.parent_depth) return "";
  return kNativePaths.Resolve(parents->back(), secrecy::kKeyFileName);
}

bool IsMountedKeyFile(const store::Store& store, const store::Definition& definition) {
  return store.LayerOf(definition) == store::Layer::kKeyDirectory &&
         secrecy::IsKeyFileName(definition.Key());
}

// What a definition says of private keys, if it says anything and its value is known.
std::optional<KeyOfLayer> KeyGivenBy(const store::Store& store,
                                     const store::Definition& definition) {
  if (definition.state != store::State::kDone && !definition.statement->IsLiteral())
    return std::nullopt;
  const std::string_view value = store.ValueOrText(definition);
  const store::Source& source = store.SourceOf(definition);
  if (secrecy::NamesKeyFile(definition.Key(), value))
    return KeyOfLayer{LocateKeyFile(value, source.Directory(), store.environment.Raw())};
  if (value.empty() ||
      (!secrecy::HoldsDecryptionKey(definition.Key()) && !IsMountedKeyFile(store, definition)))
    return std::nullopt;
  KeyOfLayer key{text::Concat({text::Abbreviate(definition.Key()), " of ", source.path}),
                 std::string(value)};
  NarrowInPlace(*key.text);
  return key;
}

LoadContext::KeyOrigin OriginOfKey(const store::Store& store, const store::Definition& definition) {
  return {store.SourceOf(definition).path, std::string(definition.Key()),
          definition.statement->begin};
}

// Those that the variables and the layers name, whether they were read or not.
void AddNamedKeyFiles(const store::Store& store, std::set<std::string>& files) {
  for (const auto& [name, value] : store.environment.Raw().Variables()) {
    if (secrecy::NamesKeyFile(name, value))
      files.insert(LocateKeyFile(value, "", store.environment.Raw()));
  }
  for (const store::Definition& definition : store.definitions) {
    if (const auto key = KeyGivenBy(store, definition); key && !key->text) files.insert(key->name);
  }
}

}  // namespace

PrivateKeys::~PrivateKeys() {
  for (auto& [path, text] : files_) {
    if (text) base::Wipe(*text);
  }
}

tl::expected<std::string_view, std::string> PrivateKeys::ReadFile(const std::string& written) {
  const auto [known, is_unread] = files_.try_emplace(host::Absolute(written).value_or(written));
  if (is_unread) known->second = ReadAnew(known->first);
  if (!known->second) return tl::make_unexpected(known->second.error());
  return std::string_view(*known->second);
}

PrivateKeys::KeyText PrivateKeys::ReadAnew(const std::string& path) {
  if (context_.Spares(path)) return "";
  context_.links.Pin(path);
  Dependency& dependency = context_.DependOn(path);
  auto file = host::InputFile::Open(path);
  if (!file) {
    if (const auto info = host::Stat(path)) dependency.info = *info;
    return tl::make_unexpected(WhyUnread(file.error()));
  }
  auto bytes = context_.ReadAll(*file);
  dependency.info = file->Info();
  if (!bytes) return tl::make_unexpected(WhyUnread(bytes.error()));
  dependency.digest = Digest(*bytes);
  // A pod that is not root can read a mounted secret only because others can too.
  if (!bytes->empty() && !file->IsPrivate() && !file->IsOnReadOnlyMount()) {
    warnings.push_back(
        {.file = path,
         .kind = ErrorKind::kWarning,
         .message = "The key file " + path + " is open to others",
         .hint = "run " + file->CommandToMakePrivate() + " on it, or mount it read-only",
         .fatal = false});
  }
  NarrowInPlace(*bytes);
  return std::move(*bytes);
}

std::vector<PrivateKeys::Place> PrivateKeys::FurtherPlaces(std::string_view file) {
  std::vector<Place> places;
  for (const std::filesystem::path& named : named_files_) {
    const std::string path = host::ToUtf8(named);
    places.push_back(secrecy::IsKeyRatherThanPath(path) && !host::Stat(path)
                         ? Place{"a key that was given in place of a key file's path", ""}
                         : Place{host::Absolute(path).value_or(path)});
  }
  const host::Environment& variables = context_.environment.Raw();
  for (const auto& [name, value] : variables.Variables()) {
    if (secrecy::IsPrivateKeyName(name) && secrecy::NamesKeyFile(name, value))
      places.push_back({LocateKeyFile(value, "", variables)});
  }
  if (!file.empty()) {
    const std::string target = host::FinalTarget(std::string(file)).value_or("");
    for (std::string path :
         {secrecy::KeyFileBeside(target), KeyFileOfRepository(file, context_.limits)}) {
      if (!target.empty() && !path.empty()) places.push_back({std::move(path)});
    }
  }
  for (const auto& [origin, key] : context_.keys_of_layers) places.push_back({key.name, key.text});
  return places;
}

void PrivateKeys::Withhold(store::Store& store, store::Log& log) const {
  std::set<std::string>& key_files = store.history.private_key_files;
  for (const auto& [path, text] : files_) key_files.insert(path);
  for (const std::filesystem::path& named : named_files_)
    key_files.insert(host::Absolute(host::ToUtf8(named)).value_or(""));
  if (context_.keys_of_layers.empty() && !store.history.has_key_directory) return;

  AddNamedKeyFiles(store, key_files);
  for (std::size_t id = store.first_new_definition; id < store.definitions.size(); ++id) {
    store::Definition& definition = store.definitions[id];
    const std::string& path = store.SourceOf(definition).path;
    const auto is_its_file = [&](const std::string& each) { return host::IsSameFile(each, path); };
    const bool is_key_file = IsMountedKeyFile(store, definition) ||
                             (store.LayerOf(definition) == store::Layer::kKeyDirectory &&
                              std::any_of(key_files.begin(), key_files.end(), is_its_file));
    const auto was_offered = [&] {
      const auto key = context_.keys_of_layers.find(OriginOfKey(store, definition));
      return key != context_.keys_of_layers.end() && key->second.text;
    };
    if (!is_key_file && !(secrecy::HoldsDecryptionKey(definition.Key()) && was_offered())) continue;
    if (definition.state != store::State::kDone) continue;
    definition.state = store::State::kUnset;
    store.history.secrecy.Declare(definition.Key());
    log.Trace(TraceKind::kIgnored, path,
              text::Concat({text::Abbreviate(definition.Key()), " of ", path,
                            " is a private key, and no value"}),
              definition.Key());
  }
}

bool NoteKeysOfLayers(const store::Store& store, LoadContext& context) {
  const std::size_t known = context.keys_of_layers.size();
  for (const store::Definition& definition : store.NewDefinitions()) {
    auto key = KeyGivenBy(store, definition);
    if (!key || store.LayerOf(definition) == store::Layer::kEnvironment) continue;
    context.keys_of_layers.try_emplace(OriginOfKey(store, definition), std::move(*key));
  }
  return context.keys_of_layers.size() > known;
}

std::set<std::string> PrivateKeysWithinReach(const store::Store& store) {
  std::set<std::string> keys;
  const auto add_keys_of = [&](std::string_view text) {
    secrecy::ForEachDecryptionKey(text, [&](std::string_view key) { keys.emplace(key); });
  };
  std::set<std::string> files = store.history.private_key_files;
  AddNamedKeyFiles(store, files);
  for (const auto& source : store.sources) {
    if (source->is_file && files.insert(secrecy::KeyFileBeside(source->path)).second)
      files.insert(KeyFileOfRepository(source->path, store.policy.limits));
  }
  for (const auto& [name, value] : store.environment.Raw().Variables()) {
    if (secrecy::HoldsDecryptionKey(name)) add_keys_of(value);
  }
  for (const store::Definition& definition : store.definitions) {
    const auto key = KeyGivenBy(store, definition);
    if (key && key->text) add_keys_of(*key->text);
    if (secrecy::HoldsDecryptionKey(definition.Key())) add_keys_of(definition.value);
  }

  LoadContext context(store.policy.limits, store.environment);
  const std::vector<std::filesystem::path> none;
  PrivateKeys reader(context, none);
  for (const std::string& path : files) {
    // What a FIFO holds is meant for another reader.
    const auto info = host::Stat(path);
    if (info && info->type == host::FileType::kRegular)
      add_keys_of(reader.ReadFile(path).value_or(""));
  }
  return keys;
}

}  // namespace dotenv::sources
