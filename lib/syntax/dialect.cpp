#include "syntax/dialect.hpp"

#include <algorithm>

#include "syntax/ciphertext.hpp"
#include "syntax/sops.hpp"
#include "text/chars.hpp"
#include "text/scan.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax {
namespace {

// Reports NUL and undecodable bytes, once a line, and breaks the statements that hold them.
void RejectBadBytes(Builder& builder, const DialectRules& rules, Document& document) {
  const std::string_view source = builder.Source();
  const bool nul_is_text = rules.terminator == '\0';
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
    reported_until = text::FindOrEnd(source, rules.terminator, pos);
    if (source[pos] == '\0') {
      builder.Fail(pos, "Unexpected NUL byte",
                   "remove it; if the file is UTF-16 or UTF-32, set the encoding option");
    } else {
      builder.FailUndecodable(pos);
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

void NoteCiphertext(Builder& builder, WhenEncrypted rule, Document& document) {
  if (rule == WhenEncrypted::kWarn) return WarnOfCiphertext(builder, document);
  if (rule == WhenEncrypted::kDecrypt) return SealCiphertext(builder.Source(), document);
  SealSopsValues(document);
}

}  // namespace

text::Survey PrepareText(std::string& bytes, Encoding encoding, const DialectRules& rules) {
  if (!rules.always_utf8) {
    encoding = text::DetectEncoding(bytes, encoding);
    bytes = text::Decode(std::move(bytes), encoding);
  }
  const text::Survey survey = text::SurveyText(bytes);
  if (!survey.plain && !rules.keeps_marks) bytes = text::Normalize(bytes, rules.endings);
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
  if (!survey.plain || !rules.checks_keys) {
    DropUnusableKeys(builder, document);
  }
  if (!options.no_decrypt) NoteCiphertext(builder, rules.when_encrypted, document);
  return document;
}

}  // namespace dotenv::syntax
