#include "store/store.hpp"

#include <algorithm>

#include "host/path.hpp"
#include "store/secrecy_facts.hpp"
#include "syntax/ciphertext.hpp"
#include "text/utf8.hpp"

namespace dotenv::store {
namespace {

// It keeps a program that loads again and again from growing without bound.
constexpr std::size_t kInheritedDefinitionsPerKey = 16;

}  // namespace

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
         std::any_of(file_keys.begin(), file_keys.end(),
                     [&](const std::string& each) { return text::Equals(each, key, ignore_case); });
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

void Store::Inherit(const Store& earlier) {
  earlier_secrecy = earlier.earlier_secrecy;
  environment_is_layer = earlier.environment_is_layer;
  if (earlier.definitions.empty()) return;
  std::vector<std::uint32_t> new_ids(earlier.definitions.size(), kNoId);
  std::vector<std::uint32_t> chain;
  index.Reserve(earlier.index.Size());

  earlier.ForEachWinner([&](const Definition& winner) {
    chain.assign(1, static_cast<std::uint32_t>(&winner - earlier.definitions.data()));
    while (chain.size() < kInheritedDefinitionsPerKey &&
           earlier.definitions[chain.back()].previous != kNoId) {
      chain.push_back(earlier.definitions[chain.back()].previous);
    }
    for (auto old_id = chain.rbegin(); old_id != chain.rend(); ++old_id) {
      Definition definition = earlier.definitions[*old_id];
      const auto old_uses = earlier.UsesOf(definition);
      definition.first_use = static_cast<std::uint32_t>(uses.size());
      uses.insert(uses.end(), old_uses.begin(), old_uses.end());
      new_ids[*old_id] = static_cast<std::uint32_t>(definitions.size());
      definitions.push_back(definition);
      Bind(new_ids[*old_id]);
    }
  });

  InheritSources(earlier);
  for (UseRecord& use : uses) {
    if (use.definition != kNoId) use.definition = new_ids[use.definition];
  }
  first_new_definition = static_cast<std::uint32_t>(definitions.size());

  std::vector<std::uint32_t> forgotten;
  for (std::uint32_t id = 0; id < new_ids.size(); ++id) {
    if (new_ids[id] == kNoId) forgotten.push_back(id);
  }
  RememberSecrecy(earlier, forgotten, earlier_secrecy);
}

// Those that the definitions still need.
void Store::InheritSources(const Store& earlier) {
  std::vector<std::uint32_t> new_ids(earlier.sources.size(), kNoId);
  for (const Definition& definition : definitions) new_ids[definition.source] = 0;
  for (std::size_t id = 0; id < new_ids.size(); ++id) {
    if (new_ids[id] == kNoId) continue;
    new_ids[id] = static_cast<std::uint32_t>(sources.size());
    sources.push_back(earlier.sources[id]);
  }
  for (Definition& definition : definitions) definition.source = new_ids[definition.source];
}

}  // namespace dotenv::store
