#pragma once

#include <string>
#include <string_view>

#include "encryption/codes.hpp"
#include "encryption/primitives.hpp"
#include "text/chars.hpp"

namespace dotenv::test {

// Throwaway keys. age 1.1.1 made the identities, and wrapped the data key for the first.
inline constexpr std::string_view kAgeIdentity =
    "AGE-SECRET-KEY-18LYFULJH3N740KRHX32M204SLFWGQGLT7KHTJT9MFQ3TK5GUH72S76P7JT";
inline constexpr std::string_view kOtherAgeIdentity =
    "AGE-SECRET-KEY-1U0QHN638P9WCL2RT4ZMS56U4CZ6C9Y2MNL4LZVV39MUKR0YR5SXSK0C8PL";
inline constexpr std::string_view kSopsDataKey = "a data key of thirty-two bytes!!";
inline constexpr std::string_view kWrappedDataKey =
    "-----BEGIN AGE ENCRYPTED FILE-----\\n"
    "YWdlLWVuY3J5cHRpb24ub3JnL3YxCi0+IFgyNTUxOSBUTmtRQmxER0k4U2twc2xG\\n"
    "eCt5cnl6cnBoMmxXSzhLOSsxN2xmUUIzNUZBCiszNE1tem1KUDdDcldmdXVJQ1BK\\n"
    "emF4cUVFK2wzWjY4SjhoclhWclpnSWcKLS0tIHdsNThiaExPT2paUlhzc1hNcjk3\\n"
    "OEkyN3NPZ2tjNTA0SWI1ZDF5YktaNWMKD7K6lumwczssq5uJxIEiyN8R96sYVd9y\\n"
    "dnUGs+w7/9MlTJ6FArQUBHWmLD3XxeZSfhn085wkaHGziF80oZ3ggQ==\\n"
    "-----END AGE ENCRYPTED FILE-----\\n";

inline std::string Armored(std::string_view bytes) {
  const std::string digits = encryption::ToBase64(bytes);
  std::string armor = "-----BEGIN AGE ENCRYPTED FILE-----\n";
  for (std::size_t pos = 0; pos < digits.size(); pos += 64) armor.append(digits, pos, 64) += '\n';
  return armor + "-----END AGE ENCRYPTED FILE-----\n";
}

/// Builds a file as SOPS would, line by line.
class SopsWriter {
 public:
  explicit SopsWriter(bool mac_only_encrypted = false) : skips_plain_(mac_only_encrypted) {
    if (!skips_plain_) return;
    hashed_ = encryption::Hash("SHA256", "sops");
    Line("sops_mac_only_encrypted=true");
  }

  SopsWriter& Line(std::string_view line) {
    lines_.append(line).append("\n");
    return *this;
  }
  SopsWriter& Plain(std::string_view key, std::string_view value) {
    if (!skips_plain_) hashed_ += value;
    return Line(text::Concat({key, "=", text::ReplaceAll(value, "\n", "\\n")}));
  }
  SopsWriter& Encrypted(std::string_view key, std::string_view value,
                        std::string_view type = "str") {
    hashed_ += value;
    return Line(text::Concat({key, "=", Seal(value, text::Concat({key, ":"}), type)}));
  }

  std::string Finish() const {
    constexpr std::string_view kTime = "2026-12-21T10:00:00Z";
    const std::string mac = text::ToUpper(encryption::ToHex(encryption::Hash("SHA512", hashed_)));
    return text::Concat({lines_, "sops_age__list_0__map_enc=", kWrappedDataKey,
                         "\nsops_lastmodified=", kTime, "\nsops_mac=", Seal(mac, kTime, "str"),
                         "\nsops_version=3.13.2\n"});
  }

 private:
  static std::string Seal(std::string_view value, std::string_view additional_data,
                          std::string_view type) {
    using encryption::ToBase64;
    const std::string nonce = encryption::Hash("SHA256", additional_data);
    const std::string box = encryption::SealBox(kSopsDataKey, nonce, value, additional_data);
    return text::Concat({"ENC[AES256_GCM,data:", ToBase64(box.substr(encryption::kTagSize)), ",iv:",
                         ToBase64(nonce), ",tag:", ToBase64(box.substr(0, encryption::kTagSize)),
                         ",type:", type, "]"});
  }

  bool skips_plain_;
  std::string lines_;
  std::string hashed_;
};

}  // namespace dotenv::test
