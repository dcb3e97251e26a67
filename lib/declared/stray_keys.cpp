#include "declared/stray_keys.hpp"

#include <deque>
#include <string>

#include "store/key_names.hpp"
#include "store/secrecy_facts.hpp"
#include "text/utf8.hpp"

namespace dotenv::detail {
namespace {

using store::Definition;
using store::Layer;
using store::Store;

// The names that some other key's value mentions. A shadowed definition counts too, so that an
// override does not turn its helpers into mistakes.
base::KeyIndex MentionedNames(const Store& store) {
  base::KeyIndex mentioned(store.ignore_case);
  for (const Definition& definition : store.definitions) {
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

StrayKeys::StrayKeys(const Store& store, const Declarations& declared,
                     const schema::FieldIndex& fields)
    : store_(store),
      fields_(fields),
      mentioned_(MentionedNames(store)),
      unknown_(store, fields,
               [this](std::string_view key) {
                 return mentioned_.Find(key) != base::kNoId ||
                        HasSettledFileOf(store_, KeyOfFileKey(store_, key));
               }),
      groups_(store.ignore_case) {
  for (const auto& group : declared) {
    if (group->kind != Declaration::Kind::kGroup) continue;
    groups_.Add(group->key);
    groups_in_any_case_.Add(group->key);
  }
}

void StrayKeys::Report(const std::vector<const Declaration*>& unset, std::vector<Error>& findings) {
  for (const Declaration* field : unset) {
    if (auto notice = CheckUnreadFile(*field)) findings.push_back(std::move(*notice));
  }
  if (unknown_.Keys().empty()) return;
  std::deque<std::string> file_keys;
  std::vector<std::string_view> unset_names;
  for (const Declaration* field : unset) {
    unset_names.emplace_back(field->key);
    if (field->TakesFile())
      unset_names.emplace_back(file_keys.emplace_back(store::FileKeyOf(field->key)));
  }
  // Only a key under a group's prefix is held against the fields that are set.
  text::SlipFinder of_any_field(groups_.IsEmpty() ? std::vector<std::string_view>()
                                                  : fields_.Names());
  text::SlipFinder of_unset_field(unset_names);
  std::vector<std::string_view> keys;
  std::vector<Error> found;
  for (const std::string_view key : unknown_.Keys()) {
    if (auto finding = Judge(key, of_any_field, of_unset_field)) {
      keys.push_back(key);
      found.push_back(std::move(*finding));
    }
  }
  if (keys.empty()) return;
  const secrecy::Ledger secrecy = store::SettleSecrecyOf(store_, keys);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (!secrecy.HidesName(keys[i])) findings.push_back(std::move(found[i]));
  }
}

// A mounted directory, or a key in another case, may well be meant for another program.
bool StrayKeys::IsOurs(std::string_view key) const {
  if (!groups_.Covers(key)) return false;
  const Layer layer = store_.LayerOf(unknown_.DefinitionOf(key));
  return layer != Layer::kKeyDirectory && layer != Layer::kEnvironment && layer != Layer::kIndirect;
}

std::optional<Error> StrayKeys::Judge(std::string_view key, text::SlipFinder& all,
                                      text::SlipFinder& unset) {
  const bool is_ours = IsOurs(key);
  const std::string_view nearest =
      groups_in_any_case_.Covers(key) ? unknown_.NearestField(key) : "";
  const auto finding = [&](std::string_view meant,
                           std::string_view remedy =
                               "delete it, declare a field for it, or pass it to Ignore") {
    return unknown_.Warning(key, " is not a setting of this program", meant, remedy);
  };
  const auto as_warning = [this](Error warning) {
    return store_.policy.fails_on_warning ? store::AsFailure(std::move(warning))
                                          : std::move(warning);
  };

  if (const std::string_view stem = KeyOfFileKey(store_, key); fields_.Reads(stem)) {
    // Outside a group, `CheckUnreadFile` reports it if it matters.
    if (!is_ours) return std::nullopt;
    return as_warning(
        finding("", text::Concat({"make the field of ", stem, " a Secret, or give it from_file"})));
  }
  const bool is_in_group = is_ours || !nearest.empty();
  const std::string_view lacking = unset.Find(key);
  if (const std::string_view meant = is_in_group ? all.Find(key) : ""; !meant.empty())
    return as_warning(finding(lacking.empty() ? meant : lacking));
  if (!lacking.empty() && !store_.ValueOrText(*store_.Winner(key)).empty())
    return store::AsNotice(finding(lacking));
  if (is_in_group) return store::AsNotice(finding(nearest));
  return std::nullopt;
}

// A field that takes no file keeps its default beside a `KEY_FILE`.
std::optional<Error> StrayKeys::CheckUnreadFile(const Declaration& field) const {
  std::string hint = field.sensitive || field.from_file ? "" : HintAtUnreadFile(store_, field.key);
  if (hint.empty()) return std::nullopt;
  const std::string name = store::FileKeyOf(field.key);
  if (fields_.Reads(name) || fields_.Ignores(name) || mentioned_.Find(name) != base::kNoId)
    return std::nullopt;
  const Definition* pointer = store_.Winner(name);
  if (pointer != nullptr && IsOurs(name)) return std::nullopt;
  Error notice = pointer != nullptr ? store_.WarningAt(*pointer, "", "") : Error();
  notice.key = text::Abbreviate(field.key);
  notice.message = notice.key + " is not set, so it keeps its default";
  notice.hint = std::move(hint);
  return store::AsNotice(std::move(notice));
}

}  // namespace dotenv::detail
