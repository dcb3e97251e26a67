#include "secrecy/ledger.hpp"

#include <algorithm>
#include <utility>

#include "dotenv/explanation.hpp"
#include "secrecy/names.hpp"
#include "secrecy/shapes.hpp"
#include "text/chars.hpp"

namespace dotenv::secrecy {

std::string_view Masked(std::string_view value) { return value.empty() ? "" : kMask; }

void Ledger::NoteText(std::string_view key, std::string_view written) {
  if (HasSecretShape(written)) Raise(NodeOf(key), Level::kText);
}

void Ledger::NoteValue(std::string_view key, std::string_view value) {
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

Level Ledger::LevelOf(std::string_view key) const {
  const auto found = ids_.find(text::ToUpper(key));
  return found == ids_.end() ? Level::kPublic : nodes_[found->second].level;
}

bool Ledger::HidesValue(std::string_view key, std::string_view value) const {
  return LevelOf(key) != Level::kPublic || NameSaysSecret(key, value) || HasSecretShape(value);
}

Ledger::Id Ledger::NodeOf(std::string_view key) {
  const auto [entry, is_new] = ids_.try_emplace(text::ToUpper(key), static_cast<Id>(nodes_.size()));
  if (is_new) nodes_.emplace_back();
  return entry->second;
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
