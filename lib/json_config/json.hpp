#pragma once

#include <string>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/config_expression.hpp"
#include "text/json_reader.hpp"

namespace dotenv::config {

using text::Json;

/// Accepts comments, trailing commas and the encodings of a `.env` file.
tl::expected<Json, LoadError> ParseJson(const std::string& file, std::string bytes,
                                        const CompileOptions& options,
                                        std::vector<Error>& warnings);

}  // namespace dotenv::config
