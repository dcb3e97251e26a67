#pragma once

#include <cstddef>
#include <string_view>

// What a line looks like to its author, where the parser reads it as something else.
namespace dotenv::syntax::native {

/// Whether the line at `pos` starts with `KEY=`.
bool LooksLikeAssignment(std::string_view source, std::size_t pos);

/// Whether a later line of the text assigns a value. Base64 padding does not count.
bool SpansAssignment(std::string_view text);

/// Whether the key and the `:` that follows it at `colon` start a URL or a Windows path.
bool StartsAddress(std::string_view source, std::string_view key, std::size_t colon);

/// Whether a key goes on after the `:` at `colon`, up to a delimiter of its own.
bool KeyGoesOn(std::string_view source, std::size_t colon);

}  // namespace dotenv::syntax::native
