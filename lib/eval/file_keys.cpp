#include "eval/file_keys.hpp"

#include <algorithm>

#include "sources/named_by_key.hpp"
#include "text/chars.hpp"

namespace dotenv::eval {

using store::FileKeyOf;
using text::Concat;

std::vector<FileKeys::Turn> FileKeys::Turns() const {
  const auto end = static_cast<std::uint32_t>(store_.definitions.size());
  const std::uint32_t first = store_.first_new_definition;
  std::vector<Turn> turns;
  base::KeyIndex turn_of(store_.ignore_case);
  for (const std::string& key : store_.file_keys) {
    if (key.empty() || turn_of.Find(key) != kNoId) continue;
    turn_of.Assign(key, static_cast<std::uint32_t>(turns.size()));
    turns.push_back({scope_.InOrder() ? first : end, key});
  }
  if (!scope_.InOrder()) return turns;

  const auto put_off = [&](std::string_view key, std::uint32_t id) {
    if (const std::uint32_t turn = turn_of.Find(key); turn != kNoId) {
      // The layers above the files are visible from the start.
      turns[turn].after = store_.LayerOf(store_.definitions[id]) == Layer::kFiles ? id + 1 : first;
    }
  };
  for (std::uint32_t id = first; id < end; ++id) {
    const std::string_view key = store_.definitions[id].Key();
    put_off(key, id);
    put_off(store_.KeyOfFileKey(key), id);
  }
  for (Turn& turn : turns) {
    const bool has_variable = store_.FindIn(store_.environment.get(), turn.key) ||
                              store_.FindIn(store_.environment.get(), FileKeyOf(turn.key));
    if (has_variable && store_.environment_comes_first) turn.after = first;
  }
  std::sort(turns.begin(), turns.end(), [&](Turn a, Turn b) {
    return a.after != b.after ? a.after < b.after : turn_of.Find(a.key) < turn_of.Find(b.key);
  });
  return turns;
}

void FileKeys::Settle(std::string_view key) {
  const auto pointer = ClaimOf(load_.memory->arena.Copy(FileKeyOf(key)));
  if (!pointer) return;
  const auto direct = ClaimOf(key);
  if (direct && Compare(*direct, *pointer) == Rank::kAbove) return NoteLoser(*pointer, *direct);

  const std::size_t first_use = store_.uses.size();
  const auto path = ValueOf(*pointer);
  for (std::size_t i = first_use; i < store_.uses.size(); ++i)
    used_by_paths_.Assign(store_.uses[i].name, 0);
  // As in Docker's images, an empty value counts as none.
  if (path && path->empty()) return;
  const bool was_read =
      path && Check(key, *pointer, direct) &&
      sources::AddFileNamedByKey(collector_, key, {pointer->name, *path, SiteOf(*pointer)});
  Conclude(key, *pointer, was_read);
}

void FileKeys::Finish() {
  for (const std::uint32_t id : unbound_) store_.Bind(id);
}

std::optional<FileKeys::Claim> FileKeys::ClaimOf(std::string_view name) const {
  std::uint32_t id = scope_.Visible(name);
  if (id != kNoId && store_.definitions[id].YieldsToEnvironment()) id = kNoId;
  const bool has_variable = store_.FindIn(store_.environment.get(), name).has_value();
  if (id != kNoId && (!has_variable || BeatsVariables(id))) return Claim{name, id};
  return has_variable ? std::optional(Claim{name}) : std::nullopt;
}

bool FileKeys::BeatsVariables(std::uint32_t id) const {
  return !store_.environment_comes_first ||
         store_.LayerOf(store_.definitions[id]) == Layer::kOverrides;
}

FileKeys::Rank FileKeys::Compare(Claim claim, Claim other) const {
  const auto above_if = [](bool is_above) { return is_above ? Rank::kAbove : Rank::kBelow; };
  if (claim.id == kNoId)
    return other.id == kNoId ? Rank::kSameLayer : above_if(!BeatsVariables(other.id));
  if (other.id == kNoId) return above_if(BeatsVariables(claim.id));

  const Definition& ours = store_.definitions[claim.id];
  const Definition& theirs = store_.definitions[other.id];
  const Source& source = store_.SourceOf(ours);
  const Source& other_source = store_.SourceOf(theirs);
  // Above the files, each key of a layer has a source of its own.
  const bool are_siblings = source.layer != Layer::kFiles && source.layer == other_source.layer &&
                            source.root == other_source.root &&
                            source.memory == other_source.memory;
  if (ours.source == theirs.source || are_siblings) return Rank::kSameLayer;
  // What is inherited has lost its order, but its sources have not.
  return above_if(store_.IsNew(ours) || store_.IsNew(theirs) ? claim.id > other.id
                                                             : ours.source > theirs.source);
}

// Nothing if its definition failed.
std::optional<std::string_view> FileKeys::ValueOf(Claim claim) {
  if (claim.id == kNoId) return store_.FindIn(store_.environment.get(), claim.name);
  if (store_.definitions[claim.id].state == State::kPending) evaluator_.Evaluate(claim.id);
  const Definition& definition = store_.definitions[claim.id];
  return definition.state == State::kDone ? std::optional(definition.value) : std::nullopt;
}

Site FileKeys::SiteOf(Claim claim) const {
  if (claim.id == kNoId) return {};
  const Definition& definition = store_.definitions[claim.id];
  return {definition.source, definition.statement->value_begin};
}

void FileKeys::NoteLoser(Claim pointer, Claim winner) {
  if (winner.id == kNoId || !store_.IsNew(store_.definitions[winner.id])) return;
  const Definition& definition = store_.definitions[winner.id];
  if (pointer.id == kNoId) {
    if (ValueOf(pointer) == "") return;
    load_.log.TraceIgnoredVariable(pointer.name, definition);
  }
  if (!store_.RefersToItself(definition)) return;
  load_.log.Report(
      {.kind = ErrorKind::kWarning,
       .message = Concat({winner.name, " refers to itself, but that does not read the file that ",
                          pointer.name, " names"}),
       .hint = Concat({"remove this line, or set ", pointer.name, " in a higher layer"}),
       .fatal = false},
      SiteOf(winner));
}

bool FileKeys::Check(std::string_view key, Claim pointer, std::optional<Claim> direct) {
  Error error{.key = std::string(key)};
  if (direct && Compare(*direct, pointer) == Rank::kSameLayer && ValueOf(*direct) != "") {
    error.message = Concat({key, " and ", pointer.name, " are both set in ",
                            pointer.id == kNoId ? "the environment" : "this layer"});
    error.hint = "remove one of the two";
  } else if (used_by_paths_.Find(key) != kNoId) {
    error.kind = ErrorKind::kCycle;
    error.message =
        Concat({"The path of a secret's file needs ", key, ", which comes from ", pointer.name});
    error.hint = "build that path from keys that are not secret";
  } else {
    return true;
  }
  load_.log.Report(std::move(error), SiteOf(pointer));
  return false;
}

// After a failure the key is absent: a lower layer's value must not stand in for the file's.
void FileKeys::Conclude(std::string_view key, Claim pointer, bool was_read) {
  if (!was_read) {
    collector_.AddValue(
        {.path = Concat({"<", pointer.name, ">"}), .is_file = false, .layer = Layer::kNamedByKey},
        key, "");
  }
  const auto id = static_cast<std::uint32_t>(store_.definitions.size() - 1);
  Definition& definition = store_.definitions[id];
  definition.first_use = static_cast<std::uint32_t>(store_.uses.size());
  definition.use_count = 1;
  store_.uses.push_back(
      pointer.id != kNoId
          ? UseRecord{.name = pointer.name, .definition = pointer.id, .kind = UseKind::kFile}
          : UseRecord{.name = pointer.name,
                      .value = ValueOf(pointer).value_or(""),
                      .kind = UseKind::kEnvironment});
  if (was_read) {
    evaluator_.Accept(definition, definition.statement->literal);
  } else {
    definition.state = State::kFailed;
    load_.log.TraceFailed(definition);
  }
  if (!scope_.InOrder()) return store_.Bind(id);
  scope_.RevealEarly(id);
  unbound_.push_back(id);
}

}  // namespace dotenv::eval
