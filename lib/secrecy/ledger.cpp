#include "secrecy/ledger.hpp"

#include <algorithm>
#include <utility>

#include "dotenv/explanation.hpp"
#include "secrecy/names.hpp"
#include "secrecy/shapes.hpp"
#include "text/chars.hpp"

namespace dotenv::secrecy {

std::string_view Masked(std::string_view value) { return value.empty() ? "" : kMask; }

void Ledger::DeclareAll(std::span<const std::string> keys) {
  bool has_new_prefix = false;
  for (const std::string_view key : keys) {
    Declare(key);
    if (key.ends_with('*') && prefixes_.Add(key.substr(0, key.size() - 1))) has_new_prefix = true;
  }
  for (Id id = 0; has_new_prefix && id < nodes_.size(); ++id) {
    if (prefixes_.Covers(*nodes_[id].name)) Raise(id, Level::kText);
  }
}

void Ledger::DeclarePublic(const std::string& key) {
  if (key.ends_with('*')) {
    public_prefixes_.Add(key.substr(0, key.size() - 1));
  } else {
    public_keys_.insert(key);
  }
}

void Ledger::NoteText(std::string_view key, std::string_view written) {
  if (HasSecretShape(written) && !IsDeclaredPublic(key)) Raise(NodeOf(key), Level::kText);
  LinkSwallowedKeys(written, key);
}

void Ledger::NoteValue(std::string_view key, std::string_view value) {
  if (IsDeclaredPublic(key)) return;
  if (NameSaysSecret(key, value)) {
    Raise(NodeOf(key), Level::kText);
  } else if (HasSecretShape(value)) {
    Raise(NodeOf(key), Level::kValue);
  }
}

// A value grows at its ends, and no more than its start is ever shown of an earlier form.
void Ledger::NoteEarlierValue(std::string_view key, std::string_view value) {
  constexpr std::size_t kEndSize = 256;
  NoteValue(key, value.substr(0, kEndSize));
  if (value.size() > kEndSize) NoteValue(key, value.substr(value.size() - kEndSize));
}

void Ledger::NoteKeys(std::string_view text, bool is_secret_file,
                      std::vector<std::string_view>& keys) {
  const auto end_of = [](std::string_view view) { return view.data() + view.size(); };
  const auto ends_first = [&](auto a, auto b) { return end_of(a) < end_of(b); };
  if (!std::is_sorted(keys.begin(), keys.end(), ends_first)) {
    std::sort(keys.begin(), keys.end(), ends_first);
  }
  auto key = keys.begin();
  ForEachEntry(text, [&](const Entry& entry) {
    while (key != keys.end() && end_of(*key) <= entry.value.data()) ++key;
    const auto first = key;
    while (key != keys.end() && end_of(*key) <= end_of(entry.value)) ++key;
    if (first == key) return;
    NotePieces(entry, is_secret_file, {first, key});
    std::fill(first, key, "");
  });
  // Such a key has run on from one entry into the next.
  for (std::string_view& each : keys) {
    if (each.find('\n') != text::kNpos) NotePieces({}, true, {{std::exchange(each, "")}});
  }
  std::erase_if(keys, [](std::string_view each) { return each.empty(); });
}

void Ledger::NotePieces(const Entry& entry, bool is_secret,
                        std::span<const std::string_view> pieces) {
  has_pieces_ = true;
  if (is_secret || NameSaysSecret(entry.key, entry.value) || HasSecretShape(entry.value) ||
      HasWrappedBase64(entry.value)) {
    for (const std::string_view piece : pieces) Raise(NodeOf(piece), Level::kName);
    return;
  }
  // No key has this name, so it can stand for the entry, which may be secret where the value that
  // the parser cut short is not.
  const std::string whole = text::Concat({std::string_view("\0", 1), entry.key});
  if (!entry.key.empty()) Link(entry.key, whole, Level::kValue);
  LinkSwallowedKeys(entry.value, whole);
  for (const std::string_view piece : pieces) Link(whole, piece, Level::kName);
}

void Ledger::NoteRealName(std::string_view key) {
  if (!has_pieces_) return;
  const Id id = ids_.Find(BareName(key));
  if (id != base::kNoId) nodes_[id].is_real_name = true;
}

Level Ledger::LevelOf(std::string_view key) const {
  const Id id = ids_.Find(BareName(key));
  if (id == base::kNoId) return LevelByPrefix(BareName(key));
  const Node& node = nodes_[id];
  return node.is_real_name ? std::min(node.level, Level::kText) : node.level;
}

bool Ledger::HidesValue(std::string_view key, std::string_view value) const {
  return LevelOf(key) != Level::kPublic ||
         (!IsDeclaredPublic(key) && (NameSaysSecret(key, value) || HasSecretShape(value)));
}

// That the key is secret is no reason: `PASSWORD=$(pass show db)` must be able to prompt and
// complain.
bool Ledger::HidesCommandErrors(std::string_view key, std::string_view command, bool in_secret_file,
                                std::span<const host::Environment::Variable> named) const {
  return in_secret_file || HidesName(key) || HasSecretShape(command) ||
         std::any_of(named.begin(), named.end(),
                     [this](const auto& each) { return HidesValue(each.name, each.value); });
}

std::string_view Ledger::ShownName(std::string_view key) const {
  return HidesName(key) ? kMask : key;
}

// A quote that was left open takes in the lines of other keys.
void Ledger::LinkSwallowedKeys(std::string_view text, std::string_view to) {
  text::ForEachPiece(text.substr(text::LineEnd(text, 0)), '\n', [&](std::string_view line) {
    if (const auto swallowed = AssignedKey(line); !swallowed.empty())
      Link(swallowed, to, Level::kText);
  });
}

bool Ledger::IsDeclaredPublic(std::string_view key) const {
  return public_keys_.contains(key) || public_prefixes_.Covers(key);
}

Level Ledger::LevelByPrefix(std::string_view key) const {
  return prefixes_.Covers(key) ? Level::kText : Level::kPublic;
}

Ledger::Id Ledger::NodeOf(std::string_view key) {
  if (const Id known = ids_.Find(BareName(key)); known != base::kNoId) return known;
  const auto id = static_cast<Id>(nodes_.size());
  nodes_.push_back(
      {std::make_shared<const std::string>(BareName(key)), LevelByPrefix(BareName(key))});
  ids_.Assign(*nodes_.back().name, id);
  return id;
}

void Ledger::Link(std::string_view from, std::string_view to, Level level) {
  const Id follower = NodeOf(to);
  Node& leader = nodes_[NodeOf(from)];
  if (leader.level != Level::kPublic) return Raise(follower, level);
  Level& linked = leader.followers[follower];
  linked = std::max(linked, level);
}

// Each link is followed once and then dropped, so all the raising together takes linear time.
void Ledger::Raise(Id id, Level level) {
  std::vector<std::pair<Id, Level>> pending{{id, level}};
  while (!pending.empty()) {
    Node& node = nodes_[pending.back().first];
    node.level = std::max(node.level, pending.back().second);
    pending.pop_back();
    pending.insert(pending.end(), node.followers.begin(), node.followers.end());
    node.followers.clear();
  }
}

}  // namespace dotenv::secrecy
