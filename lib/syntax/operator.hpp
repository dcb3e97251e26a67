#pragma once

#include <cstddef>
#include <string_view>

#include "syntax/tree.hpp"
#include "text/chars.hpp"

namespace dotenv::syntax {

struct OperatorToken {
  Operator op = Operator::kNone;
  bool colon = false;
  std::size_t end = 0;
};

/// One of the shell's eight operators at `pos`, or `Operator::kNone`.
constexpr OperatorToken ReadOperator(std::string_view source, std::size_t pos) {
  const bool colon = text::At(source, pos) == ':';
  const std::size_t sign = pos + (colon ? 1 : 0);
  switch (text::At(source, sign)) {
    case '-':
      return {Operator::kDefault, colon, sign + 1};
    case '+':
      return {Operator::kAlternate, colon, sign + 1};
    case '?':
      return {Operator::kRequire, colon, sign + 1};
    case '=':
      return {Operator::kAssign, colon, sign + 1};
    default:
      return {Operator::kNone, false, pos};
  }
}

}  // namespace dotenv::syntax
