#pragma once

#include <string>
#include <string_view>

#include "dotenv/options.hpp"
#include "syntax/builder.hpp"
#include "text/encoding.hpp"
#include "text/scan.hpp"

namespace dotenv::syntax {

enum class LookupOrder { kFileFirst, kEnvironmentFirst, kFileOnly };

/// What a key's definition comes to when `do_not_override_existing` finds it in the environment.
enum class WhenExisting {
  kSkip,
  kStoreExisting,  ///< the environment's value is stored
  kStillVisible,   ///< it is not stored, but references see the file's value
};

enum class CommandOutput {
  kTrimmed,  ///< without the white space around it, and empty if the command failed
  kChomped,  ///< without one final line ending, whatever the status
};

enum class WhenEncrypted { kWarn, kDecrypt, kDecryptSops };

/// It reads `builder.Source()`, whose line endings are already as its dialect wants them, in time
/// linear in its size.
using Parser = void(Builder& builder);

/// All that sets a dialect apart. No code outside the table in dialect_table.cpp tests for one.
struct DialectRules {
  Dialect dialect = Dialect::kNative;
  std::string_view name{};
  Parser* parse = nullptr;

  // Reading
  text::LineEndings endings = text::LineEndings::kKeep;
  char terminator = '\n';         ///< of a statement
  bool always_utf8 = false;       ///< the encoding is neither chosen nor detected
  bool keeps_marks = false;       ///< its parser gets the text with any byte-order marks
  bool decodes_comments = false;  ///< its tool refuses undecodable bytes in a comment too
  bool checks_keys = false;       ///< its parser gives no empty or odd key
  bool has_includes = false;
  WhenEncrypted when_encrypted = WhenEncrypted::kWarn;
  std::string_view mode_variable{};  ///< its value in the environment is `ParseOptions::mode`

  // Evaluating
  LookupOrder lookup = LookupOrder::kFileFirst;
  WhenExisting when_existing = WhenExisting::kSkip;
  bool merges_first = false;  ///< references can see later lines, and losers are not evaluated
  bool has_built_ins = false;
  bool ignores_empty_variables = false;  ///< those of the environment count as unset
  CommandOutput command_output = CommandOutput::kTrimmed;

  bool HasLines() const { return terminator == '\n'; }
};

const DialectRules& RulesOf(Dialect dialect);
/// What to read these bytes by: to a dialect that decrypts, a SOPS file has a syntax of its own.
const DialectRules& RulesForFile(const DialectRules& rules, std::string_view bytes);

/// Turns a file's bytes, in place, into the text that the dialect's parser reads.
text::Survey PrepareText(std::string& bytes, Encoding encoding, const DialectRules& rules);

/// What most files with this survey need at most. They are guesses, for reserving memory.
inline std::size_t ExpectedStatements(const text::Survey& survey) {
  return std::min(survey.equals_signs, survey.newlines + 1);
}
inline std::size_t ExpectedReferences(const text::Survey& survey) {
  return std::min(survey.dollars, 4 * ExpectedStatements(survey));
}
inline std::size_t ExpectedNodes(const text::Survey& survey) {
  return 3 * ExpectedReferences(survey);
}

/// The document points into `text` and `arena`.
Document Parse(std::string_view text, const text::Survey& survey, const DialectRules& rules,
               const ParseOptions& options, base::Arena& arena);

/// The whole source as one native value without escapes, under an empty key.
void ParseTemplate(Builder& builder);

}  // namespace dotenv::syntax
