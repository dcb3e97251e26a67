#pragma once

#include <map>
#include <optional>
#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/cipher.hpp"
#include "sources/dependency.hpp"
#include "sources/pinned_links.hpp"

namespace dotenv::sources {

/// Takes sealed statements to a decryptor, and reads the key files that it asks for. All that it
/// holds of a key ends with it. Its errors have no place yet.
class Unsealer {
 public:
  /// `decryptor` may be null.
  Unsealer(const Decryptor* decryptor, const host::Environment& environment, const Limits& limits,
           PinnedLinks& links)
      : decryptor_(decryptor), environment_(environment), limits_(limits), links_(links) {}
  Unsealer(const Unsealer&) = delete;
  Unsealer& operator=(const Unsealer&) = delete;
  ~Unsealer();

  tl::expected<std::string, Error> Unseal(const store::Source& source,
                                          const syntax::Statement& statement);
  /// For a file none of whose values was asked for. A missing key is no fault then.
  std::optional<Error> CheckUnopened(const store::Source& source);

  // About the key files.
  std::vector<Error> warnings;
  Dependencies dependencies;

 private:
  struct Opened {
    EncryptedFile file;
    tl::expected<Decryptor::Reader, CipherFailure> reader;
  };
  using KeyText = tl::expected<std::string, std::string>;

  const Opened& Open(const store::Source& source);
  KeyText ReadKeyFile(const std::string& written);

  const Decryptor* decryptor_;
  const host::Environment& environment_;
  const Limits& limits_;
  PinnedLinks& links_;
  std::map<std::string, KeyText> private_key_files_;
  std::map<const store::Source*, Opened> opened_;
};

}  // namespace dotenv::sources
