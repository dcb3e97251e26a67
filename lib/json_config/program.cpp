#include "json_config/program.hpp"

#include <cmath>

#include "text/chars.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace dotenv::config {

using namespace text;

void Findings::Add(Error error, const Json& at) {
  std::vector<Error>& list = error.fatal ? failure.errors : warnings;
  if (list.size() >= program_.limits.max_errors) {
    failure.omitted += error.fatal ? 1 : 0;
    return;
  }
  for (const auto& [parent, index] : path_) {
    error.key += '/';
    error.key +=
        parent->kind == Json::Kind::kArray
            ? std::to_string(index)
            : ReplaceAll(ReplaceAll(Abbreviate(parent->children[index].key), "~", "~0"), "/", "~1");
  }
  if (!error.key.empty()) error.message = error.key + ": " + error.message;
  if (!program_.file.empty()) {
    error.file = program_.file;
    error.line = at.position.line;
    error.column = at.position.column;
  }
  list.push_back(std::move(error));
}

std::optional<std::string> NumberJson(std::string_view text, bool whole_number) {
  text = Trim(text, IsSpace);
  if (const auto integer = ParseInteger<std::int64_t>(text)) return std::to_string(*integer);
  const auto real = ParseDouble(text);
  if (!real || (whole_number && std::trunc(*real) != *real)) return std::nullopt;
  return FormatExactDouble(*real);
}

Error NotANumber(std::string_view subject, bool whole_number) {
  return {.message = Concat({subject.empty() ? "The text" : subject, " is not a ",
                             whole_number ? "whole " : "", "number"}),
          .hint = "write it in decimal digits, with a point for a fraction"};
}

}  // namespace dotenv::config
