#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "dotenv/export.hpp"
#include "dotenv/snapshot.hpp"

namespace dotenv {
namespace detail {
class Patterns;
}

/// In bytes. Masking anything shorter would garble a log, and show where the secret stands.
inline constexpr std::size_t kShortestRedacted = 4;

/// A secret in the clear.
struct SecretValue {
  std::string key{};
  std::string value{};
  bool is_stored = false;  ///< it is a stored value, or went into one
  bool is_guess = false;   ///< it is a part of one that looks like its password, as after `Pwd=`
};

/// The secret values, the secrets that they were built from, and the passwords and tokens inside
/// them. The environment's count too, as do the private keys, for which it reads the key files
/// again, and overridden values, except for a common word in a plain file. None is blank.
[[nodiscard]] DOTENV_API std::vector<SecretValue> SecretValues(const Snapshot& snapshot);

/// Replaces secrets in one stream of bytes with `kMask`: each line of each, as it is, URL-encoded,
/// escaped for JSON or HTML, quoted for a shell or in base64. How the stream is cut into pieces
/// makes no difference. A copy is cheap, and serves for another stream.
class DOTENV_API Redactor {
 public:
  explicit Redactor(const std::vector<SecretValue>& secrets);

  /// Appends to `out` all but an end that could be the start of a secret: at most 255 bytes.
  void Feed(std::string_view bytes, std::string& out);
  /// Appends that end too, and is then ready for a new stream.
  void Finish(std::string& out);

 private:
  void Release(std::size_t count, std::string& out);

  std::shared_ptr<const detail::Patterns> patterns_;
  std::string held_;
  std::size_t masked_ = 0;  // how much of that the last mask stands for
};

}  // namespace dotenv
