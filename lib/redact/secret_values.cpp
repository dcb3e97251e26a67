#include <algorithm>
#include <set>
#include <tuple>

#include "api/instance.hpp"
#include "dotenv/redact.hpp"
#include "redact/common_values.hpp"
#include "redact/credentials.hpp"
#include "secrecy/key_pairs.hpp"
#include "sources/private_keys.hpp"
#include "text/chars.hpp"

namespace dotenv {
namespace {

// Calls `visit` with the value and each secret inside it, and with whether that is a guess.
template <typename Visit>
void ForEachSecretIn(std::string_view key, std::string_view value, Visit visit) {
  visit(value, false);
  if (secrecy::HoldsDecryptionKey(key))
    secrecy::ForEachDecryptionKey(value, [&](std::string_view each) { visit(each, false); });
  for (const std::string& each : redact::UrlCredentials(value)) visit(each, false);
  for (const std::string& each : redact::GuessCredentials(value)) visit(each, true);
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
      if (store.SourceOf(each).secret) {
        Consider(each.Key(), store.ValueOrText(each), false);
      } else if (each.shadowed || each.skipped) {
        ConsiderOverridden(each);
      }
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

  // In a plain file it is often a placeholder, such as `postgres`, which must not garble the log.
  void ConsiderOverridden(const store::Definition& definition) {
    // The values of a key that grows by each definition would add up to the square of its size.
    const std::string_view value = store_.RefersToItself(definition)
                                       ? store_.WrittenText(definition)
                                       : store_.ValueOrText(definition);
    // A default such as `db.internal` is no secret just because a secret file overrides it.
    const bool is_words = std::all_of(value.begin(), value.end(), [](char c) {
      return text::IsLower(c) || text::IsOneOf(c, "._-/");
    });
    if (!(is_words ? store_.history.secrecy : ledger_).HidesValue(definition.Key(), value)) return;
    const auto add = [&](std::string_view part, bool is_guess) {
      if (!redact::IsCommon(part) && !redact::IsPunctuation(part))
        Add(definition.Key(), part, false, is_guess);
    };
    ForEachSecretIn(definition.Key(), value, add);
  }

  void Consider(std::string_view key, std::string_view value, bool is_stored) {
    if (!considered_.emplace(key, value.data(), value.size()).second ||
        !ledger_.HidesValue(key, value))
      return;
    ForEachSecretIn(key, value, [&](std::string_view part, bool is_guess) {
      Add(key, part, is_stored, is_guess);
    });
  }

  void Add(std::string_view key, std::string_view value, bool is_stored, bool is_guess = false) {
    if (text::IsAllSpace(value) || !seen_.emplace(value).second) return;
    found.push_back({std::string(ledger_.ShownName(key)), std::string(value), is_stored, is_guess});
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
