#include "edit/public_key.hpp"

#include <algorithm>

#include "edit/value_parts.hpp"
#include "secrecy/key_pairs.hpp"
#include "syntax/ciphertext.hpp"

namespace dotenv::edit {
namespace {

using host::kNativePaths;
using syntax::Statement;
using text::Concat;

Draft::Bytes AddPublicKey(const Draft& draft, std::string_view public_key) {
  const store::Source& source = draft.Source();
  for (const Statement& each : source.document.statements) {
    const Parts parts = PartsOf(source.document, each);
    if (!each.IsEncrypted() && !parts.empty() &&
        parts[0].text.starts_with(syntax::kDotenvxPrefix)) {
      return draft.Refuse(each.key, "beside a public key, its value would read as ciphertext",
                          "encrypt this key too");
    }
  }
  const std::string name = Concat({secrecy::kPublicKeyPrefix, KeySuffixOf(source.path)});
  // A file that was made from an example may have the name already, with no value.
  if (const std::size_t index = draft.IndexOf(name); index < source.document.statements.size()) {
    if (source.document.statements[index].IsLiteral()) return draft.Set(name, public_key);
    return draft.Refuse(name, "a public key must be written out", "put the key itself there");
  }
  return draft.PrependLines(
      Concat({"# Anyone may encrypt with this key. Its private key is in .env.keys.\n", name, "=\"",
              public_key, "\"\n\n"}));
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

Draft::Bytes WithPublicKey(const Draft& draft, Draft::Bytes edited, std::string_view public_key) {
  if (!edited || !PublicKeyIn(draft.Source()).empty()) return edited;
  return draft.Reopen(*edited).and_then(
      [&](const Draft& rest) { return AddPublicKey(rest, public_key); });
}

}  // namespace dotenv::edit
