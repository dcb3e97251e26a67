#pragma once

#include <string>
#include <string_view>

#include "dotenv/options.hpp"
#include "syntax/builder.hpp"
#include "text/encoding.hpp"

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

/// Turns a file's bytes into `text` and parses that. The document points into `text` and `arena`.
Document Parse(std::string bytes, Encoding encoding, const DialectRules& rules,
               const ParseOptions& options, std::string& text, text::Arena& arena);

}  // namespace dotenv::syntax
