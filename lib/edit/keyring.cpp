#include "edit/keyring.hpp"

#include "base/wipe.hpp"
#include "edit/public_key.hpp"
#include "host/directory.hpp"
#include "secrecy/key_pairs.hpp"
#include "sources/standalone_file.hpp"
#include "text/escape.hpp"

namespace dotenv::edit {
namespace {

using text::Concat;

constexpr std::size_t kDigitsInComment = 6;

// A file with age's identities or with a bare key is read by programs that expect no other line.
bool TakesNamedKeys(std::string_view key_file) {
  bool has_any = false;
  bool has_named = false;
  secrecy::ForEachDecryptionKey(key_file, [&](std::string_view /*key*/) { has_any = true; });
  secrecy::ForEachPrivateKey(key_file, [&](std::string_view name, std::string_view /*key*/) {
    has_named = has_named || !name.empty();
  });
  return has_named || !has_any;
}

}  // namespace

Keyring::Keyring(const std::string& path, const EditOptions& options)
    : path_(path),
      options_(options),
      context_(options.limits, {{.environment = options.environment}, {}}),
      unsealer_(options.decryptor.get(), context_, options.private_key_files) {}

Keyring::~Keyring() { base::Wipe(new_private_key_); }

tl::expected<CipherEdit, LoadError> Keyring::Edit(const std::filesystem::path& file,
                                                  const EditOptions& options, Creation creation,
                                                  const Change& change) {
  auto locked = LockedFile::Open(file, options.limits, creation);
  if (!locked) return tl::make_unexpected(std::move(locked.error()));
  const auto draft = Draft::Open(locked->Path(), locked->OldBytes(), options);
  if (!draft) return tl::make_unexpected(draft.error());
  Keyring keyring(locked->Path(), options);
  const auto written = change(*draft, keyring).and_then([&](std::string bytes) {
    return keyring.new_private_key_.empty() ? locked->Write(std::move(bytes))
                                            : keyring.WriteBoth(*locked, std::move(bytes));
  });
  if (!written) return tl::make_unexpected(written.error());
  for (Error& warning : keyring.unsealer_.keys.warnings) {
    // Writing a key file has closed it to others.
    if (warning.file != keyring.result.key_file)
      keyring.result.warnings.push_back(std::move(warning));
  }
  return std::move(keyring.result);
}

tl::expected<sources::Unsealer::Unsealed, Error> Keyring::Decrypt(
    const store::Source& source, const syntax::Statement& statement) {
  auto unsealed = unsealer_.Unseal(source, statement);
  if (!unsealed)
    return tl::make_unexpected(
        source.Locate(std::move(unsealed.error().error), statement.value_begin));
  used_public_keys_.insert(unsealed->public_key);
  return std::move(*unsealed);
}

// Only the decryptor knows where all the keys are, so it is given something to open.
bool Keyring::HasPrivateKeyOf(std::string_view public_key) {
  const auto ciphertext = Encrypt(public_key, "");
  if (!ciphertext) return false;
  const auto& probe = probes_.emplace_back(sources::ParseAlone(
      path_, Concat({secrecy::kPublicKeyPrefix, "=", public_key, "\nA=", *ciphertext}),
      Dialect::kNative, Encoding::kUtf8, {}));
  return Decrypt(*probe, probe->document.statements.back()).has_value();
}

tl::expected<std::string, LoadError> Keyring::Encrypt(std::string_view public_key,
                                                      std::string_view text) const {
  if (!options_.encryptor) return tl::make_unexpected(LacksEncryptor());
  return options_.encryptor->Encrypt(public_key, text)
      .map_error([this](const CipherFailure& failure) { return CannotEncrypt(failure); });
}

tl::expected<std::string, LoadError> Keyring::MakePair() {
  if (!options_.encryptor) return tl::make_unexpected(LacksEncryptor());
  auto key = options_.encryptor->NewPrivateKey();
  if (!key) return tl::make_unexpected(CannotEncrypt(key.error()));
  new_private_key_ = std::move(*key);
  const auto public_key = options_.encryptor->PublicKeyOf(new_private_key_);
  if (!public_key) return tl::make_unexpected(CannotEncrypt(public_key.error()));
  return new_public_key_ = *public_key;
}

LoadError Keyring::CannotEncrypt(const CipherFailure& failure) const {
  return {{{.file = path_,
            .kind = ErrorKind::kSecurity,
            .message = "Cannot encrypt: " + failure.reason,
            .hint = failure.hint}}};
}

LoadError Keyring::LacksEncryptor() const {
  return CannotEncrypt(
      {"there is no encryptor",
       "link DotEnv::Encryption, and set EditOptions::encryptor to StandardEncryptor()"});
}

bool Keyring::ListsUsedKey(const std::string& key_file) {
  bool lists_it = false;
  secrecy::ForEachPrivateKey(
      unsealer_.keys.ReadFile(key_file).value_or(""),
      [&](std::string_view /*name*/, std::string_view key) {
        lists_it = lists_it ||
                   used_public_keys_.contains(options_.encryptor->PublicKeyOf(key).value_or("-"));
      });
  return lists_it;
}

// The one that has the key which the new one replaces, else a named one, else that beside the file.
std::string Keyring::ChooseKeyFile() {
  const auto is_stream = [](const std::string& path) {
    return sources::IsReadOnce(host::FromUtf8(path));
  };
  std::string beside = secrecy::KeyFileBeside(path_);
  if (!used_public_keys_.empty()) {
    if (ListsUsedKey(beside)) return beside;
    for (const auto& [name, text] : unsealer_.keys.FurtherPlaces(path_)) {
      if (!text && !is_stream(name) && ListsUsedKey(name)) return name;
    }
  }
  for (const std::filesystem::path& named : options_.private_key_files) {
    std::string path = host::ToUtf8(named);
    if (is_stream(path) || (secrecy::IsKeyRatherThanPath(path) && !host::Stat(path))) continue;
    if (TakesNamedKeys(unsealer_.keys.ReadFile(path).value_or(""))) return path;
  }
  return beside;
}

// dotenvx reads only the last line of a name, so all the keys of a name share one. The new key
// comes first, because dotenvx 2 tries only the first of a variable's list.
Draft::Bytes Keyring::WithNewKey(const LockedFile& key_file) {
  const std::string_view old_text = key_file.OldBytes();
  if (old_text.find('\0') != text::kNpos)
    return tl::make_unexpected(
        CannotEncrypt({"the key file " + key_file.Path() + " is not UTF-8", "save it as UTF-8"}));
  const std::string name = Concat({secrecy::kPrivateKeyPrefix, KeySuffixOf(path_)});
  const bool is_bare = !TakesNamedKeys(old_text);
  std::size_t list_begin = text::kNpos;
  const char* name_of_list = nullptr;
  secrecy::ForEachPrivateKey(old_text, [&](std::string_view each, std::string_view key) {
    if (is_bare ? list_begin != text::kNpos : each != name || each.data() == name_of_list) return;
    name_of_list = each.data();
    list_begin = static_cast<std::size_t>(key.data() - old_text.data());
  });

  const std::string_view end = old_text.find("\r\n") != text::kNpos ? "\r\n" : "\n";
  const std::string shown = host::ToUtf8(
      host::FromUtf8(path_).lexically_proximate(host::FromUtf8(key_file.Path()).parent_path()));
  const std::string comment =
      Concat({"# ", text::Printable(shown), ": the key that starts with ",
              std::string_view(new_private_key_).substr(0, kDigitsInComment),
              " is for the public key that starts with ",
              std::string_view(new_public_key_).substr(0, kDigitsInComment), end});
  if (list_begin == text::kNpos) {
    const std::string_view start =
        old_text.empty() ? "# Private keys. Keep this file out of version control." : old_text;
    return Concat(
        {start, start.ends_with('\n') ? "" : end, end, comment, name, "=", new_private_key_, end});
  }
  result.warnings.push_back(store::AsNotice(
      {.file = key_file.Path(),
       .message =
           (is_bare ? "This file" : name) + " lists several keys now, and the first is the new one",
       .hint =
           "hand on that key alone; keep the others while a branch or another file needs them"}));
  // A byte-order mark stays at the start.
  const std::size_t line = text::SkipWhile(old_text, old_text.find_last_of("\r\n", list_begin) + 1,
                                           [](char c) { return !text::IsAscii(c); });
  return Concat({old_text.substr(0, line), is_bare ? "" : comment,
                 text::Slice(old_text, line, list_begin), new_private_key_, ",",
                 old_text.substr(list_begin)});
}

tl::expected<bool, LoadError> Keyring::WriteBoth(LockedFile& file, std::string bytes) {
  auto key_file =
      LockedFile::Open(host::FromUtf8(ChooseKeyFile()), options_.limits,
                       {.allowed = true, .is_secret = true, .even_if_it_exists = true}, &file);
  if (!key_file) return tl::make_unexpected(std::move(key_file.error()));
  auto saved = WithNewKey(*key_file).and_then(
      [&](std::string keys) { return key_file->Write(std::move(keys)); });
  if (!saved) return saved;
  result.key_file = key_file->Path();

  auto written = file.Write(std::move(bytes));
  if (!written && (file.IsDamaged() || !key_file->Undo())) {
    written.error().errors.push_back(
        {.file = key_file->Path(),
         .kind = ErrorKind::kIo,
         .message = "A new private key was left in " + key_file->Path(),
         .hint = "keep that file out of version control"});
  }
  return written;
}

}  // namespace dotenv::edit
