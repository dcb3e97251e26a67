#pragma once

#include <string>

#include "expr/step.hpp"
#include "expr/value.hpp"

namespace dotenv::expr {

/// For the steps that replace the top operand, but for `kEnv`, which needs the evaluator.
Outcome<Value> Apply(Step step, Value operand);
Outcome<Value> Apply(Step step, Value left, const Value& right);

/// Whether `left + right` joins as text what its author probably meant to add.
bool JoinsNumbersAsText(const Value& left, const Value& right);

}  // namespace dotenv::expr
