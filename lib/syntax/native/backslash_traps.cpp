#include "syntax/native/backslash_traps.hpp"

#include <algorithm>
#include <utility>

#include "text/chars.hpp"

namespace dotenv::syntax::native {
namespace {

using namespace text;

constexpr std::size_t kLongestWindowsPath = 260;
constexpr std::string_view kDoubleIt = "double the backslash, or put the value in single quotes";

// Whether the backslash at `pos` follows a drive letter, a leading dot or `%NAME%`.
bool StartsWindowsPath(std::string_view value, std::size_t pos) {
  const std::string_view before = value.substr(0, pos);
  if (before.ends_with(':')) {
    return pos >= 2 && IsAlpha(before[pos - 2]) &&
           (pos == 2 || (!IsNameChar(before[pos - 3]) && before[pos - 3] != '\\'));
  }
  if (before.ends_with('%')) {
    const std::string_view name = before.substr(0, pos - 1);
    const std::string_view outside = TrimEnd(name, IsNameChar);
    return outside.size() < name.size() && outside.ends_with('%');
  }
  const bool is_unc =
      pos == 0 && At(value, 1) == '\\' && (IsAlnum(At(value, 2)) || At(value, 2) == '$');
  return is_unc || before == "." || before == "..";
}

// Whether a Windows path has started on the last line of `text`.
bool EndsInWindowsPath(std::string_view text) {
  text.remove_prefix(text.size() - std::min(text.size(), kLongestWindowsPath));
  const std::string_view line = TrailingRun(text, [](char c) { return c != '\n'; });
  for (std::size_t pos = 0; (pos = line.find('\\', pos)) != kNpos; ++pos) {
    if (StartsWindowsPath(line, pos)) return true;
  }
  return false;
}

// As in `${ROOT}\${NAME}`, but not before the second backslash of `\${A}\${B}`.
bool EndsWithReference(std::string_view text) {
  if (text.ends_with('}')) text.remove_suffix(1);
  std::string_view head = TrimEnd(text, IsNameChar);
  if (!IsNameStart(At(text, head.size()))) return false;
  if (head.ends_with('{')) head.remove_suffix(1);
  return head.ends_with('$') && !head.ends_with("\\$") && !head.ends_with("$$");
}

}  // namespace

void BackslashTraps::NoteBackslash(std::size_t pos, bool in_code) {
  if (warned_) return;
  const std::string_view source = builder_.Source();
  in_windows_path_ =
      in_windows_path_ || StartsWindowsPath(source.substr(value_begin_), pos - value_begin_);
  const char letter = At(source, pos + 1);
  const bool is_control = IsOneOf(letter, "nrt");
  if (escapes_ == Escapes::kDoubleQuoted && !is_control && !IsOneOf(letter, "\\$\"")) {
    return Warn(pos, "starts no escape and was dropped", kDoubleIt);
  }
  if (is_control && in_windows_path_) {
    return Warn(pos, "makes a control character in what looks like a Windows path", kDoubleIt);
  }
  if (in_code) return;
  if (letter == '$' && HidesReference(pos)) {
    return Warn(pos, "looks like a path's separator, but it only escapes the dollar sign",
                "double the backslash to keep it; for a dollar sign alone, write $$");
  }
  if (escapes_ != Escapes::kUnquoted) return;
  if (is_control) {
    return Warn(pos, "makes a control character, though the value has no quotes",
                "use single quotes to keep the backslash, or double quotes if it is an escape");
  }
  if (letter == '\\') first_doubled_ = std::min(first_doubled_, pos);
  has_lone_ = has_lone_ || !IsOneOf(letter, "\\$#;");
}

bool BackslashTraps::HidesReference(std::size_t pos) const {
  const std::string_view source = builder_.Source();
  const char before = source[pos - 1];
  const char opener = At(source, pos + 2);
  if (before == '\\' || IsBlank(before) || (opener != '{' && !IsNameStart(opener))) return false;
  return in_windows_path_ || has_lone_ || EndsWithReference(Slice(source, value_begin_, pos));
}

void BackslashTraps::NoteDollar(std::size_t pos) {
  const std::string_view before = Slice(builder_.Source(), value_begin_, pos);
  const char opener = At(builder_.Source(), pos + 1);
  if (warned_ || !EndsWithLoneBackslash(before) || EndsInWindowsPath(before)) return;
  if (!IsNameChar(opener) && !IsOneOf(opener, "{[(")) return;
  const std::string_view head = before.substr(0, before.size() - 1);
  in_windows_path_ = EndsWithReference(head) || (in_windows_path_ && head.ends_with('}'));
  if (in_windows_path_) return;
  Warn(pos - 1, "stays, and does not escape the dollar sign, because this form has no escapes",
       "write $$ for a dollar sign, or $[ '\\' ] for a backslash before a reference");
}

void BackslashTraps::Finish() {
  if (warned_ || first_doubled_ == kNpos) return;
  const std::string message = "Two backslashes in " + builder_.KeyName() + " read as one";
  constexpr std::string_view kHint =
      "use single quotes to keep every character, or double quotes if they are an escape";
  if (has_lone_) {
    builder_.Warn(first_doubled_, message, kHint);
  } else {
    builder_.WarnIfSecret(first_doubled_, message, kHint);
  }
}

void BackslashTraps::Warn(std::size_t pos, std::string_view effect, std::string_view hint) {
  warned_ = true;
  builder_.Warn(pos, Concat({"A backslash in ", builder_.KeyName(), " ", effect}), hint);
}

}  // namespace dotenv::syntax::native
