#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/config_expression.hpp"

namespace dotenv::config {

struct Expression {
  enum class Kind { kLiteral, kVariable, kOutDir, kTmpDir, kHomeDir, kGroup };

  /// The variable that it has no value without, or null if it always has one.
  const std::string* LastResort() const {
    const Expression* last = this;
    while (last->kind == Kind::kGroup) last = &last->alternatives.back();
    return last->kind == Kind::kVariable ? &last->text : nullptr;
  }

  Kind kind = Kind::kLiteral;
  std::string text{};                      ///< the literal, or the variable's name
  std::vector<Expression> alternatives{};  ///< of a group; all but the last may be unset
  std::vector<std::string> suffix{};
};

inline constexpr std::string_view kHintForDeepGroups = "write the fallbacks in a row";

struct ExpressionContext {
  FieldType type = FieldType::kString;  ///< unless the expression has an annotation
  std::string_view project_dir{};
  const Target* target = nullptr;
  std::size_t max_nesting = 0;
};

struct ParsedExpression {
  Expression expression;
  FieldType type;
};

/// An error has only its kind, message and hint.
tl::expected<ParsedExpression, Error> ParseExpression(std::string_view text,
                                                      const ExpressionContext& context);

}  // namespace dotenv::config
