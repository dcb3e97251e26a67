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

/// All that sets a dialect apart.
struct DialectRules {
  Dialect dialect;
  std::string_view name;
  void (*parse)(Builder& builder);
  text::LineEndings endings;
  LookupOrder lookup = LookupOrder::kFileFirst;
  WhenExisting when_existing = WhenExisting::kSkip;
  bool decodes_comments = false;  ///< its tool refuses undecodable bytes in a comment too
};

const DialectRules& RulesOf(Dialect dialect);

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

}  // namespace dotenv::syntax
