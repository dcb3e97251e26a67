#include "syntax/native/line_shapes.hpp"

#include "text/chars.hpp"
#include "text/scan.hpp"

namespace dotenv::syntax::native {
namespace {

using namespace text;

// The offset of the `=`, or `npos`.
std::size_t FindAssignment(std::string_view source, std::size_t pos) {
  pos = SkipWhile(source, pos, IsBlank);
  if (HasAt(source, pos, "export ")) pos = SkipWhile(source, pos + 7, IsBlank);
  if (!IsNameStart(At(source, pos))) return kNpos;
  pos = SkipWhile(source, SkipKeyChars(source, pos), IsBlank);
  return At(source, pos) == '=' ? pos : kNpos;
}

// Whether `=` signs at `pos` are all that the line has left. An escape may stand for its end.
bool IsPadding(std::string_view source, std::size_t pos) {
  pos = SkipWhile(source, pos, [](char c) { return c == '='; });
  pos = SkipWhile(source, pos, IsBlank);
  return pos == source.size() || source[pos] == '\n' || HasAt(source, pos, "\\n");
}

}  // namespace

bool LooksLikeAssignment(std::string_view source, std::size_t pos) {
  return FindAssignment(source, pos) != kNpos;
}

bool SpansAssignment(std::string_view text) {
  for (std::size_t end = LineEnd(text, 0); end < text.size(); end = LineEnd(text, end + 1)) {
    const std::size_t equals = FindAssignment(text, end + 1);
    if (equals != kNpos && !IsPadding(text, equals)) return true;
  }
  return false;
}

bool StartsAddress(std::string_view source, std::string_view key, std::size_t colon) {
  const bool is_drive = key.size() == 1 && At(source, colon + 1) == '\\';
  const bool is_nested_url = (key == "jdbc" || key == "r2dbc") && IsAlpha(At(source, colon + 1));
  return is_drive || is_nested_url || HasAt(source, colon, "://");
}

bool KeyGoesOn(std::string_view source, std::size_t colon) {
  const char first = At(source, colon + 1);
  if (!IsNameChar(first) && first != ':' && IsAscii(first)) return false;
  const std::size_t end = SkipWhile(
      source, colon + 1, [](char c) { return IsKeyChar(c) || !IsAscii(c) || IsOneOf(c, ":[]"); });
  if (source[end - 1] == ':' && IsBlank(At(source, end))) return true;
  if (At(source, SkipWhile(source, end, IsBlank)) != '=') return false;
  const std::size_t padded = SkipWhile(source, end, [](char c) { return c == '='; }) - (colon + 1);
  const bool is_base64 = padded >= 8 && padded % 4 == 0 && IsPadding(source, end);
  return !is_base64;
}

}  // namespace dotenv::syntax::native
