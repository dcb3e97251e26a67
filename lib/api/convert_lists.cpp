// Splits the text of a list, set or map.

#include <algorithm>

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

// The offset of the quote that closes the one at `open`, or `kNpos`. As in CSV, two quotes together
// stand for one.
std::size_t ClosingQuote(std::string_view text, std::size_t open) {
  std::size_t close = text.find(text[open], open + 1);
  while (close != kNpos && At(text, close + 1) == text[open])
    close = text.find(text[open], close + 2);
  return close;
}

bool IsQuoted(std::string_view item, char quote) {
  return item.starts_with(quote) && ClosingQuote(item, 0) == item.size() - 1;
}

// What stands between a list's items. A blank stands for any white space.
class Splitter {
 public:
  explicit Splitter(std::string_view separator) : separator_(separator.empty() ? "," : separator) {}

  bool OccursIn(std::string_view text) const {
    return separator_ == " " ? std::any_of(text.begin(), text.end(), IsSpace)
                             : text.find(separator_) != kNpos;
  }
  bool IsAllOf(std::string_view text) const {
    return OccursIn(text) && IsAllSpace(ReplaceAll(text, separator_, ""));
  }

  Converted<ItemTexts> Split(std::string_view text) const {
    text = Trim(text, IsSpace);
    ItemTexts items;
    for (std::size_t pos = 0; pos < text.size();) {
      if (IsAllSpace(separator_)) pos = SkipWhile(text, pos, IsSpace);
      const std::size_t end = ItemEnd(text, pos);
      if (end == kNpos) return FailAtItem("expected a closing quote for what starts", items.size());
      const std::string_view item = Trim(Slice(text, pos, end), IsSpace);
      items.push_back(item.empty() ? std::nullopt : std::optional<std::string>(item));
      pos = end + separator_.size();
    }
    std::vector<std::string*> texts;
    for (auto& item : items) {
      if (item) texts.push_back(&*item);
    }
    Unquote(texts);
    return items;
  }

  // Single quotes are often part of an item, as in `'self',cdn.example`. They come off only in a
  // list that needs them for a separator.
  void Unquote(const std::vector<std::string*>& items) const {
    bool has_single = false;
    for (const std::string* item : items) has_single |= IsQuoted(*item, '\'') && OccursIn(*item);
    for (std::string* item : items) {
      if (!IsQuoted(*item, '"') && !(has_single && IsQuoted(*item, '\''))) continue;
      const std::string twice(2, item->front());
      *item = ReplaceAll(Slice(*item, 1, item->size() - 1), twice, twice.substr(1));
    }
  }

 private:
  bool IsAt(std::string_view text, std::size_t pos) const {
    return separator_ == " " ? IsSpace(At(text, pos)) : HasAt(text, pos, separator_);
  }

  bool EndsItem(std::string_view text, std::size_t pos) const {
    while (!IsAt(text, pos) && IsSpace(At(text, pos))) ++pos;
    return pos == text.size() || IsAt(text, pos);
  }

  // The offset of the separator that ends the item at `pos`, or the text's size. A quote counts at
  // the item's start and after `=`. It gives `kNpos` if a double quote at the start is left open.
  std::size_t ItemEnd(std::string_view text, std::size_t pos) const {
    const std::size_t start = SkipWhile(text, pos, IsSpace);
    for (bool may_open = true; pos < text.size() && !IsAt(text, pos); ++pos) {
      if (may_open && IsOneOf(text[pos], "\"'")) {
        const std::size_t close = ClosingQuote(text, pos);
        if (close == kNpos && pos == start && text[pos] == '"') return kNpos;
        // A single quote that ends no item is an apostrophe.
        if (close != kNpos && (text[pos] == '"' || EndsItem(text, close + 1))) pos = close;
      }
      may_open = text[pos] == '=' || (may_open && IsSpace(text[pos]));
    }
    return pos;
  }

  std::string_view separator_;
};

}  // namespace

bool HasOnlySeparators(std::string_view text, std::string_view separator) {
  return Splitter(separator).IsAllOf(text);
}

// Brackets also stand in plain items, such as `[::1]:80` and `[a-z]`.
Converted<ItemTexts> ToItems(std::string_view text, std::string_view separator) {
  const Splitter splitter(separator);
  text = Trim(text, IsSpace);
  if (text.starts_with('[')) {
    const auto json =
        ReadCollection(text, R"(expected a list such as ["a", "b"], with straight double quotes)");
    if (json) {
      ItemTexts items;
      for (const Json& item : json->children) items.emplace_back(ItemText(item));
      return items;
    }
    const std::string_view inner = text.substr(1);
    const std::size_t bracket = inner.find_first_of("[]");
    const bool is_wrapped =
        bracket == inner.size() - 1 && inner.ends_with(']') && splitter.OccursIn(inner);
    const std::size_t first =
        SkipWhile(text, 0, [](char c) { return IsSpace(c) || IsOneOf(c, "[{"); });
    if (StartsWithQuote(text.substr(first)) || (is_wrapped && inner.find_first_of("\"'") != kNpos))
      return tl::make_unexpected(json.error());
    // A shell that read the list has taken its quotes.
    if (is_wrapped) text = inner.substr(0, bracket);
  }
  return splitter.Split(text);
}

Converted<std::vector<std::pair<std::string, std::string>>> ToPairs(std::string_view text,
                                                                    std::string_view separator) {
  const auto expected = [&] {
    return Concat({"expected pairs such as a=1", separator.empty() ? "," : separator,
                   R"(b=2 or {"a": 1, "b": 2})"});
  };
  std::vector<std::pair<std::string, std::string>> pairs;
  if (Trim(text, IsSpace).starts_with('{')) {
    const auto json = ReadCollection(text, expected());
    if (!json) return tl::make_unexpected(json.error());
    for (const Json& item : json->children) pairs.emplace_back(item.key, ItemText(item));
    return pairs;
  }
  const auto items = ToItems(text, separator);
  if (!items) return tl::make_unexpected(expected());
  for (const auto& each : *items) {
    if (!each) continue;
    const std::string_view item = *each;
    const std::size_t equals = item.find('=');
    if (equals == kNpos || equals == 0) return tl::make_unexpected(expected());
    pairs.emplace_back(Trim(item.substr(0, equals), IsSpace),
                       Trim(item.substr(equals + 1), IsSpace));
  }
  std::vector<std::string*> texts;
  for (auto& [key, value] : pairs) texts.insert(texts.end(), {&key, &value});
  Splitter(separator).Unquote(texts);
  return pairs;
}

}  // namespace dotenv::detail
