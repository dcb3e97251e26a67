#pragma once

#include <cstddef>
#include <string_view>

#include "expr/parser.hpp"
#include "syntax/builder.hpp"
#include "syntax/native/backslash_traps.hpp"

namespace dotenv::syntax::native {

/// Reads the escapes and `$` constructs of one value.
class Interpolation final : private expr::Context {
 public:
  /// Nothing is read past `limit`. With escapes, a construct also ends on the line where it starts.
  Interpolation(Builder& builder, Escapes escapes, std::size_t value_begin, std::size_t limit)
      : builder_(builder),
        source_(builder.Source().substr(0, limit)),
        escapes_(escapes),
        value_begin_(value_begin),
        backslashes_(builder, escapes, value_begin) {}

  /// These take the offset of a backslash or `$`, and return the offset after what they read.
  std::size_t ReadEscape(std::size_t pos);
  /// `npos` after an error.
  std::size_t ReadDollar(std::size_t pos);

  /// Reads up to the limit, and finishes. It is for values without escapes.
  void ReadAll(std::size_t pos);
  /// Gives the warnings that depend on the whole value, which ends before `end`.
  void Finish(std::size_t end);

 private:
  struct Decoded {
    char c;
    std::size_t size;
  };

  bool AtEnd() const;
  Decoded Decode() const;
  char Take();

  bool ReadConstruct();
  bool ReadBraced(std::size_t start);
  bool ReadWord(std::size_t start, bool expand);
  bool ReadExpression(std::size_t start);
  bool ReadCommand(std::size_t start);
  bool StartsConstruct() const;
  bool FailMissingBrace(std::size_t start);

  char Peek() override;
  void Advance() override { Take(); }
  bool ReadSubstitution() override;
  bool ReadString() override;
  std::size_t Emit(expr::Step step, std::string_view text) override;
  void JumpHere(std::size_t label) override { builder_.JumpHere(label); }
  bool Enter() override { return builder_.Enter(expression_start_); }
  void Leave() override { builder_.Leave(); }
  bool Fail(std::string_view message, std::string_view name, std::string_view hint) override;

  Builder& builder_;
  std::string_view source_;
  Escapes escapes_;
  std::size_t value_begin_;
  BackslashTraps backslashes_;
  std::size_t pos_ = 0;
  std::size_t expression_start_ = std::string_view::npos;
  /// The first `$[…]` that names no key and encodes nothing: it may have arisen by chance.
  std::string_view constant_expression_{};
  bool expression_is_deliberate_ = false;
  bool in_command_ = false;
  bool warned_of_dollars_ = false;
};

}  // namespace dotenv::syntax::native
