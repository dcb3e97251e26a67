#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/key_index.hpp"
#include "base/prefix_index.hpp"
#include "host/environment.hpp"
#include "secrecy/entries.hpp"
#include "text/chars.hpp"

namespace dotenv::secrecy {

/// How much of a key a diagnostic must leave out. Each level includes those before it.
enum class Level : std::uint8_t {
  kPublic,
  kValue,  ///< its value, and any undefined name in it
  kText,   ///< all that is written after its `=`
  kName,   ///< its name too, which is really a piece of another key's secret value
};

/// What stands for a secret value. An empty one stays empty: that is usually the fault being
/// sought.
std::string_view Masked(std::string_view value);

/// Without the blanks and `export` that some dialects leave in a key.
inline std::string_view BareName(std::string_view key) {
  key = text::Trim(key, text::IsSpace);
  const bool exported = key.starts_with("export") && text::IsBlank(text::At(key, 6));
  return exported ? text::Trim(key.substr(6), text::IsSpace) : key;
}

/// Is told facts about keys, in any order, and says what is secret.
///
/// Secrecy belongs to a name, in any letter case. So what makes one definition secret does so for
/// all the others, for the environment's value, and for every key that is built from any of them.
class Ledger {
 public:
  /// The user says so, by listing the key or by putting it in a secret source.
  void Declare(std::string_view key) { Raise(NodeOf(key), Level::kText); }
  /// The same, where a final `*` stands for any rest.
  void DeclareAll(std::span<const std::string> keys);
  /// The user says that its name and looks are no reason. A final `*` stands for any rest.
  void DeclarePublic(const std::string& key);
  /// A value as its file spells it.
  void NoteText(std::string_view key, std::string_view written);
  void NoteValue(std::string_view key, std::string_view value);
  /// The same, in constant time, for one of the many forms that a value had while it grew.
  void NoteEarlierValue(std::string_view key, std::string_view value);
  /// Something that cannot be inspected goes into the key, such as a command's output.
  void NoteOpaqueInput(std::string_view key) { Raise(NodeOf(key), Level::kValue); }
  void NoteUse(std::string_view key, std::string_view used) { Link(used, key, Level::kValue); }
  /// Two names for one key are equally secret.
  void NoteAlias(std::string_view key, std::string_view alias) {
    Link(key, alias, Level::kText);
    Link(alias, key, Level::kText);
  }
  /// A parser found these keys in the file's text, and they are views of it. It takes out those
  /// that stand inside a value, and leaves the real ones.
  void NoteKeys(std::string_view text, bool is_secret_file, std::vector<std::string_view>& keys);
  /// The name is no secret, even if a secret holds it too. It counts only after `NoteKeys`.
  void NoteRealName(std::string_view key);

  /// To settle a few keys alone, mention them, and then tell it about each name that it has met,
  /// until it meets no more.
  void Mention(std::string_view key) { NodeOf(key); }
  std::size_t NamesMet() const { return nodes_.size(); }
  std::string_view NameMet(std::size_t index) const { return *nodes_[index].name; }

  Level LevelOf(std::string_view key) const;
  /// The ledger need not have been told of this value.
  bool HidesValue(std::string_view key, std::string_view value) const;
  bool HidesName(std::string_view key) const { return has_pieces_ && LevelOf(key) == Level::kName; }
  /// Whether a command in the key's value may repeat a secret in its complaints, which quote its
  /// text and its arguments. `named` has the variables that it names.
  bool HidesCommandErrors(std::string_view key, std::string_view command, bool in_secret_file,
                          std::span<const host::Environment::Variable> named) const;
  /// The key or the mask.
  std::string_view ShownName(std::string_view key) const;

 private:
  using Id = std::uint32_t;

  struct Node {
    std::shared_ptr<const std::string> name;  ///< a copy of the ledger has views of it too
    Level level = Level::kPublic;
    bool is_real_name = false;
    std::map<Id, Level> followers{};  ///< what each of them becomes once this one is secret
  };

  bool IsDeclaredPublic(std::string_view key) const;
  Level LevelByPrefix(std::string_view key) const;
  Id NodeOf(std::string_view key);
  void NotePieces(const Entry& entry, bool is_secret, std::span<const std::string_view> pieces);
  void LinkSwallowedKeys(std::string_view text, std::string_view to);
  void Link(std::string_view from, std::string_view to, Level level);
  void Raise(Id id, Level level);

  // Only keys that are secret or linked have a node.
  base::KeyIndex ids_{true};
  std::vector<Node> nodes_;
  base::PrefixIndex prefixes_{true};
  std::set<std::string, std::less<>> public_keys_;
  base::PrefixIndex public_prefixes_;
  bool has_pieces_ = false;
};

}  // namespace dotenv::secrecy
