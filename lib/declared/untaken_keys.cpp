#include "declared/untaken_keys.hpp"

#include <algorithm>

#include "secrecy/key_pairs.hpp"
#include "store/file_keys.hpp"
#include "store/log.hpp"
#include "text/chars.hpp"
#include "text/spelling.hpp"
#include "text/utf8.hpp"

namespace dotenv::declared {
namespace {

using store::Definition;
using store::Layer;
using store::Store;

// A shadowed definition counts too, so that an override does not turn its helpers into mistakes.
base::KeyIndex MentionedNames(const Store& store) {
  base::KeyIndex mentioned(store.ignore_case);
  for (const Definition& definition : store.definitions) {
    if (store.LayerOf(definition) == Layer::kIndirect) continue;
    const auto mention = [&](std::string_view name) {
      if (!text::Equals(name, definition.Key(), store.ignore_case)) mentioned.Assign(name, 0);
    };
    for (const store::UseRecord& use : store.UsesOf(definition)) mention(use.name);
    const auto nodes = store.NodesOf(definition);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (const auto name = syntax::NameLookedUp(nodes, i)) mention(*name);
    }
  }
  return mentioned;
}

}  // namespace

std::vector<std::string_view> UntakenKeys(const Store& store, const Claims& claims) {
  const base::KeyIndex mentioned = MentionedNames(store);
  std::vector<std::string_view> keys = store.NameableKeys();
  std::erase_if(keys, [&](std::string_view key) {
    return claims.IsTaken(key) || secrecy::IsPublicKeyName(key) ||
           mentioned.Find(key) != base::kNoId ||
           store::HasSettledFileOf(store, store::KeyOfFileKey(store, key));
  });
  return keys;
}

void WarnOfUntakenKeys(const Store& store, const std::vector<std::string_view>& untaken,
                       const std::vector<std::string>& groups, const Claims& claims,
                       std::vector<Error>& found) {
  text::Speller speller;
  for (const std::string_view key : untaken) {
    const auto is_in_group = [&](bool ignore_case) {
      return std::any_of(groups.begin(), groups.end(), [&](const std::string& prefix) {
        return text::StartsWith(key, prefix, ignore_case);
      });
    };
    if (!is_in_group(true)) continue;
    const Definition& definition = store.BelowEnvironment(*store.Winner(key));
    const Layer layer = store.LayerOf(definition);
    const std::string_view nearest = speller.Nearest(key, claims.TakenKeys());
    // A mounted directory, or a key in another case, may well be meant for another program.
    const bool is_ours =
        is_in_group(store.ignore_case) && (layer == Layer::kFiles || layer == Layer::kOverrides);
    if (!is_ours && nearest.empty()) continue;
    Error warning =
        store.SourceOf(definition)
            .Locate({.kind = ErrorKind::kWarning,
                     .message = text::Abbreviate(key) + " is not a setting of this program",
                     .hint = nearest.empty() ? "delete it, or declare a field for it"
                                             : text::Concat({"did you mean ", nearest, "?"}),
                     .fatal = false,
                     .key = text::Abbreviate(key)},
                    definition.statement->begin);
    found.push_back(store.policy.fails_on_warning ? store::AsFailure(std::move(warning))
                                                  : std::move(warning));
  }
}

}  // namespace dotenv::declared
