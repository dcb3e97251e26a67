#include "schema/annotations.hpp"

#include <algorithm>

#include "schema/patterns.hpp"
#include "schema/schema_types.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"
#include "text/json_reader.hpp"
#include "text/spelling.hpp"
#include "text/utf8.hpp"

namespace dotenv::schema {
namespace {

using namespace text;
using Field = Schema::Field;

struct Switch {
  std::string_view name;
  bool Field::*member;
  bool is_in_format_2 = true;
};

// As in varlock, one of a pair with `=false` is the other.
constexpr std::pair<std::string_view, std::string_view> kOpposites[] = {{"@required", "@optional"},
                                                                        {"@sensitive", "@public"}};

constexpr Switch kSwitches[] = {
    {"@optional", &Field::optional},          {"@required", &Field::required},
    {"@allow_empty", &Field::allow_empty},    {"@sensitive", &Field::sensitive},
    {"@public", &Field::is_public},           {"@no_file", &Field::no_file},
    {"@from_file", &Field::from_file, false}, {"@ignore", &Field::is_ignored, false},
    {"@fixed", &Field::fixed, false}};

// The names stand between commas.
struct NameList {
  std::string_view start;
  std::vector<std::string> Field::*member;
};

constexpr NameList kNameLists[] = {{"@alias=", &Field::aliases},
                                   {"@deprecated_alias=", &Field::deprecated},
                                   {"@optional_group=", &Field::groups}};

// People write these for one another.
constexpr std::string_view kDocumentationTags[] = {"@see",  "@link", "@docs",  "@example",
                                                   "@note", "@todo", "@since", "@deprecated"};

constexpr std::string_view kTypeAnnotation = "@type=";
constexpr std::string_view kUnitAnnotation = "@unit=";
constexpr std::string_view kSeparatorAnnotation = "@separator=";

const Switch* FindSwitch(std::string_view written) {
  const std::string_view annotation = BareForm(written);
  const auto* found = std::find_if(std::begin(kSwitches), std::end(kSwitches),
                                   [&](const Switch& each) { return each.name == annotation; });
  return found == std::end(kSwitches) ? nullptr : found;
}

const NameList* FindNameList(std::string_view annotation) {
  const auto* found =
      std::find_if(std::begin(kNameLists), std::end(kNameLists),
                   [&](const NameList& each) { return annotation.starts_with(each.start); });
  return found == std::end(kNameLists) ? nullptr : found;
}

bool IsRange(std::string_view annotation) {
  return annotation.starts_with("@min=") || annotation.starts_with("@max=");
}

bool IsDocumentation(std::string_view annotation) {
  const std::string_view name = annotation.substr(0, SkipWhile(annotation, 1, IsNameChar));
  return std::any_of(std::begin(kDocumentationTags), std::end(kDocumentationTags),
                     [&](std::string_view tag) { return EqualsIgnoringCase(tag, name); });
}

// At a blank or after the last bracket. A quote counts only where a choice or a separator starts
// with it.
std::size_t AnnotationEnd(std::string_view comment, std::size_t pos) {
  const bool is_separator = HasAt(comment, pos, kSeparatorAnnotation);
  int depth = 0;
  for (char before = ' '; pos < comment.size(); ++pos) {
    const char c = comment[pos];
    if (IsBlank(c) && depth == 0) break;
    if (c == '(') ++depth;
    if (c == ')' && depth > 0 && --depth == 0) return pos + 1;
    if (c == '"' && (is_separator || (depth > 0 && IsOneOf(before, "(,")))) {
      for (++pos; pos < comment.size() && comment[pos] != '"';)
        pos += comment[pos] == '\\' ? 2U : 1U;
    }
    if (!IsBlank(c)) before = c;
  }
  return std::min(pos, comment.size());
}

// The end of ` = false` after a switch, which must not be taken for prose.
std::size_t SwitchValueEnd(std::string_view comment, std::size_t end) {
  const std::size_t equals = SkipWhile(comment, end, IsBlank);
  if (At(comment, equals) != '=') return end;
  const std::size_t word = SkipWhile(comment, equals + 1, IsBlank);
  const std::size_t word_end = SkipWhile(comment, word, IsNameChar);
  return EqualsIgnoringCase(Slice(comment, word, word_end), "false") ? word_end : end;
}

bool ApplyRange(std::string_view annotation, Field& field) {
  const std::string_view bound = annotation.substr(5);
  if (field.type.empty() && IsBound({.type = "number"}, bound)) field.type = "number";
  if (!IsBound(field, bound)) return false;
  (annotation.starts_with("@min") ? field.min : field.max) = bound;
  return true;
}

bool ApplyNames(std::string_view list, std::vector<std::string>& names) {
  bool are_valid = true;
  ForEachPiece(list, ',', [&](std::string_view name) {
    are_valid = are_valid && !name.empty();
    if (!name.empty()) names.emplace_back(name);
  });
  return are_valid;
}

bool ApplyUnit(std::string_view unit, Field& field) {
  field.unit = unit;
  if (!HasUsableUnit(field)) field.unit.clear();
  return !field.unit.empty();
}

bool ApplySeparator(std::string_view written, Field& field) {
  std::vector<Position> repeated_keys;
  if (!field.type.starts_with("list") && !field.type.starts_with("map")) return false;
  field.separator = written.starts_with('"')
                        ? ReadJson(written, 1, repeated_keys).value_or(Json()).text
                        : std::string(written);
  return !field.separator.empty();
}

std::string WrittenSeparator(const std::string& separator) {
  const bool is_plain = separator.find_first_not_of(",;:|/+&") == kNpos;
  return is_plain ? separator : JsonString(separator);
}

bool Apply(std::string_view annotation, Field& field) {
  if (const Switch* found = FindSwitch(annotation)) {
    field.*found->member = true;
    return true;
  }
  if (annotation.starts_with(kTypeAnnotation))
    return ReadType(field, annotation.substr(kTypeAnnotation.size()));
  if (const NameList* found = FindNameList(annotation))
    return ApplyNames(annotation.substr(found->start.size()), field.*found->member);
  if (annotation.starts_with(kUnitAnnotation))
    return ApplyUnit(annotation.substr(kUnitAnnotation.size()), field);
  if (annotation.starts_with(kSeparatorAnnotation))
    return ApplySeparator(annotation.substr(kSeparatorAnnotation.size()), field);
  return IsRange(annotation) ? ApplyRange(annotation, field) : IsDocumentation(annotation);
}

const char* HintFor(std::string_view annotation) {
  if (IsRange(annotation))
    return "give it a value of the key's @type, which must be int, number, port, duration or size";
  if (annotation.starts_with(kUnitAnnotation))
    return "give it a value of the key's @type, which must be duration or size";
  if (annotation.starts_with(kSeparatorAnnotation))
    return R"(write it as ; or " ", for a key whose @type is a list or a map)";
  if (annotation.starts_with("@type"))
    return "use @type= with int, number, bool, port, url, duration, size, path, string, enum(a,b), "
           "list, list(TYPE) or map(TYPE)";
  if (FindNameList(annotation) != nullptr) return "put commas between the names, and no blanks";
  return "use @optional, @required, @allow_empty, @sensitive, @public, @no_file, @from_file, "
         "@fixed, @ignore, @type=, @min=, @max=, @unit=, @separator=, @alias=, @deprecated_alias= "
         "or "
         "@optional_group=";
}

// The stricter of two wins.
void SettleConflicts(std::string_view place, Field& field, const Complain& complain) {
  const auto conflict = [&](std::string_view winner, std::string_view loser) {
    complain(place, Concat({Abbreviate(field.key), " is both ", winner, " and ", loser}),
             Concat({"remove one; until then it is ", winner}));
  };
  if (field.required && std::exchange(field.optional, false)) conflict("@required", "@optional");
  if (field.sensitive && std::exchange(field.is_public, false)) conflict("@sensitive", "@public");
  if (HasEmptyRange(field))
    complain(place, Abbreviate(field.key) + " has a @min above its @max", "swap the two");
}

}  // namespace

std::string_view TakeAnnotations(std::string_view comment, Annotations& annotations) {
  std::size_t pos = 0;
  while (At(comment, pos) == '@') {
    const std::size_t end = SwitchValueEnd(comment, AnnotationEnd(comment, pos));
    annotations.push_back(Slice(comment, pos, end));
    pos = SkipWhile(comment, end, IsBlank);
  }
  return comment.substr(pos);
}

std::string_view BareForm(std::string_view annotation) {
  const std::size_t equals = annotation.find('=');
  if (equals == kNpos) return annotation;
  const std::string_view name = Trim(annotation.substr(0, equals), IsBlank);
  const std::string_view value = Trim(annotation.substr(equals + 1), IsBlank);
  if (value == "true") return name;
  for (const auto& [one, other] : kOpposites) {
    if (value == "false" && (name == one || name == other)) return name == one ? other : one;
  }
  return annotation;
}

bool MayMarkSecrets(std::string_view word) {
  return word == "@defaultSensitive=true" ||
         !NearestSpelling(word.substr(0, word.find('=')), {"@sensitive"}).empty();
}

bool IsKnownAnnotation(std::string_view word) {
  return FindSwitch(word) != nullptr || FindNameList(word) != nullptr || IsRange(word) ||
         word.starts_with(kTypeAnnotation) || word.starts_with(kUnitAnnotation) ||
         word.starts_with(kSeparatorAnnotation);
}

bool IsInFormat2(std::string_view annotation) {
  const Switch* found = FindSwitch(annotation);
  // Nobody means a secret to go unmarked, however the mark is written.
  return found != nullptr ? found->is_in_format_2 &&
                                (found->name == annotation || found->member == &Field::sensitive)
                          : IsRange(annotation) || annotation.starts_with(kTypeAnnotation);
}

std::string_view StrayAnnotation(std::string_view prose) {
  const std::size_t at = prose.rfind('@');
  if (at == kNpos || at == 0 || !IsOneOf(prose[at - 1], " \t#")) return "";
  const std::string_view word = prose.substr(at);
  return IsKnownAnnotation(word) && AnnotationEnd(word, 0) == word.size() ? word : "";
}

std::string_view CommentedKey(std::string_view comment) {
  if (comment.starts_with("export") && IsBlank(At(comment, 6)))
    comment.remove_prefix(SkipWhile(comment, 6, IsBlank));
  const std::size_t end = SkipWhile(comment, 0, IsKeyChar);
  const bool assigns =
      IsNameStart(At(comment, 0)) && At(comment, SkipWhile(comment, end, IsBlank)) == '=';
  return assigns ? comment.substr(0, end) : "";
}

void ApplyAnnotations(Annotations annotations, Field& field, const Complain& complain) {
  if (annotations.empty()) return;
  // A unit needs the type, and a bound needs both.
  const auto stage = [](std::string_view each) {
    return each.starts_with(kTypeAnnotation) ? 0 : IsRange(each) ? 2 : 1;
  };
  std::stable_sort(annotations.begin(), annotations.end(),
                   [&](std::string_view a, std::string_view b) { return stage(a) < stage(b); });
  for (const std::string_view annotation : annotations) {
    if (Apply(annotation, field)) continue;
    complain(annotation, "Unknown annotation " + Abbreviate(annotation, 60), HintFor(annotation));
  }
  SettleConflicts(annotations.back(), field, complain);
}

std::string WriteAnnotations(const Field& field, bool is_prefix) {
  std::vector<std::string> words;
  if (is_prefix || IsPattern(field.key))
    words.push_back(Concat({is_prefix ? kPrefixAnnotation : kPatternAnnotation, field.key}));
  for (const Switch& each : kSwitches) {
    const bool is_implied = is_prefix && each.member == &Field::optional;
    if (field.*each.member && !is_implied) words.emplace_back(each.name);
  }
  if (!field.type.empty()) words.push_back(Concat({kTypeAnnotation, WrittenType(field)}));
  if (!field.unit.empty()) words.push_back(Concat({kUnitAnnotation, field.unit}));
  if (!field.separator.empty())
    words.push_back(Concat({kSeparatorAnnotation, WrittenSeparator(field.separator)}));
  if (!field.min.empty()) words.push_back("@min=" + field.min);
  if (!field.max.empty()) words.push_back("@max=" + field.max);
  for (const auto& [start, member] : kNameLists) {
    if (!(field.*member).empty()) words.push_back(Concat({start, Join(field.*member, ",")}));
  }
  return Join(words, " ");
}

}  // namespace dotenv::schema
