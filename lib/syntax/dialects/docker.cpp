// `docker run --env-file`: all after the first = is the value, quotes and trailing spaces too.

#include "syntax/dialects/common.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax {
namespace {

using namespace text;

// The buffer of Docker's line reader, which must hold the line's ending as well.
constexpr std::size_t kLineBuffer = std::size_t{64} << 10;

void ReadDockerLine(Builder& builder, std::string_view line) {
  if (line.size() >= kLineBuffer) {
    builder.Fail(OffsetOf(line, builder.Source()), "Docker refuses a line of 64 KiB or more",
                 "mount the value as a file instead");
    return;
  }
  if (line.ends_with('\r')) line.remove_suffix(1);
  line.remove_prefix(SkipCharacters(line, 0, IsUnicodeSpace));
  if (line.empty() || line.front() == '#') return;

  const std::size_t begin = OffsetOf(line, builder.Source());
  const std::size_t equals = line.find('=');
  const std::string_view key = line.substr(0, equals);
  if (key.empty()) {
    builder.Fail(begin, "A line has no key", kAssignmentHint);
  } else if (key.find_first_of(" \t") != kNpos) {
    builder.Fail(begin, "A key holds white space",
                 "Docker takes no export, and no space before the =");
  } else if (equals == kNpos) {
    builder.Add(StatementKind::kImport, key, "", begin, begin + key.size(), begin + key.size());
  } else {
    AddLiteral(builder, key, line.substr(equals + 1), begin, line.substr(equals + 1));
  }
}

}  // namespace

void ParseDocker(Builder& builder) {
  ForEachPiece(builder.Source(), '\n',
               [&](std::string_view line) { ReadDockerLine(builder, line); });
}

}  // namespace dotenv::syntax
