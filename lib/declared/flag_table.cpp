#include "dotenv/flag_table.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "declared/describe.hpp"
#include "schema/field_names.hpp"
#include "schema/patterns.hpp"
#include "store/key_names.hpp"
#include "text/encoding.hpp"
#include "text/escape.hpp"
#include "text/utf8.hpp"

namespace dotenv::detail {
namespace {

using text::Concat;

// A newer CLI11 wraps a wider text again.
constexpr std::size_t kWidestHelp = 65;
constexpr std::size_t kHelpColumns = 100;

// A word that is too long for a line is cut.
std::string Wrap(std::string_view paragraphs, std::size_t width, std::string_view indent) {
  std::vector<std::string> lines;
  text::ForEachPiece(paragraphs, '\n', [&](std::string_view paragraph) {
    const std::string printable = text::Printable(text::TrimEnd(paragraph, text::IsSpace));
    std::string_view rest = printable;
    while (text::CountCharacters(rest) > width) {
      std::size_t end = 0;
      for (std::size_t count = 0; count < width; ++count) end += text::CharacterAt(rest, end).size;
      const std::size_t blank = rest.rfind(' ', end);
      if (blank != text::kNpos && blank > 0) end = blank;
      lines.push_back(Concat({indent, rest.substr(0, end)}));
      rest.remove_prefix(text::SkipWhile(rest, end, text::IsBlank));
    }
    if (!rest.empty()) lines.push_back(Concat({indent, rest}));
  });
  return text::Join(lines, "\n");
}

// Without the widths that only a schema needs.
std::string TypeName(const Declaration& field) {
  std::string name;
  text::ForEachPiece(text::ReplaceAll(field.type, ")", ""), '(', [&](std::string_view part) {
    const bool is_inner = name.empty() || name.ends_with("list") || name.ends_with("map");
    if (is_inner) name += Concat({name.empty() ? "" : " of ", part});
  });
  return name.empty() ? "text" : name;
}

// The variable, the type and the default.
std::string Facts(const Declaration& field, std::string_view variable) {
  std::vector<std::string> facts{
      Concat({variable, ": ", field.sensitive ? "secret " : "", TypeName(field)})};
  if (!field.choices.empty()) facts[0] += Concat({" (", text::Join(field.choices, ", "), ")"});
  if (!field.min.empty()) facts[0] += " from " + field.min;
  if (!field.max.empty()) facts[0] += Concat({field.min.empty() ? " up to " : " to ", field.max});
  if (!field.unit.empty()) facts.push_back("in units of " + field.unit);
  if (!field.separator.empty())
    facts.push_back("separated by " + text::JsonString(field.separator));
  if (field.required) {
    const bool is_in_group = !field.groups.empty() || schema::IsPattern(field.key);
    facts.emplace_back(is_in_group ? "required if its group is set" : "required");
  }
  if (!field.default_text.empty())
    facts.push_back("default " + text::Abbreviate(field.default_text));
  if (field.fixed) facts.emplace_back("fixed at start-up");
  if (!field.aliases.empty()) facts.push_back("also " + text::Join(field.aliases, " or "));
  return text::Join(facts, ", ");
}

class FlagLister {
 public:
  FlagLister(const FlagOptions& options, std::size_t column)
      : options_(options),
        width_(std::clamp(kHelpColumns - std::min(column, kHelpColumns), std::size_t{20},
                          kWidestHelp)) {}

  void AddStandard(const std::string& name, Flag::Kind kind, const char* value_name,
                   const char* help) {
    Add({options_.names.contains(name) ? NameOf(name) : name, name, kind, value_name,
         "Configuration", Wrap(help, width_, "")});
  }

  void AddField(const Declaration& field) {
    const bool is_map = field.kind == Declaration::Kind::kMap;
    const std::string help = Concat({text::Normalize(field.help, text::LineEndings::kAnyCr), "\n",
                                     Facts(field, field.key + (is_map ? "*" : ""))});
    const bool has_flag = !is_map && !schema::IsPattern(field.key) && !NameOf(field.key).empty() &&
                          !(field.sensitive && field.no_file);
    if (has_flag) return AddFlags(field, field.key, SectionOf(field), help);
    if (table.footer.empty()) table.footer = "Settings that have no flag:";
    const std::size_t facts = help.rfind('\n');
    table.footer += "\n" + Wrap(help.substr(facts + 1), kWidestHelp + 10, "  ");
    if (facts > 0) table.footer += "\n" + Wrap(help.substr(0, facts), kWidestHelp + 10, "    ");
  }

  // The help lists none of these. An alias that is a field's key too has its flag already.
  void AddAliases(const Declaration& field) {
    if (!keys_.contains(field.key)) return;
    for (const std::string_view name : schema::NamesOf(field))
      AddFlags(field, std::string(name), "", "");
  }

  bool Knows(const std::string& name) const { return asked_.contains(name); }

  FlagTable table;

 private:
  void AddFlags(const Declaration& field, const std::string& key, const std::string& section,
                const std::string& help) {
    const std::string name = NameOf(key);
    if (name.empty() || !keys_.insert(key).second) return;
    const std::string file_help =
        field.sensitive ? help : Concat({"A file with the value of ", key});
    if (field.sensitive) {
      Add({name, key, Flag::Kind::kRefused, "", "",
           Concat({key, " is a secret, and other users can see a command line; use ", name,
                   "-file"})});
    } else if (field.type == "bool") {
      const std::string off = "--no-" + name.substr(name.find_first_not_of('-'));
      Add({name, key, Flag::Kind::kOn, "", section,
           Wrap(Concat({help, "\n", off, " turns it off"}), width_, "")});
      Add({off, key, Flag::Kind::kOff});
    } else {
      const std::string type = TypeName(field);
      Add({name, key,
           !field.is_list            ? Flag::Kind::kValue
           : type.starts_with("map") ? Flag::Kind::kPairs
                                     : Flag::Kind::kList,
           text::ToUpper(type.substr(0, type.find(' '))), section, Wrap(help, width_, ""),
           field.separator, field.may_be_cleared});
    }
    if (field.TakesFile())
      Add({name + "-file", store::FileKeyOf(key), Flag::Kind::kValue, "PATH", section,
           Wrap(file_help, width_, "")});
  }

  void Add(Flag flag) {
    if (!flag.name.empty()) table.flags.push_back(std::move(flag));
  }

  std::string_view WithoutPrefix(std::string_view key) const {
    return key.substr(key.starts_with(options_.prefix) ? options_.prefix.size() : 0);
  }

  // Empty if the key has no flag.
  std::string NameOf(const std::string& key) {
    asked_.insert(key);
    if (const auto chosen = options_.names.find(key); chosen != options_.names.end())
      return Concat({text::IsAlnum(text::At(chosen->second, 0)) ? "--" : "", chosen->second});
    std::string name(text::Trim(WithoutPrefix(key), [](char c) { return !text::IsAlnum(c); }));
    for (char& c : name)
      c = text::IsUpper(c) ? static_cast<char>(c - 'A' + 'a') : text::IsAlnum(c) ? c : '-';
    return name.empty() ? "" : "--" + name;
  }

  std::string SectionOf(const Declaration& field) const {
    const std::string_view group =
        text::TrimEnd(WithoutPrefix(std::string_view(field.key).substr(0, field.prefix_size)),
                      [](char c) { return !text::IsAlnum(c); });
    return group.empty() ? "Settings" : Concat({text::Printable(group), " settings"});
  }

  const FlagOptions& options_;
  std::size_t width_;
  std::set<std::string> keys_;   // those that have their flags
  std::set<std::string> asked_;  // those that might have had one
};

}  // namespace

FlagTable DeclaredFlags(Fill fill, const FlagOptions& options, std::size_t column) {
  FlagLister lister(options, column);
  lister.AddStandard("--env-file", Flag::Kind::kList, "PATH",
                     "Read this file in place of .env and its layers; repeatable");
  lister.AddStandard("--profile", Flag::Kind::kValue, "NAME",
                     "Read .env.NAME and .env.NAME.local too");
  lister.AddStandard("--print-config", Flag::Kind::kOn, "",
                     "Print each setting's value and origin, and exit");
  lister.AddStandard("--check-config", Flag::Kind::kOn, "", "Check the configuration, and exit");
  lister.AddStandard("--print-example", Flag::Kind::kOn, "", "Print a .env.example, and exit");
  std::vector<Declaration> fields = SchemaFields(fill);
  std::erase_if(fields, [](const Declaration& field) { return field.is_ignored; });
  for (const Declaration& field : fields) lister.AddField(field);
  for (const Declaration& field : fields) lister.AddAliases(field);
  for (const auto& each : options.names) {
    if (!lister.Knows(each.first)) lister.table.unknown_names.push_back(each.first);
  }
  return std::move(lister.table);
}

// Each argument is split by itself. One that cannot be is left for the load to report.
std::string FlagValue(const Flag& flag, const std::vector<std::string>& arguments) {
  if (flag.kind == Flag::Kind::kOff) return "false";
  const bool adds_up = flag.kind == Flag::Kind::kList || flag.kind == Flag::Kind::kPairs;
  if (!adds_up || arguments.size() == 1) return arguments.back();
  std::vector<std::string> items;
  std::vector<std::pair<std::string, std::string>> pairs;
  for (const std::string& argument : arguments) {
    if (flag.kind == Flag::Kind::kPairs) {
      const auto more = ToPairs(argument, flag.separator);
      if (!more) return argument;
      pairs.insert(pairs.end(), more->begin(), more->end());
      continue;
    }
    const auto more = ToItems(argument, flag.separator);
    if (!more) return argument;
    for (const auto& item : *more) {
      if (item) items.push_back(*item);
    }
  }
  return flag.kind == Flag::Kind::kPairs ? FormatPairs(pairs, flag.separator)
                                         : FormatItems(items, flag.separator);
}

}  // namespace dotenv::detail
