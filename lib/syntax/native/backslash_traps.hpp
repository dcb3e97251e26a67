#pragma once

#include <cstddef>
#include <string_view>

#include "syntax/builder.hpp"

namespace dotenv::syntax::native {

/// Which backslash escapes a value's form has.
enum class Escapes { kNone, kUnquoted, kDoubleQuoted };

/// Watches the backslashes of one value, and warns once if they probably do not do what was meant.
class BackslashTraps {
 public:
  BackslashTraps(Builder& builder, Escapes escapes, std::size_t value_begin)
      : builder_(builder), escapes_(escapes), value_begin_(value_begin) {}

  /// For each backslash of a form with escapes. `in_code` is within `$(…)` or `$[…]`.
  void NoteBackslash(std::size_t pos, bool in_code);
  /// For each `$` of a form without escapes.
  void NoteDollar(std::size_t pos);
  void Finish();

 private:
  bool HidesReference(std::size_t pos) const;
  void Warn(std::size_t pos, std::string_view effect, std::string_view hint);

  Builder& builder_;
  Escapes escapes_;
  std::size_t value_begin_;
  std::size_t first_doubled_ = text::kNpos;
  bool has_lone_ = false;
  bool in_windows_path_ = false;
  bool warned_ = false;
};

}  // namespace dotenv::syntax::native
