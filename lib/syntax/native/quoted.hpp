#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "base/key_index.hpp"
#include "syntax/builder.hpp"

namespace dotenv::syntax::native {

/// Reads the values that have an opening and a closing mark. Each member takes the offset of the
/// opening one, ends the open assignment, and returns the end of the last line that it used.
class QuotedReader {
 public:
  explicit QuotedReader(Builder& builder) : builder_(builder), source_(builder.Source()) {}

  std::size_t ReadQuoted(std::size_t open);
  std::size_t ReadHeredoc(std::size_t open);

 private:
  std::size_t ReadSingle(std::size_t open);
  std::size_t ReadDouble(std::size_t open);
  std::size_t ReadTriple(std::size_t open);
  void ReadBody(std::size_t begin, std::size_t end, bool expand);
  std::size_t Close(std::size_t open, std::size_t end);
  std::size_t Abandon(std::size_t open, std::string_view message, std::string_view hint);
  std::size_t FindLine(std::string_view line, std::size_t from);

  Builder& builder_;
  std::string_view source_;
  std::optional<base::KeyIndex> last_offset_of_line_;
};

/// Whether only blanks and a comment stand between `pos` and the end of its line.
bool OnlyCommentFollows(std::string_view source, std::size_t pos);

}  // namespace dotenv::syntax::native
