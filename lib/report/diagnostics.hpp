#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "dotenv/report.hpp"
#include "text/json_writer.hpp"

// What the renderers share.
namespace dotenv::report {

/// "error", "warning" or "notice".
std::string_view SeverityOf(const Error& error);

/// Relative to `options.relative_to` if it lies below that. It is not escaped.
std::string DisplayPath(std::string_view path, const ReportOptions& options);

/// "file:3", escaped.
std::string DisplayLine(std::string_view path, int line, const ReportOptions& options);

/// Escaped. Quotes show where a value ends when its ends would be hard to see.
std::string DisplayValue(std::string_view value);

/// A key, its value and its origin, all escaped.
using KeyRow = std::array<std::string, 3>;
std::string KeyTable(std::vector<KeyRow> rows);

/// "3 more problems past the limit (max_errors)".
std::string Omitted(std::size_t count);

/// With no summary.
std::string DiagnosticsAsText(const std::vector<Error>& errors, const ReportOptions& options);
void WriteErrors(text::JsonWriter& json, const std::vector<Error>& errors);

}  // namespace dotenv::report
