#include "syntax/dialect.hpp"

#include <algorithm>
#include <iterator>

#include "syntax/dialects/parsers.hpp"
#include "text/chars.hpp"
#include "text/scan.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace syntax {
namespace {

using enum text::LineEndings;
using enum LookupOrder;
using enum WhenExisting;

// In the order of `Dialect`.
constexpr DialectRules kDialects[] = {
    {Dialect::kNative, "native", ParseNative, kAnyCr},
    {Dialect::kPosix, "posix", ParsePosix, kKeep, kFileFirst, kStoreExisting, true},
    {Dialect::kPunktum, "punktum", ParsePunktum, kCrLf, kFileOnly, kSkip, true},
    {Dialect::kNodejs, "nodejs", ParseNodejs, kDropCr},
    {Dialect::kJavascript, "javascript", ParseJavascript, kAnyCr},
    {Dialect::kRuby, "ruby", ParseRuby, kAnyCr, kFileFirst, kStoreExisting, true},
    {Dialect::kPython, "python", ParsePython, kAnyCr, kFileFirst, kSkip, true},
    {Dialect::kPythonCli, "python-cli", ParsePythonCli, kAnyCr, kFileFirst, kSkip, true},
    {Dialect::kGo, "go", ParseGo, kCrLf, kFileOnly, kStillVisible},
    {Dialect::kCompose, "compose", ParseCompose, kKeep, kEnvironmentFirst},
    {Dialect::kJava, "java", ParseJava, kAnyCr, kFileFirst, kSkip, true},
    {Dialect::kDotenvy, "dotenvy", ParseDotenvy, kKeep, kEnvironmentFirst, kSkip, true},
    {Dialect::kDocker, "docker", ParseDocker, kKeep, kFileFirst, kSkip, true},
    {Dialect::kSystemd, "systemd", ParseSystemd, kKeep},
    {Dialect::kBinary, "binary", ParseBinary, kNoLines},
};

// Reports NUL and undecodable bytes, once a line, and breaks the statements that hold them.
void RejectBadBytes(Builder& builder, const DialectRules& rules, Document& document) {
  const std::string_view source = builder.Source();
  const bool nul_is_text = rules.dialect == Dialect::kBinary;
  const auto is_text = [&](char32_t c) {
    return c != text::kInvalidCharacter && (c != 0 || nul_is_text);
  };

  auto statement = document.statements.begin();
  std::size_t reported_until = 0;
  for (std::size_t pos = text::SkipCharacters(source, 0, is_text); pos < source.size();
       pos = text::SkipCharacters(source, pos + 1, is_text)) {
    while (statement != document.statements.end() && statement->value_end <= pos) ++statement;
    const bool inside = statement != document.statements.end() && statement->begin <= pos;
    if (inside) statement->kind = StatementKind::kBroken;
    if (pos < reported_until || !(inside || rules.decodes_comments || source[pos] == '\0'))
      continue;
    reported_until = text::FindOrEnd(source, nul_is_text ? '\0' : '\n', pos);
    if (source[pos] == '\0') {
      builder.Fail(pos, "Unexpected NUL byte",
                   "remove it; if the file is UTF-16 or UTF-32, set the encoding option");
    } else {
      FailUndecodable(builder, pos);
    }
  }
}

// An empty key cannot be stored. An odd one in a broken statement may be any text, a secret too.
void DropUnusableKeys(Builder& builder, Document& document) {
  std::erase_if(document.statements, [&](const Statement& statement) {
    if (statement.kind == StatementKind::kInclude ||
        statement.kind == StatementKind::kIncludeIfExists) {
      return false;
    }
    if (statement.key.empty() && statement.kind != StatementKind::kBroken) {
      builder.Warn(statement.begin, "An assignment has no key, so it was skipped",
                   "write KEY=value, or start the line with #");
    }
    return statement.key.empty() || (statement.kind == StatementKind::kBroken &&
                                     text::SkipKeyChars(statement.key, 0) < statement.key.size());
  });
}

}  // namespace

const DialectRules& RulesOf(Dialect dialect) {
  return kDialects[std::min(static_cast<std::size_t>(dialect), std::size(kDialects) - 1)];
}

void FailUndecodable(Builder& builder, std::size_t offset) {
  builder.Fail(offset, "Invalid UTF-8, or a byte that the file's encoding lacks",
               "save the file as UTF-8, or set the encoding option (--encoding windows-1252)");
}

text::Survey PrepareText(std::string& bytes, Encoding encoding, const DialectRules& rules) {
  if (rules.dialect != Dialect::kBinary) {
    encoding = text::DetectEncoding(bytes, encoding);
    bytes = text::Decode(std::move(bytes), encoding);
  }
  const text::Survey survey = text::SurveyText(bytes);
  if (!survey.plain) bytes = text::Normalize(bytes, rules.endings);
  return survey;
}

Document Parse(std::string_view text, const text::Survey& survey, const DialectRules& rules,
               const ParseOptions& options, base::Arena& arena) {
  Document document{base::Table<Statement>(&arena), base::Table<Node>(&arena)};
  document.statements.reserve(ExpectedStatements(survey));
  document.nodes.reserve(ExpectedNodes(survey));
  Builder builder(text, options, arena, document);
  rules.parse(builder);
  if (!survey.plain) RejectBadBytes(builder, rules, document);
  if (!survey.plain || rules.dialect != Dialect::kNative) {
    DropUnusableKeys(builder, document);
  }
  std::stable_sort(document.diagnostics.begin(), document.diagnostics.end(),
                   [](const Diagnostic& a, const Diagnostic& b) { return a.offset < b.offset; });
  return document;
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
