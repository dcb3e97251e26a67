// The evaluator's part that runs the steps of `$[…]`.

#include "eval/evaluator.hpp"
#include "expr/operations.hpp"

namespace dotenv::eval {

using expr::Step;
using expr::Value;

Evaluator::Flow Evaluator::ExecuteStep(const Node& node) {
  switch (node.step) {
    case Step::kNumber:
      return PushResult(Value::String(std::string(node.text)).ToNumber().map(Value::Of), node);
    case Step::kTrue:
    case Step::kFalse:
      return PushResult(Value::Boolean(node.step == Step::kTrue), node);
    case Step::kNull:
      return PushResult(Value::String(""), node);
    case Step::kIdentifier:
      return PushName(node.text, true, node);
    case Step::kEnv:
      return ExecuteEnv(node);
    case Step::kAnd:
    case Step::kOr:
    case Step::kJumpUnless:
    case Step::kJump:
      return ExecuteJump(node);
    default:
      if (expr::IsBinary(node.step)) return ExecuteBinary(node);
      // A function copies its argument, which counts against the total as any other copy does.
      if (!Spend(operands_.back().Text().size())) return FailTooLarge(0, node);
      return PushResult(expr::Apply(node.step, PopOperand()), node);
  }
}

Evaluator::Flow Evaluator::PushName(std::string_view name, bool is_literal, const Node& node) {
  std::optional<std::string_view> value;
  const Flow flow = Look(name, node, value);
  if (flow == Flow::kWait) return flow;
  uses_.back().computed_name = !is_literal;
  if (flow == Flow::kFail) return flow;
  if (!value) ReportUndefined(is_literal ? name : "", node, true);
  if (!Spend(value.value_or("").size())) return FailTooLarge(0, node);
  return PushResult(Value::String(std::string(value.value_or("")), Value::Source::kIdentifier),
                    node);
}

// The argument stays on the stack until the lookup no longer has to wait.
Evaluator::Flow Evaluator::ExecuteEnv(const Node& node) {
  const Value& argument = operands_.back();
  const Flow flow = PushName(load_.memory->arena.Copy(argument.Text()),
                             argument.GetSource() == Value::Source::kLiteral, node);
  if (flow == Flow::kNext) operands_.erase(operands_.end() - 2);
  return flow;
}

Evaluator::Flow Evaluator::ExecuteJump(const Node& node) {
  bool jumps = true;
  if (node.step != Step::kJump) {
    const auto condition = PopOperand().ToBoolean();
    if (!condition) return PushResult(tl::make_unexpected(condition.error()), node);
    jumps = *condition == (node.step == Step::kOr);
    if (jumps && node.step != Step::kJumpUnless) operands_.push_back(Value::Boolean(*condition));
  }
  if (jumps) frames_.back().next = node.jump;
  return Flow::kNext;
}

Evaluator::Flow Evaluator::ExecuteBinary(const Node& node) {
  const Value right = PopOperand();
  Value left = PopOperand();
  if (node.step == Step::kAdd && expr::JoinsNumbersAsText(left, right)) {
    Warn(node, "A name is text, so + in ", " joins the digits instead of adding",
         "write ${NAME} or number(NAME) to add, or '' + NAME to join");
  }
  return PushResult(expr::Apply(node.step, std::move(left), right), node);
}

Evaluator::Flow Evaluator::PushResult(expr::Outcome<Value> result, const Node& node) {
  if (!result) {
    return Fail(node, {.message = std::move(result.error().message),
                       .hint = std::move(result.error().hint)});
  }
  const std::size_t size = result->Text().size();
  if (size > load_.limits.max_value_size) return FailTooLarge(size, node);
  operands_.push_back(std::move(*result));
  return Flow::kNext;
}

Value Evaluator::PopOperand() {
  Value top = std::move(operands_.back());
  operands_.pop_back();
  return top;
}

}  // namespace dotenv::eval
