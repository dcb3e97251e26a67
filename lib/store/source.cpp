#include "store/source.hpp"

#include <algorithm>

#include "dotenv/explanation.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::store {
namespace {

constexpr std::size_t kLongestPrefix = 200;

// The statement that holds the offset, or that ends before it on its line. A bare word does not
// count: it may as well be a stray line of a secret.
const syntax::Statement* StatementAt(const Source& source, std::size_t offset, int line) {
  const auto& statements = source.document.statements;
  const auto after = std::partition_point(
      statements.begin(), statements.end(),
      [offset](const syntax::Statement& each) { return each.begin <= offset; });
  if (after == statements.begin()) return nullptr;
  const syntax::Statement& statement = *(after - 1);
  if (statement.IsBareKey()) return nullptr;
  return source.PositionAt(statement.value_end).line >= line ? &statement : nullptr;
}

// The line up to its value, if that is known to hold nothing but the key.
std::string_view SafePrefix(const Source& source, const syntax::Statement& statement, int line) {
  const text::Position start = source.PositionAt(statement.begin);
  const auto indent = static_cast<std::size_t>(start.column - 1);
  if (start.line != line || source.PositionAt(statement.value_begin).line != line ||
      indent + statement.value_begin - statement.begin > kLongestPrefix) {
    return "";
  }
  const auto prefix = text::Slice(source.text, statement.begin - indent, statement.value_begin);
  return text::SkipWhile(prefix, 0, text::IsBlank) >= indent ? prefix : "";
}

}  // namespace

Error Source::Locate(Error error, std::size_t offset) const {
  const text::Position position = PositionAt(offset);
  error.file = path;
  error.line = position.line;
  error.column = position.column;
  if (const syntax::Statement* statement = StatementAt(*this, offset, position.line)) {
    if (error.key.empty()) error.key = text::Abbreviate(statement->key);
    error.excerpt = SafePrefix(*this, *statement, position.line);
  }
  error.excerpt += kMask;
  return error;
}

}  // namespace dotenv::store
