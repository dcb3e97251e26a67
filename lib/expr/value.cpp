#include "expr/value.hpp"

#include "text/chars.hpp"
#include "text/number.hpp"

namespace dotenv::expr {

tl::unexpected<Problem> Overflow() {
  return tl::make_unexpected(Problem{"Number overflow in expression",
                                     "integers have 64 bits; put a longer one in quotes as text"});
}

Value Value::Of(Number number) {
  Value value(Kind::kNumber,
              number.is_integer ? std::to_string(number.integer) : text::FormatDouble(number.real));
  value.number_ = number;
  value.has_number_ = true;
  return value;
}

Value Value::Substituted(std::string text) {
  if (text == "true" || text == "false") return Boolean(text == "true");
  const bool is_number =
      text::ShapeOf(text) == text::NumberShape::kInteger || text::ParseDouble(text).has_value();
  return {is_number ? Kind::kNumber : Kind::kString, std::move(text)};
}

Outcome<Number> Value::ToNumber() const {
  if (has_number_) return number_;
  if (kind_ == Kind::kBoolean) return Number::Integer(text_ == "true" ? 1 : 0);
  const std::string_view digits = text::Trim(text_, text::IsSpace);
  const text::NumberShape shape = text::ShapeOf(digits);
  if (shape == text::NumberShape::kNone) {
    return tl::make_unexpected(
        Problem{digits.empty() ? "Cannot convert empty text to a number in expression"
                               : "Cannot convert text to a number in expression",
                "check the operands; a name that may be unset needs a fallback: ${NAME:-0}"});
  }
  if (shape == text::NumberShape::kInteger) {
    if (const auto integer = text::ParseInteger<std::int64_t>(digits)) {
      return Number::Integer(*integer);
    }
  } else if (const auto real = text::ParseDouble(digits)) {
    return Number::Real(*real);
  }
  return Overflow();
}

Outcome<bool> Value::ToBoolean() const {
  if (kind_ == Kind::kNumber) {
    const auto number = ToNumber();
    return !number || number->real != 0;
  }
  if (text_ == "1" || text::EqualsIgnoringCase(text_, "true")) return true;
  if (text_.empty() || text_ == "0" || text::EqualsIgnoringCase(text_, "false")) return false;
  return tl::make_unexpected(Problem{"Cannot convert text to a boolean in expression",
                                     "only true, false, 1, 0 and empty text are booleans; "
                                     "compare anything else with =="});
}

}  // namespace dotenv::expr
