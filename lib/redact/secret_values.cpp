#include <set>
#include <tuple>

#include "api/instance.hpp"
#include "dotenv/redact.hpp"
#include "secrecy/key_pairs.hpp"
#include "secrecy/shapes.hpp"
#include "sources/private_keys.hpp"
#include "text/chars.hpp"
#include "text/number.hpp"

namespace dotenv {
namespace {

std::string PercentDecode(std::string_view encoded) {
  std::string decoded;
  for (std::size_t pos = 0; pos < encoded.size(); ++pos) {
    const bool may_be_escape = encoded[pos] == '%' && pos + 2 < encoded.size();
    const auto byte = may_be_escape
                          ? text::ParseInteger<unsigned char>(encoded.substr(pos + 1, 2), 16)
                          : std::nullopt;
    decoded += byte ? static_cast<char>(*byte) : encoded[pos];
    if (byte) pos += 2;
  }
  return decoded;
}

// The password of `scheme://user:password@host`, or the token of `scheme://token@host`.
std::string_view CredentialIn(std::string_view url) {
  const std::size_t slashes = url.find("://");
  if (slashes == text::kNpos) return "";
  const std::size_t begin = slashes + 3;
  const std::size_t end = text::SkipWhile(url, begin, [](char c) { return !text::IsSpace(c); });
  const std::size_t first_at = url.substr(0, end).find('@', begin);
  if (first_at == text::kNpos) return "";
  // A password may hold an @, and so may the path.
  const std::size_t at = url.rfind('@', std::min(end, url.find_first_of("/?", first_at)));
  const std::string_view user = text::Slice(url, begin, at);
  const std::size_t colon = user.find(':');
  if (user.find('/') < colon) return "";
  if (colon != text::kNpos) return user.substr(colon + 1);
  return secrecy::HasSecretShape(url.substr(0, at + 1)) ? user : "";
}

class SecretCollector {
 public:
  explicit SecretCollector(const store::Store& store) : store_(store), ledger_(store.Secrecy()) {
    store.ForEachWinner([this](const store::Definition& winner) {
      if (!winner.IsStored()) return;
      Consider(winner.Key(), winner.value, true);
      if (ledger_.HidesName(winner.Key())) Add(winner.Key(), winner.Key(), true);
      for (const store::UseRecord& use : store_.UsesOf(winner)) ConsiderUse(use);
    });
    for (const store::Definition& each : store.definitions) {
      if (store.SourceOf(each).secret) Consider(each.Key(), store.ValueOrText(each), false);
    }
    for (const auto& [name, value] : store.environment.Raw().Variables())
      Consider(name, value, false);
    for (const std::string& key : sources::PrivateKeysWithinReach(store))
      Add(secrecy::kPrivateKeyPrefix, key, false);
  }

  std::vector<SecretValue> found;

 private:
  void ConsiderUse(const store::UseRecord& use) {
    if (use.only_tested) return;
    if (use.definition != store::kNoId) {
      Consider(use.name, store_.definitions[use.definition].value, true);
    } else if (use.kind == UseKind::kEnvironment || use.kind == UseKind::kHook) {
      Consider(use.name, use.value, true);
    }
  }

  void Consider(std::string_view key, std::string_view value, bool is_stored) {
    if (!considered_.emplace(key, value.data(), value.size()).second ||
        !ledger_.HidesValue(key, value))
      return;
    Add(key, value, is_stored);
    if (secrecy::HoldsDecryptionKey(key))
      secrecy::ForEachDecryptionKey(value,
                                    [&](std::string_view each) { Add(key, each, is_stored); });
    Add(key, CredentialIn(value), is_stored);
    Add(key, PercentDecode(CredentialIn(value)), is_stored);
  }

  void Add(std::string_view key, std::string_view value, bool is_stored) {
    if (text::IsAllSpace(value) || !seen_.emplace(value).second) return;
    found.push_back({std::string(ledger_.ShownName(key)), std::string(value), is_stored});
  }

  const store::Store& store_;
  const secrecy::Ledger& ledger_;
  std::set<std::tuple<std::string_view, const char*, std::size_t>> considered_;
  std::set<std::string> seen_;
};

}  // namespace

std::vector<SecretValue> SecretValues(const Snapshot& snapshot) {
  return SecretCollector(detail::Access::Of(snapshot)).found;
}

}  // namespace dotenv
