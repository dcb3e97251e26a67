// Splits the text of a list, set or map.

#include "dotenv/convert.hpp"
#include "text/chars.hpp"
#include "text/encoding.hpp"
#include "text/escape.hpp"
#include "text/json_reader.hpp"

namespace dotenv::detail {
namespace {

using namespace text;

constexpr std::size_t kMaxNesting = 32;

void AppendJson(const Json& json, std::string& out) {
  const bool is_object = json.kind == Json::Kind::kObject;
  if (!is_object && json.kind != Json::Kind::kArray) {
    out += json.kind == Json::Kind::kString ? JsonString(json.text) : json.text;
    return;
  }
  out += is_object ? '{' : '[';
  for (const Json& child : json.children) {
    if (&child != json.children.data()) out += ',';
    if (is_object) out.append(JsonString(child.key)).append(":");
    AppendJson(child, out);
  }
  out += is_object ? '}' : ']';
}

// What the item's own converter gets.
std::string ItemText(const Json& item) {
  if (item.kind == Json::Kind::kString) return item.text;
  std::string text;
  if (item.text != "null") AppendJson(item, text);
  return text;
}

Converted<Json> ReadCollection(std::string_view text, std::string_view expected) {
  std::vector<Position> repeated_keys;
  auto json =
      ReadJson(Normalize(std::string(text), LineEndings::kAnyCr), kMaxNesting, repeated_keys);
  if (!json) return tl::make_unexpected(Concat({expected, " (", json.error().message, ")"}));
  if (!repeated_keys.empty()) return tl::make_unexpected("expected each key only once");
  return std::move(*json);
}

bool StartsWithQuote(std::string_view text) {
  text = Trim(text, IsSpace);
  return IsOneOf(At(text, 0), "\"'") || text.starts_with("\u201C") || text.starts_with("\u2018");
}

}  // namespace

std::vector<std::string_view> SplitList(std::string_view text) {
  std::vector<std::string_view> items;
  if (Trim(text, IsSpace).empty()) return items;
  ForEachPiece(text, ',', [&](std::string_view item) { items.push_back(Trim(item, IsSpace)); });
  return items;
}

// Brackets also stand in plain items, such as `[::1]:80` and `[a-z]`.
Converted<std::vector<std::string>> ToItems(std::string_view text) {
  text = Trim(text, IsSpace);
  if (text.starts_with('[')) {
    const auto json =
        ReadCollection(text, R"(expected a list such as ["a", "b"], with straight double quotes)");
    if (json) {
      std::vector<std::string> items;
      for (const Json& item : json->children) items.push_back(ItemText(item));
      return items;
    }
    const std::string_view inner = text.substr(1);
    const std::size_t bracket = inner.find_first_of("[]");
    const bool is_wrapped =
        bracket == inner.size() - 1 && inner.ends_with(']') && inner.find(',') != kNpos;
    const std::size_t first =
        SkipWhile(text, 0, [](char c) { return IsSpace(c) || IsOneOf(c, "[{"); });
    if (StartsWithQuote(text.substr(first)) || (is_wrapped && inner.find_first_of("\"'") != kNpos))
      return tl::make_unexpected(json.error());
    // A shell that read the list has taken its quotes.
    if (is_wrapped) text = inner.substr(0, bracket);
  }
  const auto items = SplitList(text);
  return std::vector<std::string>(items.begin(), items.end());
}

Converted<std::vector<std::pair<std::string, std::string>>> ToPairs(std::string_view text) {
  constexpr std::string_view kExpected = R"(expected pairs such as a=1,b=2 or {"a": 1, "b": 2})";
  std::vector<std::pair<std::string, std::string>> pairs;
  if (Trim(text, IsSpace).starts_with('{')) {
    const auto json = ReadCollection(text, kExpected);
    if (!json) return tl::make_unexpected(json.error());
    for (const Json& item : json->children) pairs.emplace_back(item.key, ItemText(item));
    return pairs;
  }
  const auto items = ToItems(text);
  if (!items) return tl::make_unexpected(std::string(kExpected));
  for (const std::string_view item : *items) {
    const std::size_t equals = item.find('=');
    if (equals == kNpos || equals == 0) return tl::make_unexpected(std::string(kExpected));
    pairs.emplace_back(Trim(item.substr(0, equals), IsSpace),
                       Trim(item.substr(equals + 1), IsSpace));
  }
  return pairs;
}

}  // namespace dotenv::detail
