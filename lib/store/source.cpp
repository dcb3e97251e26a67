#include "store/source.hpp"

#include <algorithm>

#include "dotenv/explanation.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::store {
namespace {

constexpr std::size_t kLongestPrefix = 200;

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

const syntax::Statement* Source::StatementAt(std::size_t offset) const {
  const auto& statements = document.statements;
  const auto after = std::partition_point(
      statements.begin(), statements.end(),
      [offset](const syntax::Statement& each) { return each.begin <= offset; });
  if (after == statements.begin()) return nullptr;
  const syntax::Statement& statement = *(after - 1);
  if (statement.IsBareKey()) return nullptr;
  return PositionAt(statement.value_end).line >= PositionAt(offset).line ? &statement : nullptr;
}

Error Source::Locate(Error error, std::size_t offset) const {
  const text::Position position = PositionAt(offset);
  error.file = ShownPath();
  error.line = position.line;
  error.column = position.column;
  if (const syntax::Statement* statement = StatementAt(offset)) {
    if (error.key.empty()) error.key = text::Abbreviate(statement->key);
    if (HasLines()) error.excerpt = SafePrefix(*this, *statement, position.line);
  }
  if (HasLines()) error.excerpt += kMask;
  return error;
}

}  // namespace dotenv::store
