#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "syntax/tree.hpp"

// Writes a value with references in the native syntax, or as text that dotenvx expands. Like
// quoting.hpp, it tries each spelling on the parser.
namespace dotenv::edit {

/// A value's nodes, with jumps that count from its first. A literal value has one at most.
using Parts = std::vector<syntax::Node>;

Parts PartsOf(const syntax::Document& document, const syntax::Statement& statement);
Parts PartsOf(std::string_view literal);
/// Nothing if there is more than text.
std::optional<std::string_view> LiteralOf(const Parts& parts);

/// The same value, but one that would start like ciphertext starts with `${_:+}`, which is empty.
Parts UnlikeCiphertext(Parts parts);

/// All that follows `KEY=`.
std::optional<std::string> NativeSpelling(std::string_view key, const Parts& parts);
/// `source` has the nodes' offsets, or is empty. A name that has no braces there gets none.
std::optional<std::string> TextToEncrypt(const Parts& parts, std::string_view source);

}  // namespace dotenv::edit
