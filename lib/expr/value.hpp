#pragma once

#include <cstdint>
#include <string>
#include <tl/expected.hpp>
#include <utility>

namespace dotenv::expr {

/// Why an operation failed. It never quotes an operand, which may be secret.
struct Problem {
  std::string message;
  std::string hint;
};

template <typename T>
using Outcome = tl::expected<T, Problem>;

struct Number {
  bool is_integer = true;
  std::int64_t integer = 0;
  double real = 0;

  static Number Integer(std::int64_t value) { return {true, value, static_cast<double>(value)}; }
  static Number Real(double value) { return {false, 0, value}; }
};

/// An operand. Every kind carries its text, which for a substituted number is its own spelling.
class Value {
 public:
  enum class Kind : std::uint8_t { kString, kNumber, kBoolean };
  enum class Source : std::uint8_t { kComputed, kLiteral, kIdentifier };

  static Value String(std::string text, Source source = Source::kComputed) {
    return {Kind::kString, std::move(text), source};
  }
  static Value Boolean(bool value) { return {Kind::kBoolean, value ? "true" : "false"}; }
  static Value Of(Number number);
  /// A number if the text reads as one, a boolean if it is `true` or `false`, else a string.
  static Value Substituted(std::string text);

  Kind GetKind() const { return kind_; }
  Source GetSource() const { return source_; }
  const std::string& Text() const { return text_; }
  std::string TakeText() { return std::move(text_); }

  Outcome<Number> ToNumber() const;
  Outcome<bool> ToBoolean() const;

 private:
  Value(Kind kind, std::string text, Source source = Source::kComputed)
      : text_(std::move(text)), kind_(kind), source_(source) {}

  std::string text_;
  Number number_;
  bool has_number_ = false;  // computed, and so more exact than `text_`
  Kind kind_;
  Source source_;
};

tl::unexpected<Problem> Overflow();

}  // namespace dotenv::expr
