#include "json_config/json.hpp"

#include <utility>

#include "base/failure.hpp"
#include "base/limits.hpp"
#include "host/stack.hpp"
#include "sources/file_reader.hpp"
#include "text/encoding.hpp"

namespace dotenv::config {

tl::expected<Json, LoadError> ParseJson(const std::string& file, std::string bytes,
                                        const CompileOptions& options,
                                        std::vector<Error>& warnings) {
  const Limits limits = base::Clamp(options.limits);
  if (bytes.size() > limits.max_file_size) {
    return base::FailWith(sources::DescribeReadFailure(file, {host::Fault::kTooLarge}, limits));
  }
  const std::string source = text::DecodeLines(std::move(bytes), options.encoding);

  std::vector<text::Position> repeated_keys;
  auto root = text::ReadJson(source, limits.max_nesting, repeated_keys,
                             [stack = host::StackGuard()] { return stack.IsLow(); });
  if (!root) {
    root.error().file = file;
    return base::FailWith(std::move(root.error()));
  }
  for (const text::Position position : repeated_keys) {
    if (warnings.size() >= limits.max_errors) break;
    warnings.push_back({.file = file,
                        .line = position.line,
                        .column = position.column,
                        .kind = ErrorKind::kWarning,
                        .message = "This key is repeated, so its earlier value is lost",
                        .hint = "delete one of the two",
                        .fatal = false});
  }
  return std::move(*root);
}

}  // namespace dotenv::config
