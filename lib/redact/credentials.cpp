#include "redact/credentials.hpp"

#include <algorithm>
#include <utility>

#include "dotenv/redact.hpp"
#include "redact/common_values.hpp"
#include "secrecy/names.hpp"
#include "secrecy/shapes.hpp"
#include "secrecy/url_outline.hpp"
#include "text/chars.hpp"
#include "text/json_reader.hpp"
#include "text/number.hpp"
#include "text/scan.hpp"

namespace dotenv::redact {
namespace {

using namespace text;
using secrecy::vocabulary::IsIn;

// What stands before the credential in an Authorization header.
constexpr std::string_view kHeaderSchemes[] = {"ApiKey", "Api-Key", "Basic",     "Bearer",
                                               "Bot",    "DPoP",    "Negotiate", "NTLM",
                                               "OAuth",  "Splunk",  "SSWS",      "Token"};

std::string PercentDecode(std::string_view encoded) {
  std::string decoded;
  for (std::size_t pos = 0; pos < encoded.size(); ++pos) {
    const bool may_be_escape = encoded[pos] == '%' && pos + 2 < encoded.size();
    const auto byte =
        may_be_escape ? ParseInteger<unsigned char>(encoded.substr(pos + 1, 2), 16) : std::nullopt;
    decoded += byte ? static_cast<char>(*byte) : encoded[pos];
    if (byte) pos += 2;
  }
  return decoded;
}

std::string WithoutEscapes(std::string_view text) {
  std::string plain;
  for (std::size_t pos = 0; pos < text.size(); ++pos) {
    if (text[pos] == '\\' && IsOneOf(At(text, pos + 1), "\\\"'/")) ++pos;
    plain += text[pos];
  }
  return plain;
}

tl::expected<Json, Error> AsJson(std::string_view text) {
  constexpr std::size_t kMostNesting = 32;
  std::vector<Position> repeated_keys;
  return ReadJson(text, kMostNesting, repeated_keys);
}

std::size_t WordEnd(std::string_view text, std::size_t pos) {
  return SkipWhile(text, pos, [](char c) { return !IsSpace(c); });
}

std::string_view CredentialIn(std::string_view url) {
  const std::size_t slashes = url.find("://");
  if (slashes == kNpos) return "";
  const std::size_t begin = slashes + 3;
  const std::size_t end = WordEnd(url, begin);
  const std::size_t first_at = url.substr(0, end).find('@', begin);
  if (first_at == kNpos) return "";
  // A password may hold an @, and so may the path.
  const std::size_t at = url.rfind('@', std::min(end, url.find_first_of("/?", first_at)));
  const std::string_view user = Slice(url, begin, at);
  const std::size_t colon = user.find(':');
  if (user.find('/') < colon) return "";
  if (colon != kNpos) {
    const std::string_view password = user.substr(colon + 1);
    const std::string_view name = user.substr(0, colon);
    // `postgres:@localhost` has no secret.
    constexpr std::size_t kShortestToken = 16;
    const bool is_token = secrecy::IsUserTheSecret(url.substr(0, slashes), password) &&
                          (password.size() > 1 || name.size() >= kShortestToken);
    return is_token ? name : password;
  }
  return secrecy::HasSecretShape(url.substr(0, at + 1)) ? user : "";
}

// The credential of "Bearer x" and its like, or nothing.
std::string_view AfterScheme(std::string_view header) {
  const std::size_t end = WordEnd(header, 0);
  const std::string_view rest = Trim(header.substr(end), IsSpace);
  const bool is_one_word = WordEnd(rest, 0) == rest.size();
  return is_one_word && IsIn(kHeaderSchemes, header.substr(0, end)) && !IsCommon(rest) ? rest : "";
}

// As in `sort_key=created_at`, `--no-password FILE` and fetch's `credentials: include`.
bool IsSetting(std::string_view name, std::string_view value) {
  constexpr std::string_view kKindsOfKey[] = {"CACHE", "FOREIGN", "GROUP", "ORDER", "PARTITION",
                                              "RANGE", "ROUTING", "ROW",   "SHARD", "SORT"};
  constexpr std::string_view kFetchModes[] = {"include", "omit", "same-origin"};
  const bool is_kind_of_key =
      EndsWith(name, "KEY", true) && IsIn(kKindsOfKey, TrimEnd(name.substr(0, name.size() - 3),
                                                               [](char c) { return !IsAlnum(c); }));
  return is_kind_of_key || name.starts_with("--no-") || IsIn(kFetchModes, value) ||
         secrecy::NameMayBeASetting(name, value);
}

// Of `user:password` or Oracle's `user/password`.
std::string_view PasswordOfLogin(std::string_view login) {
  const std::size_t mark = login.find(login.find("jdbc:oracle:") != kNpos ? '/' : ':');
  return mark == kNpos ? "" : login.substr(mark + 1);
}

// The end of the text in the quotes or braces that open at `begin`. A mark that is doubled does not
// close them, nor does a quote after a backslash, except at the end of a connection string's value.
std::size_t ClosingMark(std::string_view line, std::size_t begin, char sign) {
  const char mark = line[begin] == '{' ? '}' : line[begin];
  for (std::size_t pos = begin + 1; pos < line.size(); ++pos) {
    const char next = At(line, pos + 1);
    if (line[pos] == mark && next != mark) return pos;
    const bool ends_value =
        sign == '=' && next == mark && (pos + 2 == line.size() || line[pos + 2] == ';');
    if (line[pos] == mark || (line[pos] == '\\' && mark != '}' && !ends_value)) ++pos;
  }
  return line.size();
}

// Finds the secrets that the names and words of one line introduce.
class LineReader {
 public:
  LineReader(std::string_view line, std::vector<std::string>& found) : line_(line), found_(found) {}

  void Read() {
    for (const auto find : {secrecy::FindSecretAssignment, secrecy::FindSecretWord}) {
      std::size_t end = 0;
      find(line_, [&](std::string_view name, std::size_t pos) {
        if (pos >= end) end = ReadValue(name, SkipWhile(line_, pos, IsBlank));
        return false;
      });
    }
  }

 private:
  // It returns where the value ends.
  std::size_t ReadValue(std::string_view name, std::size_t begin) {
    if (name.empty()) {
      found_.emplace_back(Slice(line_, begin, SkipKeyChars(line_, begin)));
      return begin;
    }
    const auto start = static_cast<std::size_t>(name.data() - line_.data());
    const char sign = TrimEnd(line_.substr(0, begin), IsBlank).back();
    if (sign == ':' && At(line_, begin) == '[') begin = SkipWhile(line_, begin + 1, IsBlank);
    // An object has names of its own, and escaped JSON is read once it is decoded.
    if (sign == ':' && (At(line_, begin) == '{' || HasAt(line_, begin, "\\\""))) return begin;
    if (IsOneOf(At(line_, begin), "\"'") || IsInBraces(begin)) return ReadQuoted(name, begin, sign);

    const std::string_view before = TrimEnd(line_.substr(0, start), IsBlank);
    const char separator = before.empty() ? '\n' : before.back();
    const bool in_query = IsOneOf(separator, "?&");
    std::size_t end = begin;
    while (end < line_.size() && !EndsValue(end, start, separator, sign)) ++end;
    const std::string_view value = Slice(line_, begin, end);
    // "Bearer tokens expire" is prose.
    if (IsIn(kHeaderSchemes, name) && IsAlpha(At(line_, end + 1)) && At(line_, end) == ' ' &&
        std::all_of(value.begin(), value.end(), IsLower)) {
      return end;
    }
    Add(name, value);
    if (in_query || At(line_, end) == '&') {
      Add(name, PercentDecode(value));
      Add(name, PercentDecode(ReplaceAll(value, "+", " ")));
    }
    return end;
  }

  // ODBC's quoting, but not the prefix of `{noop}password`.
  bool IsInBraces(std::size_t begin) const {
    constexpr std::size_t kLongest = 1024;
    const std::string_view rest = line_.substr(begin, kLongest);
    if (!rest.starts_with('{')) return false;
    const std::size_t close = ClosingMark(rest, 0, '=');
    const std::size_t after = SkipWhile(rest, close + 1, IsSpace);
    return close < rest.size() && (after == rest.size() || IsOneOf(rest[after], ";\"'"));
  }

  std::size_t ReadQuoted(std::string_view name, std::size_t begin, char sign) {
    const std::size_t end = ClosingMark(line_, begin, sign);
    const std::string_view value = Slice(line_, begin + 1, end);
    const std::string mark(1, line_[begin] == '{' ? '}' : line_[begin]);
    const auto json = AsJson(Slice(line_, begin, end + 1));
    Add(name, value);
    Add(name, ReplaceAll(value, mark + mark, mark));
    Add(name, json && json->kind == Json::Kind::kString ? json->text : WithoutEscapes(value));
    return end;
  }

  // A value with no quotes may hold any mark but the one that parts its list. The mark before the
  // name, which is at `start`, shows which that is; failing that, the one before the next name.
  bool EndsValue(std::size_t pos, std::size_t start, char separator, char sign) const {
    const char c = line_[pos];
    const std::size_t kind = std::string_view("\"'}])").find(c);
    if (kind != kNpos) {
      const bool is_last =
          pos + 1 == line_.size() || IsOneOf(line_[pos + 1], c == ')' ? " \r,/(" : " \r,)]}");
      return is_last && first_opened_[kind] < start;
    }
    if (IsOneOf(separator, "?&")) return IsOneOf(c, "&#") || IsSpace(c);
    if (IsOneOf(separator, ";,") && IsOneOf(sign, "=:")) return c == separator;
    const bool may_hold_blanks =
        sign == ':' || (sign == '=' && line_[start] != '-' &&
                        (IsOneOf(separator, "\n\"'") || first_semicolon_ < start));
    if (IsBlank(c) && !may_hold_blanks) return true;
    if (!IsOneOf(c, ";&, \t")) return false;
    // "User Id=" follows a semicolon.
    const std::string_view rest = Trim(line_.substr(pos + 1, 64), IsBlank);
    const std::size_t name_size = SkipWhile(rest, 0, [&](char each) {
      return IsKeyChar(each) || (each == ' ' && c == ';' && may_hold_blanks);
    });
    if (rest.empty() || IsOneOf(rest[0], "\"'")) return c == ';' || c == ',';
    const std::string_view after = rest.substr(name_size);
    // A header's value may be a scheme, a blank and padded base64.
    if (sign == ':') return name_size > 0 && !IsBlank(c) && IsOneOf(At(after, 0), "=:");
    return name_size > 0 && after.starts_with('=');
  }

  void Add(std::string_view name, std::string_view value) {
    if (!IsSetting(name, value)) found_.emplace_back(Trim(value, IsSpace));
  }

  std::string_view line_;
  std::vector<std::string>& found_;
  std::size_t first_opened_[5] = {line_.find('"'), line_.find('\''), line_.find('{'),
                                  line_.find('['), line_.find('(')};
  std::size_t first_semicolon_ = line_.find(';');
};

// A list or a command line may have several.
void AddUrlPasswords(std::string_view line, std::vector<std::string>& found) {
  for (std::size_t slashes = line.find("://"); slashes != kNpos;) {
    const std::size_t begin =
        TrimEnd(line.substr(0, slashes), [](char c) { return IsAlnum(c) || c == '+'; }).size();
    slashes = line.find("://", slashes + 3);
    for (std::string& each : UrlCredentials(Slice(line, begin, slashes)))
      found.push_back(std::move(each));
  }
}

// Those before a host with no scheme. Go's MySQL driver allows blanks in them.
void AddLoginPasswords(std::string_view line, std::vector<std::string>& found) {
  const std::size_t driver = std::min(line.rfind("@tcp("), line.rfind("@unix("));
  if (driver != kNpos && line.substr(0, driver).find("://") == kNpos)
    found.emplace_back(PasswordOfLogin(line.substr(0, driver)));
  ForEachPiece(line, ' ', [&found](std::string_view word) {
    const std::size_t at = word.rfind('@');
    if (at == kNpos || word.find("://") < at || !secrecy::HasCredentialBeforeHost(word)) return;
    // A generated password can have this shape by chance.
    const std::string_view password = PasswordOfLogin(word.substr(0, at));
    if (password.size() >= kShortestRedacted) found.emplace_back(password);
  });
}

void AddGuesses(std::string_view value, int depth, std::vector<std::string>& found);

// `outer` is the name of the object around it, if that names a secret. Its members may be a user's
// name or a region too, so they count only if they mix letters and digits.
void AddMembers(const Json& json, std::string_view name, std::string_view outer, int depth,
                std::vector<std::string>& found) {
  const std::string& value = json.text;
  const bool is_named = secrecy::NamesInnerSecret(name, value);
  const bool is_inside = !outer.empty() && std::any_of(value.begin(), value.end(), IsDigit) &&
                         std::any_of(value.begin(), value.end(), IsAlpha) &&
                         secrecy::NameSaysSecret(Concat({outer, "_", name}), value);
  if ((is_named && !IsSetting(name, value)) || is_inside) found.push_back(value);
  if (json.kind == Json::Kind::kString) AddGuesses(value, depth + 1, found);
  constexpr std::size_t kLongestName = 100;
  name = name.substr(0, kLongestName);
  for (const Json& child : json.children) {
    if (json.kind == Json::Kind::kArray || child.key == "value") {
      AddMembers(child, name, outer, depth, found);
    } else {
      AddMembers(child, child.key, is_named ? name : "", depth, found);
    }
  }
}

// `depth` counts the strings around the value.
void AddGuesses(std::string_view value, int depth, std::vector<std::string>& found) {
  constexpr int kDeepest = 4;
  if (depth > kDeepest || SkipKeyChars(value, 0) == value.size()) {
    if (depth > 0 && secrecy::HasSecretShape(value)) found.emplace_back(value);
    return;
  }
  if (IsOneOf(At(Trim(value, IsSpace), 0), "{[")) {
    if (const auto json = AsJson(value)) return AddMembers(*json, "", "", depth, found);
  }
  ForEachPiece(value, '\n', [&](std::string_view line) {
    AddUrlPasswords(line, found);
    AddLoginPasswords(line, found);
    LineReader(line, found).Read();
    if (line.find("\\\":") != kNpos) AddGuesses(WithoutEscapes(line), depth + 1, found);
  });
}

}  // namespace

std::vector<std::string> UrlCredentials(std::string_view url) {
  const std::string_view credential = CredentialIn(url);
  return {std::string(credential), PercentDecode(credential)};
}

std::vector<std::string> GuessCredentials(std::string_view value) {
  std::vector<std::string> found{std::string(AfterScheme(value))};
  AddGuesses(value, 0, found);
  for (std::size_t i = found.size(); i-- > 0;) {
    std::string credential(AfterScheme(ReplaceAll(found[i], "%20", " ")));
    found.push_back(std::move(credential));
  }
  std::erase_if(found, [](const std::string& each) {
    return IsPunctuation(each) || IsYesOrNo(each) || IsIn(kHeaderSchemes, each);
  });
  return found;
}

}  // namespace dotenv::redact
