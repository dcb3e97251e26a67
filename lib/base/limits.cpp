#include "base/limits.hpp"

#include <algorithm>
#include <string>

namespace dotenv::base {

Limits Clamp(Limits limits) {
  constexpr std::size_t kDeepest = 1024;
  limits.max_file_size = std::min(limits.max_file_size, std::size_t{1} << 30);
  limits.max_include_depth = std::min(limits.max_include_depth, kDeepest);
  limits.max_nesting = std::min(limits.max_nesting, kDeepest);
  limits.max_errors = std::max<std::size_t>(limits.max_errors, 1);
  return limits;
}

Error LimitError(std::string_view subject, std::string_view amount, std::string_view limit_name,
                 std::string_view hint) {
  std::string message(subject);
  message.append(" the limit of ").append(amount).append(" (").append(limit_name).append(")");
  return {.kind = ErrorKind::kSecurity,
          .message = std::move(message),
          .hint = std::string(hint).append(", or raise the limit")};
}

Error NestingError(std::size_t max_nesting, std::string_view hint) {
  return LimitError("Nesting is deeper than", std::to_string(max_nesting), "max_nesting", hint);
}

Error StackError(std::string_view hint) {
  return {.kind = ErrorKind::kSecurity,
          .message = "Nesting is deeper than this thread's stack allows",
          .hint = std::string(hint).append(", or use a thread with a larger stack")};
}

}  // namespace dotenv::base
