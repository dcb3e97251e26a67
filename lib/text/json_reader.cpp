#include "text/json_reader.hpp"

#include <optional>
#include <utility>

#include "base/limits.hpp"
#include "text/chars.hpp"
#include "text/encoding.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace dotenv::text {
namespace {

// Each `Read` method returns false after it has set `error`, and leaves the offset at the fault.
class Reader {
 public:
  Reader(std::string_view source, std::size_t max_nesting, std::function<bool()> is_stack_low)
      : source_(source), max_nesting_(max_nesting), is_stack_low_(std::move(is_stack_low)) {}

  bool ReadDocument(Json& root) {
    if (!ReadGap() || !ReadValue(root, 0) || !ReadGap()) return false;
    return pos_ == source_.size() ||
           Unexpected("text after the document", "delete it, or check the brackets before it");
  }

  Position Here() const { return positions_.At(source_, pos_); }

  Error error;
  std::vector<Position> repeated_keys;

 private:
  // Space and comments.
  bool ReadGap() {
    for (;;) {
      pos_ = SkipWhile(source_, pos_, [](char c) { return IsBlank(c) || c == '\n'; });
      if (Accept("//")) {
        pos_ = LineEnd(source_, pos_);
      } else if (Accept("/*")) {
        pos_ = std::min(source_.find("*/", pos_), source_.size());
        if (!Accept("*/")) return Fail("a comment is never closed", "end it with */");
      } else {
        return true;
      }
    }
  }

  bool ReadValue(Json& value, std::size_t depth) {
    const char first = At(source_, pos_);
    if (first == '{' || first == '[') return ReadChildren(value, depth + 1);
    if (first == '"') {
      value.kind = Json::Kind::kString;
      value.position = Here();
      return ReadString(value.text);
    }
    const std::size_t begin = pos_;
    if (first == '-' || IsDigit(first)) {
      if (!ReadNumber()) return false;
    } else if (!Accept("true") && !Accept("false") && !Accept("null")) {
      return Unexpected("expected a value", "put text in straight double quotes");
    }
    value.text = Slice(source_, begin, pos_);
    return true;
  }

  bool ReadChildren(Json& parent, std::size_t depth) {
    if (depth > max_nesting_ || (is_stack_low_ && is_stack_low_())) {
      constexpr std::string_view kHint = "flatten the document";
      error =
          depth > max_nesting_ ? base::NestingError(max_nesting_, kHint) : base::StackError(kHint);
      return false;
    }
    const bool is_object = source_[pos_++] == '{';
    const std::string_view close = is_object ? "}" : "]";
    parent.kind = is_object ? Json::Kind::kObject : Json::Kind::kArray;
    while (ReadGap()) {
      if (Accept(close)) return true;
      const bool ok =
          is_object ? ReadMember(parent, depth) : ReadValue(parent.children.emplace_back(), depth);
      if (!ok || !ReadGap()) break;
      if (!Accept(",") && !HasAt(source_, pos_, close)) {
        return Unexpected(is_object ? "expected , or }" : "expected , or ]",
                          "check the commas, brackets and quotes before this");
      }
    }
    return false;
  }

  // As in JavaScript, a repeated key keeps its first place and its last value.
  bool ReadMember(Json& object, std::size_t depth) {
    if (At(source_, pos_) != '"') {
      return Unexpected("expected a key", "put the key in straight double quotes");
    }
    const std::size_t begin = pos_;
    Json member;
    if (!ReadString(member.key) || !ReadGap()) return false;
    if (!Accept(":")) return Unexpected("expected :", "put a colon between the key and its value");
    if (!ReadGap() || !ReadValue(member, depth)) return false;

    std::vector<Json>& members = object.children;
    const auto [index, is_new] = object.indexes.try_emplace(member.key, members.size());
    if (is_new) {
      members.push_back(std::move(member));
    } else {
      members[index->second] = std::move(member);
      repeated_keys.push_back(positions_.At(source_, begin));
    }
    return true;
  }

  bool ReadNumber() {
    Accept("-");
    const bool has_leading_zero = At(source_, pos_) == '0' && IsDigit(At(source_, pos_ + 1));
    if (has_leading_zero) return Fail("a number starts with 0", "delete the 0, or add quotes");
    if (!ReadDigits() || (Accept(".") && !ReadDigits())) return false;
    if (!Accept("e") && !Accept("E")) return true;
    if (!Accept("+")) Accept("-");
    return ReadDigits();
  }

  bool ReadDigits() {
    const std::size_t begin = std::exchange(pos_, SkipWhile(source_, pos_, IsDigit));
    return pos_ > begin || Unexpected("expected a digit", "complete the number, or add quotes");
  }

  bool ReadString(std::string& out) {
    for (++pos_;;) {
      const std::size_t begin = pos_;
      pos_ = SkipCharacters(source_, pos_, [](char32_t code) {
        return code >= ' ' && code != '"' && code != '\\' && code != kInvalidCharacter;
      });
      out += Slice(source_, begin, pos_);
      if (Accept("\"")) return true;
      if (pos_ == source_.size() || source_[pos_] == '\n') {
        return Fail("a string is not closed on its line",
                    R"(close it, or write a line break as \n)");
      }
      if (source_[pos_] != '\\') {
        return Unexpected("a string holds a control character", R"(write it as \t or \uXXXX)");
      }
      if (!ReadEscape(out)) return false;
    }
  }

  bool ReadEscape(std::string& out) {
    const std::size_t simple = std::string_view("\"\\/bfnrt").find(At(source_, pos_ + 1));
    if (simple != kNpos) {
      out += "\"\\/\b\f\n\r\t"[simple];
      pos_ += 2;
      return true;
    }
    const std::optional<char32_t> unit = UnitAt(pos_);
    if (!unit) return Fail("an unknown escape", R"(write a backslash as \\)");
    const char32_t next = UnitAt(pos_ + kUnitSize).value_or(0);
    const bool is_pair = IsHighSurrogate(*unit) && IsLowSurrogate(next);
    const char32_t code = is_pair ? JoinSurrogates(*unit, next) : *unit;
    if (!IsScalarValue(code)) {
      return Fail("half of a surrogate pair", "write both halves, or the character itself");
    }
    AppendUtf8(out, code);
    pos_ += is_pair ? 2 * kUnitSize : kUnitSize;
    return true;
  }

  // What a `\uXXXX` there stands for.
  std::optional<char32_t> UnitAt(std::size_t pos) const {
    if (pos + kUnitSize > source_.size() || !HasAt(source_, pos, "\\u") ||
        source_[pos + 2] == '+') {
      return std::nullopt;
    }
    return ParseInteger<std::uint32_t>(Slice(source_, pos + 2, pos + kUnitSize), 16);
  }

  bool Accept(std::string_view word) {
    const bool found = HasAt(source_, pos_, word);
    if (found) pos_ += word.size();
    return found;
  }

  // Also says what stands there instead, where an editor would not show it.
  bool Unexpected(std::string_view problem, std::string_view hint) {
    if (pos_ == source_.size()) {
      return Fail(Concat({problem, ", but the text ends"}), "check that the file is complete");
    }
    const char32_t code = CharacterAt(source_, pos_).code;
    if (code == kInvalidCharacter) {
      error = UndecodableError();
      return false;
    }
    const bool is_plain = (code >= ' ' && code < 0x7F) || code == '\n';
    return Fail(is_plain ? problem : Concat({problem, " at ", CodePointName(code)}), hint);
  }

  bool Fail(std::string_view problem, std::string_view hint) {
    error = {.message = Concat({"Malformed JSON: ", problem}), .hint = std::string(hint)};
    return false;
  }

  static constexpr std::size_t kUnitSize = 6;

  std::string_view source_;
  std::size_t max_nesting_;
  std::function<bool()> is_stack_low_;
  std::size_t pos_ = 0;
  PositionIndex positions_;
};

}  // namespace

const Json* Json::Member(std::string_view name) const {
  const auto index = indexes.find(name);
  return index != indexes.end() ? &children[index->second] : nullptr;
}

tl::expected<Json, Error> ReadJson(std::string_view source, std::size_t max_nesting,
                                   std::vector<Position>& repeated_keys,
                                   std::function<bool()> is_stack_low) {
  Reader reader(source, max_nesting, std::move(is_stack_low));
  Json root;
  if (!reader.ReadDocument(root)) {
    reader.error.line = reader.Here().line;
    reader.error.column = reader.Here().column;
    return tl::make_unexpected(std::move(reader.error));
  }
  repeated_keys = std::move(reader.repeated_keys);
  return root;
}

}  // namespace dotenv::text
