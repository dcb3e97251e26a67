#include "encryption/codes.hpp"

#include <openssl/evp.h>

#include <cstdint>

#include "text/chars.hpp"

namespace dotenv::encryption {
namespace {

// The checksum of BIP 173, fed five bits at a time.
class Bech32Checksum {
 public:
  static constexpr std::size_t kDigits = 6;

  explicit Bech32Checksum(std::string_view prefix) {
    for (const char c : prefix) Add(static_cast<std::uint32_t>(c) >> 5);
    Add(0);
    for (const char c : prefix) Add(static_cast<std::uint32_t>(c) & 31);
  }

  void Add(std::uint32_t digit) {
    constexpr std::uint32_t kGenerator[] = {0x3B6A57B2, 0x26508E6D, 0x1EA119FA, 0x3D4233DD,
                                            0x2A1462B3};
    std::uint32_t overflow = state_ >> 25;
    state_ = (state_ & 0x1FFFFFF) << 5 | digit;
    for (const std::uint32_t term : kGenerator) {
      state_ ^= term * (overflow & 1);
      overflow >>= 1;
    }
  }
  bool IsRight() const { return state_ == 1; }

 private:
  std::uint32_t state_ = 1;
};

}  // namespace

std::string ToBase64(std::string_view bytes) {
  std::string text((bytes.size() + 2) / 3 * 4 + 1, '\0');
  EVP_EncodeBlock(reinterpret_cast<unsigned char*>(text.data()), BytesOf(bytes),
                  static_cast<int>(bytes.size()));
  text.pop_back();
  return text;
}

std::optional<std::string> FromBase64(std::string_view text) {
  const std::size_t digits = text::SkipWhile(text, 0, text::IsBase64Digit);
  std::string padded(text.substr(0, digits));
  padded.append((4 - digits % 4) % 4, '=');
  if (digits % 4 == 1 || !padded.starts_with(text)) return std::nullopt;
  std::string bytes(padded.size() / 4 * 3, '\0');
  if (EVP_DecodeBlock(reinterpret_cast<unsigned char*>(bytes.data()), BytesOf(padded),
                      static_cast<int>(padded.size())) < 0) {
    return std::nullopt;
  }
  bytes.resize(bytes.size() - (padded.size() - digits));
  return bytes;
}

std::string ToHex(std::string_view bytes) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string text;
  text.reserve(2 * bytes.size());
  for (const char c : bytes) {
    const auto byte = static_cast<unsigned char>(c);
    text.append(1, kDigits[byte >> 4]).append(1, kDigits[byte & 15]);
  }
  return text;
}

std::optional<SecretBytes> FromHex(std::string_view text) {
  if (text.size() % 2 != 0) return std::nullopt;
  SecretBytes bytes(text.size() / 2);
  for (std::size_t i = 0; i < text.size(); i += 2) {
    const int high = OPENSSL_hexchar2int(static_cast<unsigned char>(text[i]));
    const int low = OPENSSL_hexchar2int(static_cast<unsigned char>(text[i + 1]));
    if (high < 0 || low < 0) return std::nullopt;
    bytes.Data()[i / 2] = static_cast<unsigned char>(high << 4 | low);
  }
  return bytes;
}

std::optional<SecretBytes> FromBech32(std::string_view prefix, std::string_view text) {
  constexpr std::string_view kDigits = "QPZRY9X8GF2TVDW0S3JN54KHCE6MUA7L";
  if (!text::StartsWith(text, prefix, true) || text::At(text, prefix.size()) != '1')
    return std::nullopt;
  text.remove_prefix(prefix.size() + 1);
  if (text.size() < Bech32Checksum::kDigits) return std::nullopt;

  const std::size_t size = (text.size() - Bech32Checksum::kDigits) * 5 / 8;
  SecretBytes bytes(size);
  Bech32Checksum checksum(prefix);
  std::uint32_t bits = 0;
  std::size_t done = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t digit = kDigits.find(text::ToUpper(text[i]));
    if (digit == text::kNpos) return std::nullopt;
    checksum.Add(static_cast<std::uint32_t>(digit));
    bits = bits << 5 | static_cast<std::uint32_t>(digit);
    if (const std::size_t pending = 5 * (i + 1) - 8 * done; pending >= 8 && done < size)
      bytes.Data()[done++] = static_cast<unsigned char>(bits >> (pending - 8));
  }
  return checksum.IsRight() ? std::optional(std::move(bytes)) : std::nullopt;
}

}  // namespace dotenv::encryption
