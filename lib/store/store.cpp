#include "store/store.hpp"

#include <algorithm>

#include "host/path.hpp"
#include "store/secrecy_facts.hpp"
#include "text/utf8.hpp"

namespace dotenv::store {
namespace {

// `found` must have a value.
RawValue RawValueOf(const Store& store, const Candidate& found, const EnvironmentView& variables) {
  RawValue raw{*found.value};
  if (found.definition != nullptr) raw.directory = store.SourceOf(*found.definition).Directory();
  if (raw.text.find('~') != text::kNpos) raw.home = host::HomeDirectory(variables.Raw());
  return raw;
}

}  // namespace

std::set<std::uint32_t> Store::WinnersNamedAsVariables() const {
  std::set<std::uint32_t> ids;
  if (environment.IgnoresCase() && !ignore_case) {
    ForEachWinner([&](const Definition& winner) {
      if (environment.Raw().Find(winner.Key(), true)) ids.insert(IdOf(winner));
    });
    return ids;
  }
  // There are usually far fewer variables than keys.
  for (const auto& variable : environment.Raw().Variables()) {
    if (const std::uint32_t id = index.Find(variable.name); id != kNoId) ids.insert(id);
  }
  return ids;
}

const Definition& Store::BelowEnvironment(const Definition& definition) const {
  const Definition* below = &definition;
  while ((LayerOf(*below) == Layer::kEnvironment || LayerOf(*below) == Layer::kAlias) &&
         below->previous != kNoId) {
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

std::vector<host::Environment::Variable> Store::AssignmentsFor(
    const host::Environment& target) const {
  std::vector<host::Environment::Variable> assignments;
  ForEachWinner([&](const Definition& winner) {
    if (winner.IsStored()) assignments.push_back({winner.Key(), winner.value});
  });
  if (!ignore_case || host::kVariableNamesIgnoreCase) return assignments;
  for (const auto& variable : target.Variables()) {
    const Definition* winner = Winner(variable.name);
    if (winner != nullptr && winner->IsStored() && winner->Key() != variable.name)
      assignments.push_back({variable.name, winner->value});
  }
  return assignments;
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
  return secrecy_.Get([this] { return SettleSecrecy(*this); });
}

std::vector<std::string_view> Store::NameableKeys() const {
  std::vector<std::string_view> keys = DefinedKeys();
  std::erase_if(keys, [this](std::string_view key) { return Secrecy().HidesName(key); });
  return keys;
}

Error Store::WarningAt(const Definition& definition, std::string message, std::string hint) const {
  return SourceOf(definition)
      .Locate({.kind = ErrorKind::kWarning,
               .message = std::move(message),
               .hint = std::move(hint),
               .fatal = false,
               .key = text::Abbreviate(definition.Key())},
              definition.statement->begin);
}

tl::expected<std::optional<Setting>, Error> Store::FindSetting(
    std::string_view key, const EnvironmentView& variables) const {
  const Candidate found = Lookup(*this, key, index.Find(key), variables);
  if (!found.Exists()) return std::nullopt;
  Error place = found.IsCiphertext() ? EncryptedVariableError(key) : Error();
  place.key = text::Abbreviate(key);
  if (found.definition != nullptr) {
    const Source& source = SourceOf(*found.definition);
    place = source.Locate(std::move(place), found.definition->statement->value_begin);
    if (found.definition->state == State::kUnknown) {
      place.message = place.key + " is unknown, because the load had no key for it";
      place.hint = "load with the private key, and not without_keys";
    } else if (found.value == nullptr) {
      place.message = place.key + " failed to load";
      place.hint = "fix the error that the load reported";
    }
  }
  if (found.value == nullptr) return tl::make_unexpected(std::move(place));
  const RawValue raw = RawValueOf(*this, found, variables);
  return Setting{.text = std::string(raw.text),
                 .file = std::move(place.file),
                 .directory = std::string(raw.directory),
                 .line = place.line,
                 .column = place.column,
                 .excerpt = std::move(place.excerpt),
                 .home = std::optional<std::string>(raw.home)};
}

std::optional<RawValue> Store::FindRaw(std::string_view key) const {
  const Candidate found = Lookup(*this, key);
  if (found.value == nullptr) return std::nullopt;
  return RawValueOf(*this, found, environment);
}

}  // namespace dotenv::store
