#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/key_index.hpp"
#include "base/lazy.hpp"
#include "dotenv/explanation.hpp"
#include "dotenv/settings.hpp"
#include "secrecy/ledger.hpp"
#include "store/environment_view.hpp"
#include "store/source.hpp"
#include "syntax/dialect.hpp"
#include "text/chars.hpp"

namespace dotenv::store {

using base::kNoId;

enum class State : std::uint8_t {
  kPending,  ///< not evaluated; a shadowed definition may stay so
  kActive,
  kDone,
  kFailed,
  kUnknown,  ///< it has a value, which a load `without_keys` could not decrypt or build
  kUnset,
  kDropped,  ///< it turned out to define nothing, and is not in the index
};

/// One assignment of a key. A key's definitions form a list, from its winner down by rank.
struct Definition {
  const syntax::Statement* statement = nullptr;
  std::string_view value{};
  std::uint32_t source = 0;
  std::uint32_t order = 0;         ///< the last part of its `Rank`
  std::uint32_t previous = kNoId;  ///< the next lower definition of the same key
  std::uint32_t first_use = 0;
  std::uint32_t use_count = 0;
  State state = State::kPending;
  bool evaluated = false;  ///< the evaluator made its value, or tried to
  bool skipped = false;    ///< `do_not_override_existing` left the key to the environment
  bool shadowed = false;   ///< a higher definition has the same key

  std::string_view Key() const { return statement->key; }
  bool Wins() const { return state != State::kDropped && !shadowed; }
  bool IsStored() const { return state == State::kDone && !skipped; }
};

/// One thing that went into a value.
struct UseRecord {
  std::string_view name{};
  std::string_view value{};  ///< only for what is no definition
  std::uint32_t definition = kNoId;
  UseKind kind = UseKind::kUndefined;
  bool only_tested = false;    ///< for being set, as by `${NAME:+word}`
  bool computed_name = false;  ///< the name may be some value's text
  bool is_ciphertext = false;  ///< the name is a variable that holds ciphertext
};

/// A key that has more than one name. The views point into the load's memory.
struct NamedKey {
  std::string_view Key() const { return names.front(); }

  std::vector<std::string_view> names{};       ///< the key, and then its aliases
  std::vector<std::string_view> file_names{};  ///< the `_FILE` of each, if the key takes a file
  bool has_secret_file = false;
};

/// The options of the last load that still matter once its values are made.
struct Policy {
  Limits limits{};
  const syntax::DialectRules* rules = &syntax::RulesOf(Dialect::kNative);
  bool fails_on_warning = false;
  bool first_definition_wins = false;
  bool references_see_environment = false;
  std::string profile_key{};  ///< empty unless it chose the profile
  std::string profile{};      ///< that of the options, or the one that this key names
  std::vector<NamedKey> named_keys{};
  /// Gives a name's place in `named_keys`. An alias that several keys share has a place past the
  /// end.
  base::KeyIndex name_index = base::KeyIndex();

  /// The key that `name` is or stands for; null if it has no other name.
  const NamedKey* FindNamedKey(std::string_view name) const {
    const std::uint32_t place = name_index.Find(name);
    return place < named_keys.size() ? &named_keys[place] : nullptr;
  }
};

/// What the last load has to report.
struct Diagnostics {
  std::vector<TraceEvent> trace{};
  std::vector<Error> errors{};
  std::size_t omitted_errors = 0;
  bool ok = true;
  /// The text of each file that is encrypted whole and stayed so. It may define any key.
  std::vector<std::string> unopened_files{};
};

/// What must be known of earlier loads even after their definitions are discarded.
struct History {
  secrecy::Ledger secrecy;      ///< also of the keys that the last load's options list
  std::set<std::string> files;  ///< the paths of their files and texts
  // These count the last load too.
  bool has_key_directory = false;
  std::set<std::string> private_key_files;
};

/// Every definition of every key. A load builds a new store, and nothing changes it once the load
/// has returned, unless a later load takes over the tables of one that nobody else holds.
struct Store {
  explicit Store(bool keys_ignore_case = false, EnvironmentView view = {})
      : memory(std::make_shared<LoadMemory>()),
        ignore_case(keys_ignore_case),
        index(keys_ignore_case, &memory->arena),
        definitions(&memory->arena),
        uses(&memory->arena),
        environment(std::move(view)) {
    memory->environment = environment.SharedRaw();
  }

  /// The key's highest definition, whatever became of it, or null.
  const Definition* Winner(std::string_view key) const noexcept {
    const std::uint32_t id = index.Find(key);
    return id == kNoId ? nullptr : &definitions[id];
  }
  /// The key's stored value, or null. Where there is one, `Lookup` gives the same.
  const std::string_view* FindStored(std::string_view key) const noexcept {
    const Definition* winner = Winner(key);
    return winner != nullptr && winner->IsStored() ? &winner->value : nullptr;
  }
  /// What `Lookup` finds with these variables, as the typed getters give it.
  tl::expected<std::optional<Setting>, Error> FindSetting(std::string_view key,
                                                          const EnvironmentView& variables) const;
  /// The same with the load's variables, as views and without its place. Nothing for an error too.
  std::optional<RawValue> FindRaw(std::string_view key) const;

  /// Calls `visit` with each key's winner, in the order of the keys' first definitions.
  template <typename Visit>
  void ForEachWinner(Visit visit) const {
    for (const Definition& each : definitions) {
      if (each.state == State::kDropped || each.previous != kNoId) continue;
      visit(each.shadowed ? *Winner(each.Key()) : each);
    }
  }

  /// The keys in that order, with those that failed or were skipped too.
  std::vector<std::string_view> DefinedKeys() const;
  /// The same, without the keys whose names are pieces of a secret.
  std::vector<std::string_view> NameableKeys() const;

  /// What to set in `target` so that a program there sees the stored values. Where keys ignore
  /// case, that includes each variable of `target` that spells a stored key differently.
  std::vector<host::Environment::Variable> AssignmentsFor(const host::Environment& target) const;

  /// The definitions that the last load made.
  std::span<const Definition> NewDefinitions() const {
    return std::span(definitions).subspan(first_new_definition);
  }
  /// The ids of the winners whose keys are also names in the environment.
  std::set<std::uint32_t> WinnersNamedAsVariables() const;

  /// Adds the definition to the index. It becomes its key's winner unless another outranks it.
  void Bind(std::uint32_t id) {
    Definition& definition = definitions[id];
    definition.previous = index.Assign(definition.Key(), id);
    if (definition.previous != kNoId) SinkToRank(*this, id);
  }

  std::uint64_t LoadNumber() const { return memory->load_number; }
  std::uint32_t IdOf(const Definition& definition) const {
    return static_cast<std::uint32_t>(&definition - definitions.data());
  }
  const Source& SourceOf(const Definition& definition) const { return *sources[definition.source]; }
  /// Whether the last load made it.
  bool IsNew(const Definition& definition) const {
    return &definition >= definitions.data() + first_new_definition;
  }
  Layer LayerOf(const Definition& definition) const { return SourceOf(definition).layer; }
  /// The definition, or the one that it hides if it is the environment's or an alias's.
  const Definition& BelowEnvironment(const Definition& definition) const;
  std::span<const UseRecord> UsesOf(const Definition& definition) const {
    return std::span(uses).subspan(definition.first_use, definition.use_count);
  }
  std::span<const syntax::Node> NodesOf(const Definition& definition) const {
    return SourceOf(definition).document.NodesOf(*definition.statement);
  }
  /// Whether the value names its own key. The syntax decides, because a shadowed definition is
  /// never evaluated. For ciphertext it is known only after evaluation.
  bool RefersToItself(const Definition& definition) const;
  /// The value as the file spells it.
  std::string_view WrittenText(const Definition& definition) const;
  /// The value if it is known, or else its spelling.
  std::string_view ValueOrText(const Definition& definition) const;
  /// A warning that is located at the start of the definition.
  Error WarningAt(const Definition& definition, std::string message, std::string hint) const;

  /// What diagnostics must hide. It is worked out on first use, which must come after evaluation.
  const secrecy::Ledger& Secrecy() const;

  std::shared_ptr<LoadMemory> memory;  ///< of the last load
  bool ignore_case;

  // The tables, which pass from load to load.
  base::KeyIndex index;                          ///< gives each key's winner
  std::vector<std::shared_ptr<Source>> sources;  ///< in the order of reading
  base::Table<Definition> definitions;
  base::Table<UseRecord> uses;
  History history;
  std::size_t bytes_since_copy = 0;  ///< what earlier loads have added; see `Loan`

  // The last load.
  std::uint32_t first_new_definition = 0;
  std::uint32_t first_new_source = 0;
  EnvironmentView environment;
  Policy policy;
  Diagnostics diagnostics;

  const Store* outer = nullptr;  ///< further stored values, for `Expand`

 private:
  base::Lazy<secrecy::Ledger> secrecy_;
};

}  // namespace dotenv::store
