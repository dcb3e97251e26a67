#include "store/store.hpp"

#include <algorithm>

#include "host/path.hpp"
#include "store/secrecy_facts.hpp"
#include "syntax/ciphertext.hpp"
#include "text/utf8.hpp"

namespace dotenv::store {

const std::string_view* Store::FindValue(std::string_view key) const noexcept {
  return StoredValue(index.Find(key));
}

const std::string_view* Store::FindInEnvironmentLayer(std::string_view key) const noexcept {
  if (!environment_is_layer || environment == nullptr) return nullptr;
  const Definition* winner = Winner(key);
  if (winner != nullptr && !winner->YieldsToEnvironment()) return nullptr;
  const std::string_view* value = environment->FindValue(key, VariablesIgnoreCase());
  return value != nullptr && RefusesVariable(*value) ? nullptr : value;
}

std::set<std::uint32_t> Store::WinnersNamedAsVariables() const {
  std::set<std::uint32_t> ids;
  if (VariablesIgnoreCase() && !ignore_case) {
    ForEachWinner([&](const Definition& winner) {
      if (FindIn(environment.get(), winner.Key())) ids.insert(IdOf(winner));
    });
    return ids;
  }
  // There are usually far fewer variables than keys.
  for (const auto& variable : environment->Variables()) {
    if (const std::uint32_t id = index.Find(variable.name); id != kNoId) ids.insert(id);
  }
  return ids;
}

bool Store::RefusesVariable(std::string_view value) const noexcept {
  return decrypts && syntax::LooksEncrypted(value);
}

Error EncryptedVariableError(std::string_view name) {
  return {.kind = ErrorKind::kSecurity,
          .message = "The environment's " + text::Abbreviate(name) + " is ciphertext",
          .hint = "load the file that it is from, or give the variable its decrypted value"};
}

const Definition& Store::BelowEnvironment(const Definition& definition) const {
  const Definition* below = &definition;
  while (LayerOf(*below) == Layer::kEnvironment && below->previous != kNoId) {
    below = &definitions[below->previous];
  }
  return *below;
}

std::vector<std::string_view> Store::DefinedKeys() const {
  std::vector<std::string_view> keys;
  ForEachWinner([&](const Definition& winner) {
    if (winner.state != State::kUnset) keys.push_back(winner.Key());
  });
  return keys;
}

std::string_view Store::KeyOfFileKey(std::string_view name) const {
  if (!text::EndsWith(name, kFileKeySuffix, ignore_case)) return {};
  return name.substr(0, name.size() - kFileKeySuffix.size());
}

bool Store::HasSettledFileOf(std::string_view key) const {
  const Definition* winner = Winner(key);
  return (winner != nullptr && LayerOf(*winner) == Layer::kNamedByKey) ||
         file_key_index.Find(key) != kNoId;
}

bool Store::IsSpentFileKey(std::string_view name) const {
  const std::string_view key = KeyOfFileKey(name);
  if (key.empty() || !HasSettledFileOf(key)) return false;
  const auto setting = FindSetting(key, environment.get()).value_or(std::nullopt);
  return setting && !setting->text.empty();
}

bool Store::RefersToItself(const Definition& definition) const {
  if (definition.statement->IsEncrypted()) {
    const auto used = UsesOf(definition);
    return std::any_of(used.begin(), used.end(), [&](const UseRecord& use) {
      return text::Equals(use.name, definition.Key(), ignore_case);
    });
  }
  const auto nodes = NodesOf(definition);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const auto name = syntax::NameLookedUp(nodes, i);
    if (name && text::Equals(*name, definition.Key(), ignore_case)) return true;
  }
  return false;
}

std::string_view Store::WrittenText(const Definition& definition) const {
  const syntax::Statement& statement = *definition.statement;
  return text::Slice(SourceOf(definition).text, statement.value_begin,
                     std::max(statement.value_begin, statement.value_end));
}

std::string_view Store::ValueOrText(const Definition& definition) const {
  if (definition.state == State::kDone) return definition.value;
  const syntax::Statement& statement = *definition.statement;
  return statement.IsLiteral() ? statement.literal : WrittenText(definition);
}

const secrecy::Ledger& Store::Secrecy() const {
  std::call_once(secrecy_settled_, [this] { secrecy_ = SettleSecrecy(*this); });
  return secrecy_;
}

std::vector<std::string_view> Store::NameableKeys() const {
  std::vector<std::string_view> keys = DefinedKeys();
  std::erase_if(keys, [this](std::string_view key) { return Secrecy().HidesName(key); });
  return keys;
}

std::optional<std::string_view> Store::FindIn(const host::Environment* variables,
                                              std::string_view name) const {
  if (variables == nullptr) return std::nullopt;
  return variables->Find(name, VariablesIgnoreCase());
}

tl::expected<std::optional<Setting>, Error> Store::FindSetting(
    std::string_view key, const host::Environment* variables) const {
  const auto home_for = [variables](std::string_view value) -> std::optional<std::string> {
    if (variables == nullptr || value.find('~') == text::kNpos) return std::nullopt;
    return std::string(host::HomeDirectory(*variables));
  };
  const Definition* winner = Winner(key);
  if (winner == nullptr || winner->YieldsToEnvironment()) {
    const auto value = FindIn(variables, key);
    if (!value) return std::nullopt;
    if (RefusesVariable(*value)) {
      Error error = EncryptedVariableError(key);
      error.key = text::Abbreviate(key);
      return tl::make_unexpected(std::move(error));
    }
    return Setting{.text = std::string(*value), .home = home_for(*value)};
  }

  const Source& source = SourceOf(*winner);
  Error place = source.Locate({.key = text::Abbreviate(key)}, winner->statement->value_begin);
  if (!winner->IsStored()) {
    place.message = place.key + " failed to load";
    place.hint = "fix the error that the load reported";
    return tl::make_unexpected(std::move(place));
  }
  return Setting{
      .text = std::string(winner->value),
      .file = std::move(place.file),
      .directory = std::string(source.is_file ? host::kNativePaths.Parent(source.path) : ""),
      .line = place.line,
      .column = place.column,
      .excerpt = std::move(place.excerpt),
      .home = home_for(winner->value)};
}

}  // namespace dotenv::store
