#include "redact/forms.hpp"

#include <algorithm>
#include <cstdint>

#include "dotenv/redact.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace dotenv::redact {
namespace {

using namespace text;
using Forms = std::vector<std::string>;

// What the common URL encoders leave alone, besides letters and digits.
constexpr std::string_view kKeptInUrls[] = {
    "-._~",      "-._",        "-._*",       "-._~/",
    "-._~!*'()", "-._~$&+,;=", "-._~$&+=:@", "-._~!*'();,/?:@&=+$#"};

struct JsonStyle {
  bool only_ascii = false;
  bool upper_case = false;
  std::string_view also_escaped{};
};

// JavaScript, Python, PHP (two), Jackson, Go, Gson and .NET.
constexpr JsonStyle kJsonStyles[] = {{},
                                     {true},
                                     {true, false, "/"},
                                     {false, false, "/"},
                                     {true, true},
                                     {false, false, "<>&"},
                                     {false, false, "<>&='"},
                                     {true, true, "<>&'+`\""}};

struct HtmlStyle {
  std::string_view quote = "\"";
  std::string_view apostrophe = "'";
  std::string_view plus = "+";
};

// An element's text, an attribute, Python, Jinja and Go, Go's templates, Ruby, PHP and XML.
constexpr HtmlStyle kHtmlStyles[] = {{},
                                     {"&quot;"},
                                     {"&quot;", "&#x27;"},
                                     {"&#34;", "&#39;"},
                                     {"&#34;", "&#39;", "&#43;"},
                                     {"&quot;", "&#39;"},
                                     {"&quot;", "&#039;"},
                                     {"&quot;", "&apos;"}};

std::string HexIn(bool upper_case, std::uint32_t value, std::size_t width) {
  std::string digits = Hex(value, width);
  for (char& c : digits) c = !upper_case && IsUpper(c) ? static_cast<char>(c - 'A' + 'a') : c;
  return digits;
}

void AddUrlForms(std::string_view text, Forms& forms) {
  for (const std::string_view kept : kKeptInUrls) {
    for (const bool upper_case : {true, false}) {
      std::string encoded;
      for (const char c : text) {
        if (IsAlnum(c) || IsOneOf(c, kept)) {
          encoded += c;
        } else {
          encoded.append("%").append(HexIn(upper_case, static_cast<unsigned char>(c), 2));
        }
      }
      forms.push_back(ReplaceAll(encoded, "%20", "+"));
      forms.push_back(std::move(encoded));
    }
  }
}

std::string JsonForm(std::string_view text, const JsonStyle& style) {
  constexpr std::string_view kShortEscapes = "\"\\/\b\f\n\r\t";
  constexpr std::string_view kEscapeLetters = "\"\\/bfnrt";
  std::string json;
  const auto add_unit = [&](char32_t unit) {
    json.append("\\u").append(HexIn(style.upper_case, unit, 4));
  };
  for (std::size_t pos = 0; pos < text.size();) {
    const auto [code, size] = CharacterAt(text, pos);
    const char c = text[pos];
    const bool is_extra = IsOneOf(c, style.also_escaped);
    if (c == '/' ? is_extra : !is_extra && IsOneOf(c, kShortEscapes)) {
      json.append("\\").append(1, At(kEscapeLetters, kShortEscapes.find(c)));
    } else if (code == kInvalidCharacter ||
               !(is_extra || code < 0x20 || (style.only_ascii && code > 0x7E))) {
      json += text.substr(pos, size);
    } else if (code > 0xFFFF) {
      add_unit(0xD800 + ((code - 0x10000) >> 10));
      add_unit(0xDC00 + (code & 0x3FF));
    } else {
      add_unit(code);
    }
    pos += size;
  }
  return json;
}

// Inside bash's $'...', which has octal for all but ASCII unless the locale is UTF-8.
std::string AnsiCForm(std::string_view text, bool only_ascii) {
  constexpr std::string_view kShortEscapes = "'\\\a\b\x1B\f\n\r\t\v";
  constexpr std::string_view kEscapeLetters = "'\\abEfnrtv";
  std::string quoted;
  for (std::size_t pos = 0; pos < text.size();) {
    const auto [code, size] = CharacterAt(text, pos);
    const bool is_control = code < 0x20 || (code > 0x7E && code < 0xA0);
    const bool is_octal = is_control || code == kInvalidCharacter || (only_ascii && code > 0x7E);
    for (const char c : text.substr(pos, size)) {
      if (IsOneOf(c, kShortEscapes)) {
        quoted.append("\\").append(1, At(kEscapeLetters, kShortEscapes.find(c)));
      } else if (is_octal) {
        quoted += '\\';
        for (const int shift : {6, 3, 0})
          quoted += static_cast<char>('0' + (static_cast<unsigned char>(c) >> shift & 7));
      } else {
        quoted += c;
      }
    }
    pos += size;
  }
  return quoted;
}

// Each is without the quotes around it, since the secret may be only a part of the word.
void AddShellForms(std::string_view text, Forms& forms) {
  // In single quotes, as bash, Python and dash write them. The last keeps a run of them together.
  const std::string apart = ReplaceAll(text, "'", R"('"'"')");
  for (const std::string& form :
       {ReplaceAll(text, "'", R"('\'')"), apart, ReplaceAll(apart, R"('"''"')", "''")}) {
    forms.emplace_back(Trim(form, [](char c) { return c == '\''; }));
  }
  // `declare -p` and `printf %q`.
  forms.push_back(WithBackslashes(text, "\"$\\`"));
  const std::string bare = WithBackslashes(text, " !\"$&'()*,;<>?[\\]^`{|}");
  forms.push_back(bare);
  forms.push_back(ReplaceAll(ReplaceAll(bare, ":~", ":\\~"), "=~", "=\\~"));
  forms.push_back(ReplaceAll(bare, "#", "\\#"));  // zsh
  forms.push_back(WithBackslashes(text, "\\'"));  // fish
  for (const bool only_ascii : {true, false}) forms.push_back(AnsiCForm(text, only_ascii));
}

void AddHtmlForms(std::string_view text, Forms& forms) {
  const std::string element =
      ReplaceAll(ReplaceAll(ReplaceAll(text, "&", "&amp;"), "<", "&lt;"), ">", "&gt;");
  for (const auto& [quote, apostrophe, plus] : kHtmlStyles) {
    forms.push_back(
        ReplaceAll(ReplaceAll(ReplaceAll(element, "\"", quote), "'", apostrophe), "+", plus));
  }
}

// Without padding.
std::string Base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string encoded;
  unsigned bits = 0;
  unsigned count = 0;
  for (const char c : bytes) {
    bits = bits << 8 | static_cast<unsigned char>(c);
    for (count += 8; count >= 6; count -= 6) encoded += kDigits[bits >> (count - 6) & 63];
  }
  if (count > 0) encoded += kDigits[bits << (6 - count) & 63];
  return encoded;
}

// Inside other text, a secret starts at any of three places in a group of bytes. The digits that it
// shares with its neighbours are known only where those are a newline, or the end.
void AddBase64Forms(std::string_view text, Forms& forms) {
  const auto add = [&forms](std::string_view encoded) {
    forms.emplace_back(encoded);
    forms.push_back(ReplaceAll(ReplaceAll(encoded, "+", "-"), "/", "_"));
  };
  for (const std::size_t before : {0U, 1U, 2U}) {
    const std::size_t first = (before * 8 + 5) / 6;
    for (const std::string_view after : {"", "\n"}) {
      std::string encoded = Base64(Concat({std::string(before, '\0'), text, after}));
      add(Slice(encoded, first, (before + text.size()) * 8 / 6));
      add(encoded.substr(first));
      encoded.append((4 - encoded.size() % 4) % 4, '=');
      add(encoded.substr(first));
      // As the base64 and openssl commands wrap it.
      for (const std::size_t width : {76U, 64U}) {
        for (std::size_t pos = 0; before == 0 && pos < encoded.size(); pos += width)
          forms.push_back(encoded.substr(pos, width));
      }
    }
  }
}

// Quoting leaves most of a text as it is, so it goes with the plain form.
void AddPlainAndQuotedForms(std::string_view text, Forms& forms) {
  forms.emplace_back(text);
  if (std::all_of(text.begin(), text.end(), IsKeyChar)) return;
  AddShellForms(text, forms);
  AddHtmlForms(text, forms);
}

void AddEncodedForms(std::string_view text, Forms& forms) {
  AddBase64Forms(text, forms);
  if (std::all_of(text.begin(), text.end(), IsNameChar)) return;
  AddUrlForms(text, forms);
  for (const JsonStyle& style : kJsonStyles) forms.push_back(JsonForm(text, style));
}

void KeepDistinctAndLong(Forms& forms) {
  std::erase_if(forms, [](const std::string& form) { return form.size() < kShortestRedacted; });
  std::sort(forms.begin(), forms.end());
  forms.erase(std::unique(forms.begin(), forms.end()), forms.end());
}

}  // namespace

void AddForms(std::string_view secret, Forms& forms) {
  const std::string_view trimmed = Trim(secret, IsSpace);
  if (trimmed.size() < kShortestRedacted) return;
  const auto add = [&forms](std::string_view text, bool as_it_is) {
    Forms more;
    if (as_it_is) AddPlainAndQuotedForms(text, more);
    AddEncodedForms(text, more);
    KeepDistinctAndLong(more);
    std::move(more.begin(), more.end(), std::back_inserter(forms));
  };

  bool has_short_line = false;
  ForEachPiece(trimmed, '\n', [&](std::string_view line) {
    line = Trim(line, IsSpace);
    has_short_line = has_short_line || (!line.empty() && line.size() < kShortestRedacted);
    if (line.size() >= kShortestRedacted) add(line, true);
  });
  // A line that is too short by itself is masked where it stands among the others.
  if (trimmed.find('\n') != kNpos) add(trimmed, has_short_line);
  if (trimmed != secret) add(secret, false);
}

}  // namespace dotenv::redact
