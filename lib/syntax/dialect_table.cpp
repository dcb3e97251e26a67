#include <algorithm>
#include <iterator>

#include "syntax/dialect.hpp"
#include "syntax/sops.hpp"
#include "text/chars.hpp"

namespace dotenv {
namespace syntax {

Parser ParseNative, ParsePosix, ParsePunktum, ParseNodejs, ParseJavascript, ParseRuby, ParsePython,
    ParsePythonCli, ParseGo, ParseCompose, ParseJava, ParseDotenvy, ParseDocker, ParseSystemd,
    ParseBinary;

namespace {

using enum text::LineEndings;
using enum LookupOrder;
using enum WhenExisting;

// In the order of `Dialect`.
constexpr DialectRules kDialects[] = {
    {.dialect = Dialect::kNative,
     .name = "native",
     .parse = ParseNative,
     .endings = kAnyCr,
     .checks_keys = true,
     .has_includes = true,
     .when_encrypted = WhenEncrypted::kDecrypt,
     .merges_first = true,
     .has_built_ins = true,
     .ignores_empty_variables = true},
    {.dialect = Dialect::kPosix,
     .name = "posix",
     .parse = ParsePosix,
     .decodes_comments = true,
     .when_existing = kStoreExisting},
    {.dialect = Dialect::kPunktum,
     .name = "punktum",
     .parse = ParsePunktum,
     .endings = kCrLf,
     .decodes_comments = true,
     .lookup = kFileOnly},
    {.dialect = Dialect::kNodejs, .name = "nodejs", .parse = ParseNodejs, .endings = kDropCr},
    {.dialect = Dialect::kJavascript,
     .name = "javascript",
     .parse = ParseJavascript,
     .endings = kAnyCr},
    {.dialect = Dialect::kRuby,
     .name = "ruby",
     .parse = ParseRuby,
     .endings = kAnyCr,
     .decodes_comments = true,
     .mode_variable = "DOTENV_LINEBREAK_MODE",
     .when_existing = kStoreExisting,
     .command_output = CommandOutput::kChomped},
    {.dialect = Dialect::kPython,
     .name = "python",
     .parse = ParsePython,
     .endings = kAnyCr,
     .decodes_comments = true},
    {.dialect = Dialect::kPythonCli,
     .name = "python-cli",
     .parse = ParsePythonCli,
     .endings = kAnyCr,
     .decodes_comments = true},
    {.dialect = Dialect::kGo,
     .name = "go",
     .parse = ParseGo,
     .endings = kCrLf,
     .lookup = kFileOnly,
     .when_existing = kStillVisible},
    {.dialect = Dialect::kCompose,
     .name = "compose",
     .parse = ParseCompose,
     .lookup = kEnvironmentFirst},
    {.dialect = Dialect::kJava,
     .name = "java",
     .parse = ParseJava,
     .endings = kAnyCr,
     .decodes_comments = true},
    {.dialect = Dialect::kDotenvy,
     .name = "dotenvy",
     .parse = ParseDotenvy,
     .decodes_comments = true,
     .lookup = kEnvironmentFirst},
    {.dialect = Dialect::kDocker, .name = "docker", .parse = ParseDocker, .decodes_comments = true},
    {.dialect = Dialect::kSystemd, .name = "systemd", .parse = ParseSystemd},
    {.dialect = Dialect::kBinary,
     .name = "binary",
     .parse = ParseBinary,
     .endings = kNoLines,
     .terminator = '\0',
     .always_utf8 = true},
};

constexpr DialectRules kSopsRules{.parse = ParseSops,
                                  .always_utf8 = true,
                                  .keeps_marks = true,
                                  .when_encrypted = WhenEncrypted::kDecryptSops};

}  // namespace

const DialectRules& RulesOf(Dialect dialect) {
  return kDialects[std::min(static_cast<std::size_t>(dialect), std::size(kDialects) - 1)];
}

const DialectRules& RulesForFile(const DialectRules& rules, std::string_view bytes) {
  return rules.when_encrypted == WhenEncrypted::kDecrypt && IsSopsFile(bytes) ? kSopsRules : rules;
}

}  // namespace syntax

std::vector<Dialect> AllDialects() {
  std::vector<Dialect> all;
  for (const auto& rules : syntax::kDialects) all.push_back(rules.dialect);
  return all;
}

std::string_view ToString(Dialect dialect) { return syntax::RulesOf(dialect).name; }

std::optional<Dialect> ParseDialect(std::string_view name) {
  for (const auto& rules : syntax::kDialects) {
    if (text::EqualsIgnoringCase(rules.name, name)) return rules.dialect;
  }
  return std::nullopt;
}

}  // namespace dotenv
