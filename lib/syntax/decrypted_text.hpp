#pragma once

#include <string_view>

#include "syntax/builder.hpp"

namespace dotenv::syntax {

/// What dotenvx expands in a decrypted value: `$NAME`, `${NAME}` with `:-`, `-`, `:+` or `+`, and
/// `\$`. A command stays text. The document has one statement, and points into `text` and `arena`.
Document ParseDecrypted(std::string_view key, std::string_view text, const ParseOptions& options,
                        base::Arena& arena);

}  // namespace dotenv::syntax
