#pragma once

#include <cstdint>

namespace dotenv::expr {

/// One step of an expression in postfix order. It works on a stack of operands.
enum class Step : std::uint8_t {
  // These push one operand.
  kNumber,
  kTrue,
  kFalse,
  kNull,
  kIdentifier,

  // These replace the top operand.
  kNot,
  kNegate,
  kToBoolean,
  kToNumber,
  kEnv,
  kDirname,
  kBasename,
  kAbspath,
  kUpper,
  kLower,
  kTrim,
  kUrlEncode,

  // These replace the top two with one.
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kModulo,
  kEqual,
  kNotEqual,
  kLess,
  kLessOrEqual,
  kGreater,
  kGreaterOrEqual,
  kJoin,

  // These may jump. `kAnd` and `kOr` keep their operand when they do.
  kAnd,
  kOr,
  kJumpUnless,
  kJump,
};

constexpr bool IsBinary(Step step) { return step >= Step::kAdd && step <= Step::kJoin; }

}  // namespace dotenv::expr
