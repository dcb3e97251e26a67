#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/key_index.hpp"
#include "dotenv/explanation.hpp"
#include "dotenv/settings.hpp"
#include "secrecy/ledger.hpp"
#include "store/source.hpp"
#include "text/chars.hpp"

namespace dotenv::store {

using base::kNoId;

enum class State : std::uint8_t {
  kPending,  ///< not evaluated; a shadowed definition may stay so
  kActive,
  kDone,
  kFailed,
  kUnset,
  kDropped,  ///< it turned out to define nothing, and is not in the index
};

struct Definition {
  const syntax::Statement* statement = nullptr;
  std::string_view value{};
  std::uint32_t source = 0;
  std::uint32_t previous = kNoId;  ///< the definition of the same key that it shadows
  std::uint32_t first_use = 0;
  std::uint32_t use_count = 0;
  State state = State::kPending;
  bool evaluated = false;  ///< the evaluator made its value, or tried to
  bool skipped = false;    ///< for the environment's value
  bool shadowed = false;

  std::string_view Key() const { return statement->key; }
  bool Wins() const { return state != State::kDropped && !shadowed; }
  bool IsStored() const { return state == State::kDone && !skipped; }
  bool YieldsToEnvironment() const { return skipped || state == State::kUnset; }
};

/// One thing that went into a value.
struct UseRecord {
  std::string_view name{};
  std::string_view value{};  ///< only for what is no definition
  std::uint32_t definition = kNoId;
  UseKind kind = UseKind::kUndefined;
  bool only_tested = false;    ///< for being set, as by `${NAME:+word}`
  bool computed_name = false;  ///< the name may be some value's text
};

/// Every definition of every key. A load builds a new one, which never changes while
/// anyone else has it.
struct Store {
  explicit Store(bool keys_ignore_case = false)
      : memory(std::make_shared<LoadMemory>()),
        ignore_case(keys_ignore_case),
        index(keys_ignore_case, &memory->arena),
        definitions(&memory->arena),
        uses(&memory->arena) {}

  /// The last definition of the key, whatever became of it.
  const Definition* Winner(std::string_view key) const noexcept {
    const std::uint32_t id = index.Find(key);
    return id == kNoId ? nullptr : &definitions[id];
  }
  /// These give null unless a value is stored.
  const std::string_view* FindValue(std::string_view key) const noexcept;
  const std::string_view* StoredValue(std::uint32_t id) const noexcept {
    return id != kNoId && definitions[id].IsStored() ? &definitions[id].value : nullptr;
  }
  std::optional<std::string_view> Find(std::string_view key) const noexcept {
    const std::string_view* value = FindValue(key);
    return value != nullptr ? std::optional(*value) : std::nullopt;
  }

  /// For a key with no stored value: null unless the environment is a layer, and shows through.
  const std::string_view* FindInEnvironmentLayer(std::string_view key) const noexcept;

  /// Calls `visit` with each key's winner, in the order of the keys' first definitions.
  template <typename Visit>
  void ForEachWinner(Visit visit) const {
    for (const Definition& each : definitions) {
      if (each.state == State::kDropped || each.previous != kNoId) continue;
      visit(each.shadowed ? *Winner(each.Key()) : each);
    }
  }

  /// In that order, with the keys that failed or were skipped too.
  std::vector<std::string_view> DefinedKeys() const;

  /// Those that the last load made.
  std::span<const Definition> NewDefinitions() const {
    return std::span(definitions).subspan(first_new_definition);
  }
  std::set<std::uint32_t> WinnersNamedAsVariables() const;

  /// Makes the definition its key's winner.
  void Bind(std::uint32_t id) {
    Definition& definition = definitions[id];
    definition.previous = index.Assign(definition.Key(), id);
    if (definition.previous != kNoId) definitions[definition.previous].shadowed = true;
  }

  std::uint32_t IdOf(const Definition& definition) const {
    return static_cast<std::uint32_t>(&definition - definitions.data());
  }
  const Source& SourceOf(const Definition& definition) const { return *sources[definition.source]; }
  /// Whether the last load made it.
  bool IsNew(const Definition& definition) const {
    return &definition >= definitions.data() + first_new_definition;
  }
  Layer LayerOf(const Definition& definition) const { return SourceOf(definition).layer; }
  /// The definition, or the one that it hides if it is the environment's.
  const Definition& BelowEnvironment(const Definition& definition) const;
  std::span<const UseRecord> UsesOf(const Definition& definition) const {
    return std::span(uses).subspan(definition.first_use, definition.use_count);
  }
  std::span<const syntax::Node> NodesOf(const Definition& definition) const {
    return SourceOf(definition).document.NodesOf(*definition.statement);
  }
  /// `KEY` for `KEY_FILE`, and empty for any other name.
  std::string_view KeyOfFileKey(std::string_view name) const;
  /// Whether the last load looked at `KEY_FILE` for it, or an earlier one read that file.
  bool HasSettledFileOf(std::string_view key) const;
  /// Whether it is a `KEY_FILE` whose key now has a value. A program that got both would refuse.
  bool IsSpentFileKey(std::string_view name) const;
  /// By its syntax, because a shadowed definition is never evaluated. Ciphertext shows that
  /// only once it is.
  bool RefersToItself(const Definition& definition) const;
  /// The value as the file has it.
  std::string_view WrittenText(const Definition& definition) const;
  /// The value if that is known, else the same.
  std::string_view ValueOrText(const Definition& definition) const;

  /// What diagnostics must hide. It is settled on first use, which must come after evaluation.
  const secrecy::Ledger& Secrecy() const;

  /// The same keys as `DefinedKeys`, less those whose names are hidden.
  std::vector<std::string_view> NameableKeys() const;

  /// Docker and its kin put a file's ciphertext into the environment, where it is no value either.
  bool RefusesVariable(std::string_view value) const noexcept;
  bool VariablesIgnoreCase() const { return ignore_case || host::kVariableNamesIgnoreCase; }
  std::optional<std::string_view> FindIn(const host::Environment* variables,
                                         std::string_view name) const;
  tl::expected<std::optional<Setting>, Error> FindSetting(std::string_view key,
                                                          const host::Environment* variables) const;

  std::shared_ptr<LoadMemory> memory;  ///< of the last load
  bool ignore_case;
  base::KeyIndex index;
  std::vector<std::shared_ptr<Source>> sources;  ///< in the order of reading
  base::Table<Definition> definitions;
  base::Table<UseRecord> uses;
  secrecy::Ledger earlier_secrecy;    ///< of listed keys, and of definitions that were forgotten
  const Store* outer = nullptr;       ///< further stored values, for `Expand`
  bool environment_is_layer = false;  ///< since a load with `environment_wins`
  bool has_key_files = false;         ///< since a load of a key directory
  std::size_t bytes_since_copy = 0;   ///< what earlier loads have added; see `Loan`

  // The rest is about the last load.
  std::uint32_t first_new_definition = 0;
  std::uint32_t first_new_source = 0;
  std::shared_ptr<const host::Environment> environment;
  std::vector<std::string> file_keys;
  base::KeyIndex file_key_index{ignore_case};
  std::vector<TraceEvent> trace;
  std::vector<Error> errors;
  std::size_t omitted_errors = 0;
  bool ok = true;
  bool fails_on_warning = false;
  bool decrypts = false;                 ///< by its dialect and options, with a decryptor or not
  bool environment_comes_first = false;  ///< by either option

 private:
  mutable std::once_flag secrecy_settled_;
  mutable secrecy::Ledger secrecy_;
};

/// For a variable that the store refuses.
Error EncryptedVariableError(std::string_view name);

}  // namespace dotenv::store
