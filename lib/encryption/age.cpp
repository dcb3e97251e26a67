#include "encryption/age.hpp"

#include <algorithm>
#include <utility>

#include "encryption/codes.hpp"
#include "encryption/primitives.hpp"
#include "text/chars.hpp"

namespace dotenv::encryption {
namespace {

constexpr std::size_t kFileKeySize = 16;
constexpr std::size_t kSaltSize = 16;
constexpr std::size_t kColumns = 64;

// Nothing unless a whole line is left.
std::optional<std::string_view> TakeLine(std::string_view& rest) {
  const std::size_t end = rest.find('\n');
  if (end == text::kNpos) return std::nullopt;
  return std::exchange(rest, rest.substr(end + 1)).substr(0, end);
}

// age allows one spelling for any bytes: with padding in the armor, and without it in the header.
std::optional<std::string> FromUnpadded(std::string_view digits) {
  auto bytes = FromBase64(digits);
  const auto is_padding = [](char c) { return c == '='; };
  return bytes && text::TrimEnd(ToBase64(*bytes), is_padding) == digits ? bytes : std::nullopt;
}

std::optional<std::string> Dearmor(std::string_view armored) {
  const std::string lines = text::ReplaceAll(text::Trim(armored, text::IsSpace), "\r\n", "\n");
  std::string_view rest = lines;
  if (TakeLine(rest) != "-----BEGIN AGE ENCRYPTED FILE-----") return std::nullopt;
  std::string digits;
  while (const auto line = TakeLine(rest)) {
    if (line->empty() || line->size() > kColumns || digits.size() % kColumns != 0)
      return std::nullopt;
    digits += *line;
  }
  auto bytes = rest == "-----END AGE ENCRYPTED FILE-----" ? FromBase64(digits) : std::nullopt;
  return bytes && ToBase64(*bytes) == digits ? bytes : std::nullopt;
}

// A body ends with its first line that is not full.
std::optional<std::string> TakeBody(std::string_view& rest) {
  std::string body;
  for (auto line = TakeLine(rest); line && line->size() <= kColumns; line = TakeLine(rest)) {
    body += *line;
    if (line->size() < kColumns) return FromUnpadded(body);
  }
  return std::nullopt;
}

// A stanza's type and its arguments, or nothing unless all are visible ASCII.
std::vector<std::string_view> SplitArguments(std::string_view line) {
  std::vector<std::string_view> words;
  text::ForEachPiece(line, ' ', [&](std::string_view word) { words.push_back(word); });
  const bool is_valid =
      std::find(words.begin(), words.end(), "") == words.end() &&
      std::all_of(line.begin(), line.end(), [](char c) { return c >= ' ' && c <= '~'; });
  return is_valid ? words : std::vector<std::string_view>();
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
  constexpr std::string_view kArrow = "-> ";
  constexpr std::string_view kFooter = "--- ";
  std::string_view rest = bytes;
  if (TakeLine(rest) != "age-encryption.org/v1") return false;
  auto line = TakeLine(rest);
  for (; line && line->starts_with(kArrow); line = TakeLine(rest)) {
    const auto words = SplitArguments(line->substr(kArrow.size()));
    const auto body = TakeBody(rest);
    if (words.empty() || !body) return false;
    types_.emplace_back(words.front());
    if (words.front() != "X25519") continue;
    const auto share = words.size() == 2 ? FromUnpadded(words.back()) : std::nullopt;
    if (!share || share->size() != kKeySize || body->size() != kFileKeySize + kTagSize)
      return false;
    stanzas_.push_back({*share, *body});
  }
  // A passphrase must be the only way into its file.
  if (types_.empty() || (types_.size() > 1 && HasStanza("scrypt"))) return false;
  if (!line || !line->starts_with(kFooter)) return false;
  header_.assign(bytes.data(), line->data() + kFooter.size() - 1);
  mac_ = FromUnpadded(line->substr(kFooter.size())).value_or("");
  payload_ = rest;
  return mac_.size() == kKeySize && payload_.size() >= kSaltSize + kTagSize;
}

bool AgeFile::HasStanza(std::string_view type) const {
  return std::find(types_.begin(), types_.end(), type) != types_.end();
}

std::optional<SecretBytes> AgeFile::UnwrapFileKey(std::string_view identity) const {
  const std::string recipient = X25519PublicKey(identity);
  for (const Stanza& stanza : stanzas_) {
    const auto shared = X25519(identity, stanza.share);
    // A share of low order makes the whole header invalid.
    if (!shared) break;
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
