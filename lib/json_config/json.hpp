#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/config_expression.hpp"
#include "text/position.hpp"

namespace dotenv::config {

/// A JSON value that keeps its members' order and its numbers' spelling.
struct Json {
  enum class Kind { kObject, kArray, kString, kOther };

  /// Null unless this is an object with that member.
  const Json* Member(std::string_view name) const;

  Kind kind = Kind::kOther;
  std::string key{};   ///< in its parent object
  std::string text{};  ///< a string's content; any other scalar as it was written
  std::vector<Json> children{};
  text::Position position{};  ///< of a string
};

/// Accepts comments, trailing commas and the encodings of a `.env` file.
tl::expected<Json, LoadError> ParseJson(const std::string& file, std::string bytes,
                                        const CompileOptions& options,
                                        std::vector<Error>& warnings);

}  // namespace dotenv::config
