#include "encryption/ecies.hpp"

#include <openssl/bn.h>
#include <openssl/obj_mac.h>

#include <algorithm>

#include "encryption/primitives.hpp"
#include "text/chars.hpp"

namespace dotenv::encryption {
namespace {

constexpr std::string_view kCurve = "secp256k1";
constexpr std::size_t kPointSize = 1 + 2 * kKeySize;
constexpr std::size_t kNonceSize = 16;
constexpr std::size_t kOverhead = kPointSize + kNonceSize + kTagSize;

Owned<BIGNUM> ReadScalar(std::string_view bytes) {
  auto scalar = Own(BN_bin2bn(BytesOf(bytes), static_cast<int>(bytes.size()), nullptr),
                    BN_clear_free, kCurve);
  BN_set_flags(scalar.get(), BN_FLG_CONSTTIME);
  return scalar;
}

SecretBytes MessageKey(std::string_view ephemeral_point, const SecretBytes& shared_point) {
  SecretBytes both(2 * kPointSize);
  std::copy_n(BytesOf(ephemeral_point), kPointSize, both.Data());
  std::copy_n(BytesOf(shared_point.View()), kPointSize, both.Data() + kPointSize);
  return Hkdf(both.View(), "", "");
}

}  // namespace

Ecies::Ecies() : curve_(Own(EC_GROUP_new_by_curve_name(NID_secp256k1), EC_GROUP_free, kCurve)) {}

SecretBytes Ecies::NewPrivateKey() const {
  const auto scalar = Own(BN_new(), BN_clear_free, kCurve);
  while (BN_is_zero(scalar.get()) == 1) {
    Require(BN_priv_rand_range(scalar.get(), EC_GROUP_get0_order(curve_.get())) == 1,
            "random numbers");
  }
  SecretBytes key(kKeySize);
  Require(BN_bn2binpad(scalar.get(), key.Data(), kKeySize) == kKeySize, kCurve);
  return key;
}

bool Ecies::IsPrivateKey(std::string_view key) const {
  if (key.size() != kKeySize) return false;
  const auto scalar = ReadScalar(key);
  return BN_is_zero(scalar.get()) == 0 &&
         BN_cmp(scalar.get(), EC_GROUP_get0_order(curve_.get())) < 0;
}

std::string Ecies::PublicKeyOf(std::string_view private_key) const {
  return std::string(Multiply(nullptr, private_key, POINT_CONVERSION_COMPRESSED).View());
}

std::optional<std::string> Ecies::Encrypt(std::string_view public_key,
                                          std::string_view text) const {
  const auto recipient = ReadPoint(public_key);
  if (!recipient) return std::nullopt;
  const SecretBytes ephemeral = NewPrivateKey();
  const SecretBytes point = Multiply(nullptr, ephemeral.View(), POINT_CONVERSION_UNCOMPRESSED);
  const SecretBytes key = MessageKey(
      point.View(), Multiply(recipient.get(), ephemeral.View(), POINT_CONVERSION_UNCOMPRESSED));
  const std::string nonce = RandomBytes(kNonceSize);
  return text::Concat({point.View(), nonce, SealBox(key.View(), nonce, text)});
}

std::string_view Ecies::FindDamage(std::string_view message) const {
  if (message.size() < kOverhead) return "it is too short";
  const bool has_point =
      message.front() == POINT_CONVERSION_UNCOMPRESSED && ReadPoint(message.substr(0, kPointSize));
  return has_point ? "" : "it starts with no point of the curve";
}

std::optional<SecretBytes> Ecies::Decrypt(std::string_view private_key,
                                          std::string_view message) const {
  const std::string_view point = message.substr(0, kPointSize);
  const auto ephemeral = ReadPoint(point);
  if (!ephemeral) return std::nullopt;
  const SecretBytes key =
      MessageKey(point, Multiply(ephemeral.get(), private_key, POINT_CONVERSION_UNCOMPRESSED));
  return OpenBox(Aead::kAes256Gcm, key.View(),
                 {.nonce = message.substr(kPointSize, kNonceSize),
                  .ciphertext = message.substr(kOverhead),
                  .tag = message.substr(kPointSize + kNonceSize, kTagSize)});
}

Owned<EC_POINT> Ecies::ReadPoint(std::string_view bytes) const {
  auto point = Own(EC_POINT_new(curve_.get()), EC_POINT_free, kCurve);
  if (EC_POINT_oct2point(curve_.get(), point.get(), BytesOf(bytes), bytes.size(), nullptr) != 1 ||
      EC_POINT_is_at_infinity(curve_.get(), point.get()) == 1) {
    point.reset();
  }
  return point;
}

SecretBytes Ecies::Multiply(const EC_POINT* point, std::string_view scalar,
                            point_conversion_form_t form) const {
  const auto factor = ReadScalar(scalar);
  const auto product = Own(EC_POINT_new(curve_.get()), EC_POINT_clear_free, kCurve);
  const std::size_t size = form == POINT_CONVERSION_COMPRESSED ? 1 + kKeySize : kPointSize;
  SecretBytes bytes(size);
  Require(EC_POINT_mul(curve_.get(), product.get(), point == nullptr ? factor.get() : nullptr,
                       point, point == nullptr ? nullptr : factor.get(), nullptr) == 1 &&
              EC_POINT_point2oct(curve_.get(), product.get(), form, bytes.Data(), size, nullptr) ==
                  size,
          kCurve);
  return bytes;
}

}  // namespace dotenv::encryption
