#include "encryption/sops_key.hpp"

#include <vector>

#include "encryption/age.hpp"
#include "encryption/codes.hpp"
#include "encryption/key_search.hpp"
#include "encryption/primitives.hpp"
#include "host/environment.hpp"
#include "secrecy/key_pairs.hpp"

namespace dotenv::encryption {
namespace {

using text::Concat;

constexpr std::string_view kIdentityPrefix = "age-secret-key-";
constexpr std::string_view kUseSops =
    "add a plain age recipient with sops, or have sops decrypt the file for the program";

constexpr std::pair<std::string_view, std::string_view> kOtherServices[] = {
    {"kms__", "AWS KMS"},
    {"gcp_kms__", "Google Cloud KMS"},
    {"azure_kv__", "Azure Key Vault"},
    {"hc_vault__", "HashiCorp Vault"},
    {"hckms__", "Huawei Cloud KMS"},
    {"pgp__", "PGP"}};

CipherFailure RefuseOtherServices(const SopsMetadata& metadata) {
  std::vector<std::string_view> services;
  for (const auto& [start, name] : kOtherServices) {
    if (metadata.HasAny(start)) services.push_back(name);
  }
  if (services.empty()) return {"the file names no age recipient", std::string(kRestoreTheFile)};
  return {.reason = Concat({"the file's key is held by ", text::Join(services, " and "),
                            ", and only age is supported"}),
          .hint = std::string(kUseSops),
          .lacks_key = true};
}

class DataKeySearch {
 public:
  explicit DataKeySearch(const EncryptedFile& file) : file_(file), search_(file) {}

  Outcome<SecretBytes> Run(const SopsMetadata& metadata) {
    for (const auto& [name, value] : metadata.fields) {
      if (!name.starts_with("age__") || !name.ends_with("__map_enc")) continue;
      auto wrapped = AgeFile::Parse(value);
      is_damaged_ = is_damaged_ || !wrapped;
      if (wrapped) wrapped_keys_.push_back(std::move(*wrapped));
    }
    if (wrapped_keys_.empty() && !is_damaged_)
      return tl::make_unexpected(RefuseOtherServices(metadata));
    search_.Add({"SOPS_AGE_KEY", Variable("SOPS_AGE_KEY")});
    AddNamedFile();
    AddConfigurationFile();
    const auto try_all = [this](std::string_view list) { return TryIdentities(list); };
    while (!wrapped_keys_.empty() && !key_ && search_.ReadNext(try_all)) {
    }
    if (key_) return std::move(*key_);
    if (is_damaged_) return Fail("the file's wrapped key is damaged", std::string(kRestoreTheFile));
    CipherFailure failure = search_.Failure("age identity",
                                            "set SOPS_AGE_KEY or SOPS_AGE_KEY_FILE; post-quantum "
                                            "and SSH keys, plugins, passphrases and "
                                            "SOPS_AGE_KEY_CMD are not supported");
    const auto is_plain = [](const AgeFile& each) { return each.HasStanza("X25519"); };
    if (std::none_of(wrapped_keys_.begin(), wrapped_keys_.end(), is_plain)) {
      failure.reason =
          Concat({"the file's age recipients are ",
                  wrapped_keys_.front().HasStanza("mlkem768x25519") ? "post-quantum"
                                                                    : "SSH keys or plugins",
                  ", which is not supported"});
      failure.hint = kUseSops;
    }
    return tl::make_unexpected(std::move(failure));
  }

 private:
  std::string_view Variable(std::string_view name) const {
    for (const auto& [key, value] : file_.environment) {
      if (text::Equals(key, name, host::kNativePaths.windows)) return value;
    }
    return "";
  }

  void AddNamedFile() {
    const std::string name = "SOPS_AGE_KEY_FILE";
    const std::string_view path = Variable(name);
    if (secrecy::IsKeyRatherThanPath(path)) return search_.Note(name, "it holds a key, not a path");
    search_.Add(path.empty() ? KeySearch::Place{name, ""} : KeySearch::Place{std::string(path)});
  }

  void AddConfigurationFile() {
    constexpr std::string_view kFile = "/sops/age/keys.txt";
    const std::string_view chosen =
        Variable(host::kNativePaths.windows ? "APPDATA" : "XDG_CONFIG_HOME");
    if (!chosen.empty()) return search_.Add({Concat({chosen, kFile})});
    const std::string_view home = Variable("HOME");
    if (!home.empty()) search_.Add({Concat({home, host::kConfigurationInHome, kFile})});
  }

  KeySearch::Count TryIdentities(std::string_view list) {
    KeySearch::Count count;
    secrecy::ForEachAgeKey(list, [&](std::string_view word) {
      if (key_ || text::StartsWith(word, "age-plugin-", true)) return;
      const auto identity = FromBech32(kIdentityPrefix, word);
      const bool is_valid = identity && identity->View().size() == kKeySize;
      const bool is_post_quantum = text::StartsWith(word, "age-secret-key-pq-1", true);
      ++(is_valid ? count.valid : is_post_quantum ? count.post_quantum : count.malformed);
      if (is_valid) TryIdentity(identity->View());
    });
    return count;
  }

  void TryIdentity(std::string_view identity) {
    for (const AgeFile& wrapped : wrapped_keys_) {
      const auto file_key = wrapped.UnwrapFileKey(identity);
      if (!file_key) continue;
      auto key = wrapped.OpenPayload(file_key->View());
      if (key && key->View().size() == kKeySize) {
        key_ = std::move(key);
        return;
      }
      is_damaged_ = true;
    }
  }

  const EncryptedFile& file_;
  std::vector<AgeFile> wrapped_keys_;
  KeySearch search_;
  std::optional<SecretBytes> key_;
  bool is_damaged_ = false;
};

}  // namespace

Outcome<SecretBytes> FindDataKey(const EncryptedFile& file, const SopsMetadata& metadata) {
  if (!metadata.HasAny("key_groups__")) return DataKeySearch(file).Run(metadata);
  return tl::make_unexpected(CipherFailure{
      .reason = "the file uses key groups, which are not supported",
      .hint = "encrypt it for one list of age recipients, or have sops decrypt it for the program",
      .lacks_key = true});
}

}  // namespace dotenv::encryption
