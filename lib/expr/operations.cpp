#include "expr/operations.hpp"

#include <cmath>
#include <compare>
#include <limits>

#include "host/directory.hpp"
#include "host/path.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"
#include "text/number.hpp"
#include "text/unicode.hpp"

namespace dotenv::expr {
namespace {

using host::kNativePaths;
using Kind = Value::Kind;

constexpr std::int64_t kMin = std::numeric_limits<std::int64_t>::min();
constexpr std::int64_t kMax = std::numeric_limits<std::int64_t>::max();

bool ProductOverflows(std::int64_t a, std::int64_t b) {
  if (a == 0 || b == 0) return false;
  if ((a > 0) == (b > 0)) return a > 0 ? a > kMax / b : a < kMax / b;
  return a > 0 ? b < kMin / a : a < kMin / b;
}

Outcome<Number> RealArithmetic(Step step, double a, double b) {
  double result = 0;
  switch (step) {
    case Step::kAdd:
      result = a + b;
      break;
    case Step::kSubtract:
      result = a - b;
      break;
    case Step::kMultiply:
      result = a * b;
      break;
    case Step::kDivide:
      result = a / b;
      break;
    default:
      result = std::fmod(a, b);
  }
  if (!std::isfinite(result)) return Overflow();
  return Number::Real(result);
}

Outcome<Number> IntegerArithmetic(Step step, std::int64_t a, std::int64_t b) {
  switch (step) {
    case Step::kAdd:
      if (b > 0 ? a > kMax - b : a < kMin - b) return Overflow();
      return Number::Integer(a + b);
    case Step::kSubtract:
      if (b < 0 ? a > kMax + b : a < kMin + b) return Overflow();
      return Number::Integer(a - b);
    case Step::kMultiply:
      if (ProductOverflows(a, b)) return Overflow();
      return Number::Integer(a * b);
    case Step::kDivide:
      if (a == kMin && b == -1) return Overflow();
      if (a % b == 0) return Number::Integer(a / b);
      return RealArithmetic(step, static_cast<double>(a), static_cast<double>(b));
    default:
      return Number::Integer(b == -1 ? 0 : a % b);
  }
}

Outcome<Value> Arithmetic(Step step, Number a, Number b) {
  if (b.real == 0 && (step == Step::kDivide || step == Step::kModulo)) {
    return tl::make_unexpected(
        Problem{step == Step::kDivide ? "Division by zero" : "Modulo by zero",
                "guard the divisor, as in ${N} == 0 ? 0 : 10 / ${N}"});
  }
  return (a.is_integer && b.is_integer ? IntegerArithmetic(step, a.integer, b.integer)
                                       : RealArithmetic(step, a.real, b.real))
      .map(Value::Of);
}

// Numbers compare as they print, so that 0.1 + 0.2 == 0.3.
std::partial_ordering Compare(Number a, Number b) {
  if (a.is_integer && b.is_integer) return a.integer <=> b.integer;
  if (text::FormatDouble(a.real) == text::FormatDouble(b.real)) {
    return std::partial_ordering::equivalent;
  }
  return a.real <=> b.real;
}

bool AreEqual(const Value& left, const Value& right) {
  if (left.GetKind() == Kind::kNumber && right.GetKind() == Kind::kNumber) {
    const auto a = left.ToNumber();
    const auto b = right.ToNumber();
    if (a && b) return std::is_eq(Compare(*a, *b));
  }
  return left.Text() == right.Text();
}

Outcome<Value> AbsolutePath(const std::string& path) {
  auto absolute = host::Absolute(path, host::kValuePaths);
  if (!absolute) {
    return tl::make_unexpected(Problem{"Cannot make a path absolute: " + absolute.error().reason,
                                       "start the path with CUR_DIR"});
  }
  if (!path.empty() && kNativePaths.IsSeparator(path.back()) &&
      absolute->back() != kNativePaths.Separator()) {
    *absolute += kNativePaths.Separator();
  }
  return Value::String(std::move(*absolute));
}

Value JoinPaths(std::string left, const std::string& right) {
  if (left.empty() || kNativePaths.RootSize(right) > 0) return Value::String(right);
  if (!right.empty()) left.append(1, kNativePaths.Separator()).append(right);
  return Value::String(std::move(left));
}

}  // namespace

Outcome<Value> Apply(Step step, Value operand) {
  const std::string& text = operand.Text();
  switch (step) {
    case Step::kNot:
      return operand.ToBoolean().map([](bool value) { return Value::Boolean(!value); });
    case Step::kToBoolean:
      return operand.ToBoolean().map(Value::Boolean);
    case Step::kNegate:
      return Apply(Step::kSubtract, Value::Of(Number::Integer(0)), operand);
    case Step::kToNumber:
      return operand.ToNumber().map(Value::Of);
    case Step::kDirname:
      return Value::String(std::string(kNativePaths.Parent(text)));
    case Step::kBasename:
      return Value::String(std::string(kNativePaths.FileName(text)));
    case Step::kAbspath:
      return AbsolutePath(text);
    case Step::kUpper:
      return Value::String(text::UpperCase(text));
    case Step::kLower:
      return Value::String(text::LowerCase(text));
    case Step::kTrim:
      return Value::String(std::string(text::Trim(text, text::IsSpace)));
    case Step::kUrlEncode:
      return Value::String(text::PercentEncode(text, text::IsUnreservedInUrl));
    default:
      return operand;
  }
}

Outcome<Value> Apply(Step step, Value left, const Value& right) {
  if (step == Step::kJoin) return JoinPaths(left.TakeText(), right.Text());
  if (step == Step::kEqual) return Value::Boolean(AreEqual(left, right));
  if (step == Step::kNotEqual) return Value::Boolean(!AreEqual(left, right));
  if (step == Step::kAdd && (left.GetKind() == Kind::kString || right.GetKind() == Kind::kString)) {
    return Value::String(left.TakeText() + right.Text());
  }

  const auto a = left.ToNumber();
  const auto b = right.ToNumber();
  if (!a || !b) return tl::make_unexpected(a ? b.error() : a.error());
  switch (step) {
    case Step::kLess:
      return Value::Boolean(std::is_lt(Compare(*a, *b)));
    case Step::kLessOrEqual:
      return Value::Boolean(std::is_lteq(Compare(*a, *b)));
    case Step::kGreater:
      return Value::Boolean(std::is_gt(Compare(*a, *b)));
    case Step::kGreaterOrEqual:
      return Value::Boolean(std::is_gteq(Compare(*a, *b)));
    default:
      return Arithmetic(step, *a, *b);
  }
}

bool JoinsNumbersAsText(const Value& left, const Value& right) {
  const auto is_numeric_name = [](const Value& value) {
    return value.GetSource() == Value::Source::kIdentifier &&
           text::ShapeOf(value.Text()) != text::NumberShape::kNone;
  };
  if (is_numeric_name(left)) return right.GetKind() == Kind::kNumber || is_numeric_name(right);
  return left.GetKind() == Kind::kNumber && is_numeric_name(right);
}

}  // namespace dotenv::expr
