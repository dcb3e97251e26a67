#pragma once

#include <map>
#include <optional>
#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/cipher.hpp"
#include "sources/private_keys.hpp"

namespace dotenv::sources {

/// Passes sealed statements and files to a decryptor, with the private keys that it asks for. The
/// caller gives its errors their position.
class Unsealer {
 public:
  struct Unsealed {
    std::string text{};
    std::string public_key{};       ///< of the pair that opened it, if the decryptor says
    bool is_for_other_key = false;  ///< the file has public keys, and that is none of them
  };
  struct Failure {
    Error error{};
    bool lacks_key = false;
  };

  /// `decryptor` may be null.
  Unsealer(const Decryptor* decryptor, LoadContext& context,
           const std::vector<std::filesystem::path>& private_key_files)
      : keys(context, private_key_files), decryptor_(decryptor), context_(context) {}

  tl::expected<Unsealed, Failure> Unseal(const store::Source& source,
                                         const syntax::Statement& statement);
  /// The plain text of a source that is SOPS's JSON.
  tl::expected<std::string, Failure> UnsealWhole(const store::Source& source);
  /// For a file none of whose values was asked for. A missing key is no fault then.
  std::optional<Error> CheckUnopened(const store::Source& source);

  bool HasOpened(const store::Source& source) const { return opened_.contains(&source); }
  /// Whether a further private key might have made a difference.
  bool HasFailed() const { return has_failed_; }

  PrivateKeys keys;

 private:
  struct Opened {
    EncryptedFile file;
    tl::expected<Decryptor::Reader, CipherFailure> reader;
    std::vector<std::string_view> public_keys;
  };

  const Opened& Open(const store::Source& source);
  void Open(const store::Source& source, Opened& opened);
  tl::unexpected<Failure> Fail(std::string_view action, std::string_view subject,
                               const CipherFailure& failure);

  const Decryptor* decryptor_;
  LoadContext& context_;
  std::map<const store::Source*, Opened> opened_;
  std::string last_public_key_;
  bool has_failed_ = false;
};

}  // namespace dotenv::sources
