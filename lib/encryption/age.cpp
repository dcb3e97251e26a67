#include "encryption/age.hpp"

#include <utility>

#include "encryption/codes.hpp"
#include "encryption/primitives.hpp"
#include "text/chars.hpp"

namespace dotenv::encryption {
namespace {

constexpr std::size_t kFileKeySize = 16;
constexpr std::size_t kSaltSize = 16;
constexpr std::size_t kColumns = 64;

std::optional<std::string> Dearmor(std::string_view armored) {
  constexpr std::string_view kBegin = "-----BEGIN AGE ENCRYPTED FILE-----\n";
  constexpr std::string_view kEnd = "\n-----END AGE ENCRYPTED FILE-----";
  armored = text::Trim(armored, text::IsSpace);
  if (!armored.starts_with(kBegin)) return std::nullopt;
  armored.remove_prefix(kBegin.size());
  if (!armored.ends_with(kEnd)) return std::nullopt;
  armored.remove_suffix(kEnd.size());
  return FromBase64(text::ReplaceAll(armored, "\n", ""));
}

// Nothing unless a whole line is left.
std::optional<std::string_view> TakeLine(std::string_view& rest) {
  const std::size_t end = rest.find('\n');
  if (end == text::kNpos) return std::nullopt;
  return std::exchange(rest, rest.substr(end + 1)).substr(0, end);
}

// A body ends with its first line that is not full.
std::optional<std::string> TakeBody(std::string_view& rest) {
  std::string body;
  while (const auto line = TakeLine(rest)) {
    body += *line;
    if (line->size() < kColumns) return FromBase64(body);
  }
  return std::nullopt;
}

// The nonce is a counter, and then a flag for the payload's last chunk.
std::optional<SecretBytes> OpenChunk(const SecretBytes& key, char flag, std::string_view chunk) {
  const std::string nonce = std::string(11, '\0') + flag;
  const std::size_t size = chunk.size() - kTagSize;
  return OpenBox(Aead::kChaCha20Poly1305, key.View(),
                 {.nonce = nonce, .ciphertext = chunk.substr(0, size), .tag = chunk.substr(size)});
}

}  // namespace

std::optional<AgeFile> AgeFile::Parse(std::string_view armored) {
  const auto bytes = Dearmor(armored);
  AgeFile file;
  return bytes && file.ReadHeader(*bytes) ? std::optional(std::move(file)) : std::nullopt;
}

bool AgeFile::ReadHeader(std::string_view bytes) {
  constexpr std::string_view kX25519 = "-> X25519 ";
  constexpr std::string_view kFooter = "--- ";
  std::string_view rest = bytes;
  if (TakeLine(rest) != "age-encryption.org/v1") return false;
  auto line = TakeLine(rest);
  for (; line && line->starts_with("-> "); line = TakeLine(rest)) {
    const auto body = TakeBody(rest);
    if (!body) return false;
    if (!line->starts_with(kX25519)) continue;
    const auto share = FromBase64(line->substr(kX25519.size()));
    if (!share || share->size() != kKeySize || body->size() != kFileKeySize + kTagSize)
      return false;
    stanzas_.push_back({*share, *body});
  }
  if (!line || !line->starts_with(kFooter)) return false;
  header_.assign(bytes.data(), line->data() + kFooter.size() - 1);
  mac_ = FromBase64(line->substr(kFooter.size())).value_or("");
  payload_ = rest;
  return mac_.size() == kKeySize && payload_.size() >= kSaltSize + kTagSize;
}

std::optional<SecretBytes> AgeFile::UnwrapFileKey(std::string_view identity) const {
  const std::string recipient = X25519PublicKey(identity);
  for (const Stanza& stanza : stanzas_) {
    const auto shared = X25519(identity, stanza.share);
    if (!shared) continue;
    const SecretBytes key =
        Hkdf(shared->View(), stanza.share + recipient, "age-encryption.org/v1/X25519");
    if (auto file_key = OpenChunk(key, 0, stanza.body)) return file_key;
  }
  return std::nullopt;
}

std::optional<SecretBytes> AgeFile::OpenPayload(std::string_view file_key) const {
  if (!EqualsInConstantTime(HmacSha256(Hkdf(file_key, "", "header").View(), header_), mac_))
    return std::nullopt;
  const std::string_view payload = payload_;
  return OpenChunk(Hkdf(file_key, payload.substr(0, kSaltSize), "payload"), 1,
                   payload.substr(kSaltSize));
}

}  // namespace dotenv::encryption
