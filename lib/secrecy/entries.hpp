#pragma once

#include <functional>
#include <span>
#include <string_view>

// A file as its author meant it. A parser may see it otherwise, and take a piece of a value for a
// key: its dialect may lack heredocs, or the author may have pasted lines with no quotes.
namespace dotenv::secrecy {

/// One value, with every line that belongs to it by any dialect's rules or by its looks.
struct Entry {
  std::string_view key;    ///< empty for a comment or stray text
  std::string_view value;  ///< a view of the file's text
};

/// In file order, in linear time.
void ForEachEntry(std::string_view text, const std::function<void(const Entry&)>& visit);

/// Whether any of the keys ends inside an entry's value. They are views of the text, in its order.
/// It passes over most of the other lines.
bool HasKeyInValue(std::string_view text, std::span<const std::string_view> keys);

/// The key that the line starts by assigning to, or an empty view.
std::string_view AssignedKey(std::string_view line);

/// Whether a line of the text ends with enough base64 to have been wrapped there.
bool HasWrappedBase64(std::string_view text);

}  // namespace dotenv::secrecy
