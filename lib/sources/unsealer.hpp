#pragma once

#include <map>
#include <optional>
#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/cipher.hpp"
#include "sources/load.hpp"

namespace dotenv::sources {

/// Passes sealed statements to a decryptor, and reads the private key files that it asks for. Its
/// destructor wipes their text. The caller gives its errors their position.
class Unsealer {
 public:
  /// `decryptor` may be null.
  Unsealer(const Decryptor* decryptor, LoadContext& context)
      : decryptor_(decryptor), context_(context) {}
  Unsealer(const Unsealer&) = delete;
  Unsealer& operator=(const Unsealer&) = delete;
  ~Unsealer();

  tl::expected<std::string, Error> Unseal(const store::Source& source,
                                          const syntax::Statement& statement);
  /// For a file none of whose values was asked for. A missing key is no fault then.
  std::optional<Error> CheckUnopened(const store::Source& source);

  std::vector<Error> warnings;  ///< about the key files

 private:
  struct Opened {
    EncryptedFile file;
    tl::expected<Decryptor::Reader, CipherFailure> reader;
  };
  using KeyText = tl::expected<std::string, std::string>;

  const Opened& Open(const store::Source& source);
  KeyText ReadKeyFile(const std::string& written);

  const Decryptor* decryptor_;
  LoadContext& context_;
  std::map<std::string, KeyText> private_key_files_;
  std::map<const store::Source*, Opened> opened_;
};

}  // namespace dotenv::sources
