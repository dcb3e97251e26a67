// Finds the variables that a deployment tool has probably passed on wrongly.

#include <algorithm>

#include "eval/merge.hpp"
#include "eval/scope.hpp"
#include "store/key_names.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::eval {
namespace {

// A line such as `TLS=${TLS:-}` only passes the variable on.
bool GivesValue(const Store& store, const Definition& line) {
  const auto nodes = store.NodesOf(line);
  return !line.statement->literal.empty() ||
         std::any_of(nodes.begin(), nodes.end(), [&](const syntax::Node& node) {
           return !node.text.empty() && !text::Equals(node.text, line.Key(), store.ignore_case);
         });
}

// What the variable still has of the line's syntax, if it is the line's text; else an empty view.
std::string_view UnparsedPart(const Store& store, const Definition& line, std::string_view value) {
  const syntax::Statement& statement = *line.statement;
  if (statement.IsLiteral() && statement.literal == value) return {};
  const std::string_view file = store.SourceOf(line).text;
  const std::string_view written = store.WrittenText(line);
  const std::string_view bare = text::Trim(value, text::IsSpace);
  // The comparison is cut short, because a minified file may be one long line.
  const std::string_view rest = file.substr(statement.value_begin, bare.size());
  const std::size_t end = text::SkipWhile(file, statement.value_begin + rest.size(), text::IsBlank);
  if (bare.empty() || rest != bare ||
      (bare != written && !text::IsOneOf(text::At(file, end), {"\n\0", 2})))
    return {};
  if (text::IsOneOf(bare.front(), "\"'")) return "quotes";
  if (bare.size() > written.size()) return "comment";
  if (bare.find("${") != text::kNpos) return "references";
  return bare.size() < value.size() ? "blanks" : "";
}

Error VariableNotice(const Store& store, std::string_view name, const Definition& line,
                     std::string_view complaint, std::string hint) {
  Error notice =
      store.WarningAt(line, text::Concat({"The environment's ", text::Abbreviate(name), complaint}),
                      std::move(hint));
  notice.key = text::Abbreviate(name);
  return store::AsNotice(std::move(notice));
}

// The variable's value, if a variable gives the key its value; else null.
const std::string_view* WinningVariable(const Store& store, std::string_view key) {
  const store::Candidate found = Lookup(store, key);
  return found.IsVariable() ? found.value : nullptr;
}

// The line that would give the variable's key a value, under any of its names; else null.
const Definition* HiddenLine(const Store& store, std::string_view variable) {
  for (const std::string_view name : AllNamesOf(store, variable)) {
    const Definition* winner = store.Winner(name);
    const bool is_pointer = !KeyOfFileKey(store, name).empty() && name != variable;
    if (winner == nullptr || (is_pointer && Lookup(store, name).IsVariable())) continue;
    const Definition& line = store.BelowEnvironment(*winner);
    if (GivesValue(store, line)) return &line;
  }
  return nullptr;
}

}  // namespace

std::vector<Error> FindUnparsedVariables(const Store& store) {
  std::vector<Error> found;
  if (!store.environment.ComesFirst()) return found;
  for (std::uint32_t id : store.WinnersNamedAsVariables()) {
    const std::string_view* value = WinningVariable(store, store.definitions[id].Key());
    for (; value != nullptr && id != kNoId && store.IsNew(store.definitions[id]);
         id = store.definitions[id].previous) {
      const Definition& line = store.definitions[id];
      const std::string_view part =
          store.LayerOf(line) == Layer::kFiles ? UnparsedPart(store, line, *value) : "";
      if (part.empty()) continue;
      found.push_back(VariableNotice(
          store, line.Key(), line,
          text::Concat({" is this line's text with its ", part, " still on"}),
          "docker run --env-file passes a line unparsed; stop passing it, or give Docker a "
          "file from dotenvctl convert --to docker"));
      break;
    }
  }
  return found;
}

std::vector<Error> FindEmptyVariables(const Store& store) {
  std::vector<Error> found;
  if (!store.environment.ComesFirst()) return found;
  for (const auto& [name, text] : store.environment.Raw().Variables()) {
    const std::string_view* value = text.empty() && WinningVariable(store, name) != nullptr
                                        ? WinningVariable(store, KeyOfAlias(store, name))
                                        : nullptr;
    const Definition* line = value != nullptr && value->empty() ? HiddenLine(store, name) : nullptr;
    if (line == nullptr) continue;
    // A mounted secret that is hidden gets a warning already.
    if (store.LayerOf(*line) == Layer::kKeyDirectory &&
        store.Secrecy().LevelOf(line->Key()) >= secrecy::Level::kText)
      continue;
    found.push_back(VariableNotice(
        store, name, *line, " is empty, and hides this value",
        "unset the variable, or set ignore_empty_variables (--ignore-empty-variables)"));
  }
  return found;
}

}  // namespace dotenv::eval
