#include "encryption/sops.hpp"

#include "encryption/codes.hpp"
#include "encryption/primitives.hpp"
#include "encryption/sops_key.hpp"
#include "encryption/sops_rule.hpp"
#include "encryption/sops_value.hpp"
#include "text/utf8.hpp"

namespace dotenv::encryption {
namespace {

tl::unexpected<CipherFailure> FailAtValue(const EncryptedFile::Entry& entry) {
  // A line that was added by hand may be any text, a piece of a secret too.
  const bool is_name = text::IsName(entry.key) && entry.key.size() <= 64 &&
                       !entry.value.starts_with('=') && text::ToUpper(entry.key) == entry.key;
  const bool is_ciphertext = entry.value.starts_with("ENC[");
  return Fail(text::Concat({"the file's ", is_name ? entry.key : "value for some key",
                            is_ciphertext ? " is damaged, or was renamed or copied in"
                                          : " is plain text, but its rule asks for ciphertext"}),
              std::string(kRestoreTheFile));
}

Outcome<std::vector<std::string>> DecryptEntries(const EncryptedFile& file) {
  const SopsMetadata metadata(file);
  const auto key = FindDataKey(file, metadata);
  if (!key) return tl::make_unexpected(key.error());
  const auto roles = ApplySopsRule(file, metadata);
  if (!roles) return tl::make_unexpected(roles.error());

  const bool skips_plain = text::EqualsIgnoringCase(metadata["mac_only_encrypted"], "true");
  std::string hashed = skips_plain ? Hash("SHA256", "sops") : "";
  std::vector<std::string> values(file.entries.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const EncryptedFile::Entry& entry = file.entries[i];
    if ((*roles)[i] == SopsRole::kPlain) {
      values[i] = UnescapeSops(entry.value);
      if (!skips_plain) hashed += values[i];
    } else if ((*roles)[i] == SopsRole::kEncrypted && !entry.value.empty()) {
      auto value =
          OpenSopsValue(key->View(), entry.value, text::Concat({SopsName(entry.key), ":"}));
      if (!value) return FailAtValue(entry);
      hashed += value->hashed;
      values[i] = std::move(value->shown);
    }
  }

  const auto mac = OpenSopsValue(key->View(), metadata["mac"], metadata["lastmodified"]);
  if (!mac) return Fail("sops_mac or sops_lastmodified is damaged", std::string(kRestoreTheFile));
  if (!EqualsInConstantTime(mac->hashed, text::ToUpper(ToHex(Hash("SHA512", hashed))))) {
    return Fail("the file's MAC is wrong, so a line was added, changed, moved or removed",
                std::string(kRestoreTheFile));
  }
  return values;
}

}  // namespace

// A byte-order mark that SOPS saw is part of the first key, and one that an editor added is not.
Outcome<std::vector<std::string>> DecryptSopsFile(const EncryptedFile& file) {
  auto values = DecryptEntries(file);
  if (values || values.error().lacks_key || file.entries.empty() ||
      !file.entries.front().key.starts_with(text::kByteOrderMark))
    return values;
  EncryptedFile unmarked = file;
  auto& [key, value] = unmarked.entries.front();
  key.remove_prefix(text::kByteOrderMark.size());
  if (key.starts_with('#')) {
    value = {key.data() + 1, key.size() + value.size()};
    key = "";
  }
  return DecryptEntries(unmarked);
}

}  // namespace dotenv::encryption
