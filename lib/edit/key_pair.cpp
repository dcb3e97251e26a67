#include "edit/key_pair.hpp"

#include <algorithm>

#include "base/wipe.hpp"
#include "edit/edit_file.hpp"
#include "host/path.hpp"
#include "secrecy/key_pairs.hpp"
#include "text/escape.hpp"

namespace dotenv::edit {
namespace {

using host::kNativePaths;
using text::Concat;

std::string WithNewKey(std::string_view old_text, std::string_view file_name, std::string_view name,
                       std::string_view key) {
  const std::string_view end = old_text.find("\r\n") != text::kNpos ? "\r\n" : "\n";
  const std::string_view start =
      old_text.empty() ? "# Private keys. Keep this file out of version control." : old_text;
  return Concat({start, start.ends_with('\n') ? "" : end, end, "# ", text::Printable(file_name),
                 end, name, "=", key, end});
}

}  // namespace

std::string KeySuffixOf(std::string_view path) {
  std::string name = text::ToUpper(kNativePaths.FileName(path));
  if (name.ends_with(".TXT")) name.resize(name.size() - 4);
  if (name == ".ENV") return "";
  std::vector<std::string_view> parts;
  text::ForEachPiece(name, '.', [&](std::string_view part) { parts.push_back(part); });
  std::string suffix = parts.size() < 3   ? text::ReplaceAll(name, ".ENV", "DEVELOPMENT")
                       : parts.size() < 4 ? std::string(parts[2])
                                          : Concat({parts[2], "_", parts[3]});
  std::replace_if(
      suffix.begin(), suffix.end(), [](char c) { return !text::IsKeyChar(c); }, '_');
  return "_" + suffix;
}

std::string_view PublicKeyIn(const store::Source& source) {
  const std::string own_name = Concat({secrecy::kPublicKeyPrefix, KeySuffixOf(source.path)});
  std::string_view own;
  std::string_view last;
  for (const syntax::Statement& each : source.document.statements) {
    if (!secrecy::IsPublicKeyName(each.key) || each.literal.empty()) continue;
    last = each.literal;
    if (each.key == own_name) own = last;
  }
  return own.empty() ? last : own;
}

tl::expected<KeyPair, LoadError> KeyPairFor(const std::string& path, bool may_create,
                                            const EditOptions& options) {
  const Encryptor& encryptor = *options.encryptor;
  const std::string name = Concat({secrecy::kPrivateKeyPrefix, KeySuffixOf(path)});
  KeyPair pair;
  const auto change = [&](const std::string& key_file, const std::string& bytes) -> Draft::Bytes {
    if (bytes.find('\0') != text::kNpos) {
      return tl::make_unexpected(
          CannotEncrypt(key_file, {"the key file is not UTF-8", "save it as UTF-8"}));
    }
    secrecy::ForEachPrivateKey(bytes, [&](std::string_view each, std::string_view key) {
      if (each == name) pair.public_key = encryptor.PublicKeyOf(key).value_or(pair.public_key);
    });
    if (!pair.public_key.empty() || !may_create) return bytes;

    auto key = encryptor.NewPrivateKey();
    if (!key) return tl::make_unexpected(CannotEncrypt(path, key.error()));
    const base::ScopedWipe wipe(*key);
    const auto public_key = encryptor.PublicKeyOf(*key);
    if (!public_key) return tl::make_unexpected(CannotEncrypt(path, public_key.error()));
    pair = {*public_key, key_file};
    return WithNewKey(bytes, kNativePaths.FileName(path), name, *key);
  };
  const auto written =
      RewriteFile(host::FromUtf8(kNativePaths.Parent(path)) / secrecy::kKeyFileName, options.limits,
                  {.allowed = true, .is_secret = true, .even_if_it_exists = true}, change);
  if (!written) return tl::make_unexpected(written.error());
  return pair;
}

LoadError CannotEncrypt(const std::string& path, const CipherFailure& failure) {
  return {{{.file = path,
            .kind = ErrorKind::kSecurity,
            .message = "Cannot encrypt: " + failure.reason,
            .hint = failure.hint}}};
}

}  // namespace dotenv::edit
