#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/error.hpp"
#include "text/position.hpp"

namespace dotenv::text {

/// A JSON value that keeps its members' order and its numbers' spelling.
struct Json {
  enum class Kind { kObject, kArray, kString, kOther };

  /// Null unless this is an object with that member.
  const Json* Member(std::string_view name) const;

  Kind kind = Kind::kOther;
  std::string key{};   ///< in its parent object
  std::string text{};  ///< a string's content; any other scalar as it was written
  std::vector<Json> children{};
  std::map<std::string, std::size_t, std::less<>> indexes{};  ///< of an object's children, by key
  Position position{};                                        ///< of a string
};

/// RFC 8259, with comments and trailing commas. Lines end with `\n`. The error has a position, and
/// quotes none of the text, which may be secret. With a high `max_nesting`, pass `is_stack_low`.
tl::expected<Json, Error> ReadJson(std::string_view source, std::size_t max_nesting,
                                   std::vector<Position>& repeated_keys,
                                   std::function<bool()> is_stack_low = {});

}  // namespace dotenv::text
