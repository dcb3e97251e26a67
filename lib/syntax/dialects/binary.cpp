// Records of the form KEY=VALUE, each ended by NUL, as `env -0` writes them.

#include "syntax/dialects/common.hpp"

namespace dotenv::syntax {

void ParseBinary(Builder& builder) {
  constexpr std::string_view kHint = "write each record as KEY=VALUE and then a NUL byte";
  const std::string_view source = builder.Source();
  for (std::size_t pos = 0, end = 0; pos < source.size(); pos = end + 1) {
    end = text::FindOrEnd(source, '\0', pos);
    const std::string_view record = text::Slice(source, pos, end);
    const std::size_t equals = record.find('=');
    if (equals == text::kNpos || equals == 0) {
      builder.Fail(pos, equals == 0 ? "A record has no key" : "A record has no =", kHint);
      continue;
    }
    builder.Begin(record.substr(0, equals), pos, pos + equals + 1);
    if (end == source.size()) builder.Forgive(end, "The last record does not end with NUL", kHint);
    builder.Text(record.substr(equals + 1));
    builder.End(end);
  }
}

}  // namespace dotenv::syntax
