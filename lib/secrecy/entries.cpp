#include "secrecy/entries.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <utility>

#include "text/chars.hpp"
#include "text/scan.hpp"

namespace dotenv::secrecy {
namespace {

using namespace text;

constexpr std::size_t kShortestWrappedLine = 40;
constexpr std::string_view kPemStart = "-----BEGIN ";
constexpr std::string_view kLineEnds("\n\r\0", 3);

struct Line {
  std::string_view text;     // trimmed
  std::string_view key{};    // if it reads as an assignment
  std::string_view value{};  // else all of it

  bool IsComment() const { return IsOneOf(At(text, 0), "#;"); }
};

bool IsBase64(char c) { return IsBase64Digit(c) || c == '-' || c == '_'; }

bool Has(std::string_view text, bool (*matches)(char)) {
  return std::any_of(text.begin(), text.end(), matches);
}

bool HasBothCases(std::string_view text) { return Has(text, IsLower) && Has(text, IsUpper); }

Line ReadLine(std::string_view text) {
  text = Trim(text, IsSpace);
  const bool exported = text.starts_with("export") && IsBlank(At(text, 6));
  const std::size_t begin = exported ? SkipWhile(text, 6, IsBlank) : 0;
  // `Logging:Level=Debug` is one key to some tools.
  std::size_t end = SkipWhile(text, SkipKeyChars(text, begin), [](char c) {
    return IsKeyChar(c) || !IsAscii(c) || IsOneOf(c, ":[]");
  });
  if (At(text, SkipWhile(text, end, IsBlank)) != '=')
    end = std::min(end, FindOrEnd(text, ':', begin));

  const std::size_t sign = SkipWhile(text, end, IsBlank);
  const bool is_address = !IsBlank(At(text, sign + 1)) && At(text, sign) == ':' &&
                          (HasAt(text, sign, "://") || text.find('@') != kNpos);
  if (end == begin || is_address || (!IsOneOf(At(text, sign), "=:") && !HasAt(text, sign, "<<"))) {
    return {.text = text, .value = text};
  }
  const std::size_t value = text[sign] == '<' ? sign : SkipWhile(text, sign + 1, IsBlank);
  return {.text = text, .key = Slice(text, begin, end), .value = text.substr(value)};
}

// A quote that closes a value, perhaps with a stray character such as the comma of JSON.
bool IsLoneQuote(std::string_view value) {
  return value.size() <= 3 && IsOneOf(At(value, 0), "\"'") && value.rfind(value.front()) == 0;
}

bool EndsLikePadding(const Line& line) {
  return !line.key.empty() && HasAt(line.text, line.key.size(), "=") &&
         (line.value.empty() || IsOneOf(line.value.front(), "=#") || IsLoneQuote(line.value));
}

// The padded last line of base64 reads as an assignment, just as `DEBUG=` after a token does.
bool IsPaddedTail(const Line& line, const Line& before) {
  const std::string_view tail = line.key;
  if (!EndsLikePadding(line)) return false;
  if (line.value.starts_with('=')) return true;
  // It may as well open a value, so both lines must look like base64.
  if (IsLoneQuote(line.value)) {
    return HasBothCases(tail) && tail.size() % 4 == 3 &&
           TrailingRun(before.value, IsBase64).size() >= kShortestWrappedLine;
  }
  if (tail.find_first_of("_-.") != kNpos && !HasBothCases(tail)) return false;
  if (tail.size() >= 16 && HasBothCases(tail) && Has(tail, IsDigit)) return true;

  const std::string_view run = before.IsComment() ? "" : TrailingRun(before.value, IsBase64);
  if (before.key.empty() && run.size() >= 8) return true;
  if (run.size() < 16) return false;
  if (tail.size() > 4 && Has(tail, IsDigit)) return true;
  const bool is_wrapped = run.size() >= kShortestWrappedLine;
  if (is_wrapped && tail.size() >= 12 && Has(run, IsUpper)) return true;
  // Before one `=`, the last character has two zero bits.
  const bool decodes =
      (run.size() + tail.size() + 1) % 4 == 0 && IsOneOf(tail.back(), "AEIMQUYcgkosw048");
  return decodes && HasBothCases(run) && (is_wrapped || HasBothCases(tail));
}

// The offset after the last quote, if the text has an odd number of them. A triple quote is one of
// its own kind, and none of the single kind.
std::size_t AfterUnpairedQuote(std::string_view text, std::string_view quote) {
  std::size_t after = kNpos;
  for (std::size_t pos = 0; (pos = text.find(quote[0], pos)) != kNpos;) {
    const bool triple = At(text, pos + 1) == quote[0] && At(text, pos + 2) == quote[0];
    const bool escaped = quote == "\"" && EndsWithLoneBackslash(text.substr(0, pos));
    pos += triple ? 3 : 1;
    if (triple == (quote.size() == 3) && !escaped) after = after == kNpos ? pos : kNpos;
  }
  return after;
}

// A comment after the closing quote may have quotes of its own.
std::string_view UpToComment(std::string_view text, char quote) {
  for (std::size_t pos = 0; (pos = text.find(quote, pos)) != kNpos; ++pos) {
    if (IsBlank(At(text, pos + 1)) && At(text, SkipWhile(text, pos + 1, IsBlank)) == '#') {
      return text.substr(0, pos + 1);
    }
  }
  return text;
}

bool Continues(const Line& line, const Line& before) {
  return !before.text.empty() && ((EndsWithLoneBackslash(before.text) && !before.IsComment()) ||
                                  (line.key.empty() && !line.IsComment()));
}

// Quotes, heredocs and PEM blocks count only once a line closes them, so entries wait while one is
// open. Each is known by where the value of its first line starts.
class EntryFinder {
 public:
  explicit EntryFinder(const std::function<void(const Entry&)>& visit) : visit_(visit) {}

  // Returns where the next line starts.
  std::size_t AddLineAt(std::string_view text, std::size_t pos) {
    const std::size_t end = FindAny<'\n', '\r', '\0'>(text, pos);
    Add(ReadLine(Slice(text, pos, end)));
    return end + (HasAt(text, end, "\r\n") ? 2 : 1);
  }

  // The next line that is added starts an entry.
  void Flush() {
    for (; !waiting_.empty(); waiting_.pop_front()) visit_(waiting_.front());
    before_ = {};
  }

  bool AnyOpen() const {
    return pem_ != nullptr || !heredocs_.empty() || quotes_ != decltype(quotes_){};
  }

 private:
  static constexpr std::string_view kQuotes[] = {"\"", "'", "`", R"(""")", "'''"};

  void Add(Line line) {
    if (IsPaddedTail(line, before_)) line = {.text = line.text, .value = line.text};
    if (!line.text.empty()) {
      if (Continues(line, before_)) {
        Extend(line);
      } else {
        if (!AnyOpen()) Flush();
        waiting_.push_back({line.key, line.value});
      }
      MatchQuotes(line);
      MatchBlocks(line);
    }
    before_ = line;
  }

  void MatchQuotes(const Line& line) {
    if (FindAny<'"', '\'', '`'>(line.text, 0) == line.text.size()) return;
    for (std::size_t kind = 0; kind < quotes_.size(); ++kind) {
      const std::size_t after =
          AfterUnpairedQuote(UpToComment(line.text, kQuotes[kind][0]), kQuotes[kind]);
      if (after == kNpos) continue;
      const std::size_t rest = SkipWhile(line.text, after, IsBlank);
      const bool closes =
          quotes_[kind] != nullptr && (rest == line.text.size() || IsOneOf(line.text[rest], "#;,"));
      if (closes) Close(std::exchange(quotes_[kind], nullptr), line);
      // `KEY="` may be the padded end of one value, or start another after a quote was left open.
      const bool is_base64 = closes && HasBothCases(line.key) && Has(line.key, IsDigit);
      if (!line.key.empty() && line.value.starts_with(kQuotes[kind]) && !is_base64) {
        quotes_[kind] = line.value.data();
      }
    }
  }

  void MatchBlocks(const Line& line) {
    const auto has = [&line](std::string_view mark) { return line.text.find(mark) != kNpos; };
    if (pem_ != nullptr && has("-----END ")) {
      Close(std::exchange(pem_, nullptr), line);
    } else if (has(kPemStart) && !has("-----END ")) {
      pem_ = line.value.data();
    }
    if (const auto open = heredocs_.find(line.text); open != heredocs_.end()) {
      Close(open->second, line);
      heredocs_.erase(open);
    } else if (!line.key.empty() && line.value.starts_with("<<")) {
      const std::string_view rest = line.value.substr(2, line.value.find(" #", 2) - 2);
      heredocs_.try_emplace(Trim(rest, [](char c) { return IsOneOf(c, " \t'\""); }),
                            line.value.data());
    }
  }

  void Close(const char* open, const Line& line) {
    while (waiting_.back().value.data() > open) waiting_.pop_back();
    Extend(line);
  }

  void Extend(const Line& line) {
    std::string_view& value = waiting_.back().value;
    value = {value.data(), line.text.data() + line.text.size()};
  }

  const std::function<void(const Entry&)>& visit_;
  std::deque<Entry> waiting_;
  Line before_{};
  std::array<const char*, std::size(kQuotes)> quotes_{};
  const char* pem_ = nullptr;
  std::map<std::string_view, const char*> heredocs_;
};

// The next quote or `<` that may open a value of several lines, or the text's size. Only a line's
// first quote can, and not if the next one closes it at the end of that line.
std::size_t FindOpeningMark(std::string_view text, std::size_t pos) {
  while ((pos = FindAny<'"', '\'', '`', '<'>(text, pos)) < text.size() && text[pos] != '<') {
    const std::size_t next = FindAny<'"', '\'', '`', '\\', '#', '\n', '\r', '\0'>(text, pos + 1);
    if (At(text, next) != text[pos] || !IsOneOf(At(text, next + 1), kLineEnds)) break;
    pos = next + 1;
  }
  return pos;
}

// The start of the first line that has a say in how the line at `pos` is read. It is not before
// `least`, which is the start of a line too.
std::size_t StartOfContext(std::string_view text, std::size_t pos, std::size_t least) {
  const auto start_of_line = [&](std::size_t end) {
    while (end > least && !IsOneOf(text[end - 1], kLineEnds)) --end;
    return end;
  };
  pos = start_of_line(pos);
  while (pos > least) {
    const std::size_t end = pos - (pos - least > 1 && HasAt(text, pos - 2, "\r\n") ? 2 : 1);
    pos = start_of_line(end);
    if (!EndsLikePadding(ReadLine(Slice(text, pos, end)))) break;
  }
  return pos;
}

}  // namespace

void ForEachEntry(std::string_view text, const std::function<void(const Entry&)>& visit) {
  EntryFinder finder(visit);
  for (std::size_t pos = 0; pos < text.size();) pos = finder.AddLineAt(text, pos);
  finder.Flush();
}

bool HasKeyInValue(std::string_view text, std::span<const std::string_view> keys) {
  const auto end_of = [text](std::string_view view) {
    return static_cast<std::size_t>(view.data() - text.data()) + view.size();
  };
  const auto first_after = [&](std::size_t pos) {
    const auto key = std::partition_point(keys.begin(), keys.end(),
                                          [&](auto each) { return end_of(each) <= pos; });
    return key != keys.end() ? end_of(*key) : kNpos;
  };
  bool found = false;
  const std::function<void(const Entry&)> look = [&](const Entry& entry) {
    found = found || first_after(end_of(entry.value) - entry.value.size()) <= end_of(entry.value);
  };
  EntryFinder finder(look);
  const std::string_view head = text.substr(0, keys.empty() ? 0 : end_of(keys.back()));
  std::size_t mark = FindOpeningMark(head, 0);
  std::size_t pem = head.find(kPemStart);
  std::size_t wanted = 0;
  for (std::size_t pos = 0; pos < text.size() && !found; pos = finder.AddLineAt(text, pos)) {
    if (finder.AnyOpen() || (pos > 0 && pos <= wanted)) continue;
    if (pos >= head.size()) break;
    if (mark < pos) mark = FindOpeningMark(head, pos);
    if (pem < pos) pem = head.find(kPemStart, pos);
    wanted = std::min({mark, pem, first_after(pos) - 1});
    if (const std::size_t start = StartOfContext(text, wanted, pos); start > pos) {
      finder.Flush();
      pos = start;
    }
  }
  finder.Flush();
  return found;
}

std::string_view AssignedKey(std::string_view line) { return ReadLine(line).key; }

bool HasWrappedBase64(std::string_view text) {
  bool found = false;
  ForEachPiece(text, '\n', [&found](std::string_view line) {
    const auto run =
        TrailingRun(TrimEnd(line, [](char c) { return IsSpace(c) || c == '='; }), IsBase64);
    found = found || (run.size() >= kShortestWrappedLine && HasBothCases(run));
  });
  return found;
}

}  // namespace dotenv::secrecy
