#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "expr/step.hpp"

namespace dotenv::expr {

/// The value that an expression stands in. It decodes escapes, reads what starts with `$` or a
/// quote, and takes the steps. A member that returns false has reported why.
class Context {
 public:
  /// The next character after decoding, or NUL at the end.
  virtual char Peek() = 0;
  virtual void Advance() = 0;

  /// These read one operand at the cursor.
  virtual bool ReadSubstitution() = 0;
  virtual bool ReadString() = 0;

  /// Returns a label for `JumpHere`.
  virtual std::size_t Emit(Step step, std::string_view text) = 0;
  virtual void JumpHere(std::size_t label) = 0;

  /// They guard the nesting limit.
  virtual bool Enter() = 0;
  virtual void Leave() = 0;

  /// `name`, if any, follows the message unless the value is secret. Returns false.
  virtual bool Fail(std::string_view message, std::string_view name, std::string_view hint) = 0;

 protected:
  ~Context() = default;
};

/// Reads from just after `$[` to just after its `]`.
bool Parse(Context& context);

}  // namespace dotenv::expr
