#include "cli/schema_flags.hpp"

#include <algorithm>

#include "api/instance.hpp"
#include "cli/output.hpp"
#include "host/path.hpp"
#include "store/log.hpp"

namespace dotenv::cli {

void SchemaFlags::Declare(CommandLine& line, bool with_file) {
  is_declared_ = with_file;
  if (with_file)
    line.Option("--schema", "FILE", file, "A .env.example: its keys, their types, and the secrets");
  line.Flag("--allow-empty", allow_empty_, "Its keys need only be present, unless @required");
}

tl::expected<void, LoadError> SchemaFlags::Read(const CommandLine& line, const LoadOptions& options,
                                                const Limits& limits) {
  if (file.empty()) {
    if (is_declared_ && line.WasGiven("--schema")) line.Warn("--schema is empty, so none is used");
    if (allow_empty_) line.Warn("--allow-empty has no effect without a .env.example as --schema");
    return {};
  }
  return Schema::Load(host::FromUtf8(file), options, limits).map([this](Schema schema) {
    schema.allow_empty = allow_empty_;
    read = std::move(schema);
  });
}

bool SchemaFlags::Admits(const Snapshot& snapshot, std::string_view key) const {
  if (!read) return true;
  const store::Store& store = detail::Access::Of(snapshot);
  std::vector<Error> found = Violations(snapshot, *read);
  std::erase_if(found, [&](const Error& each) {
    return !key.empty() && !text::Equals(each.key, key, store.ignore_case);
  });
  for (Error& each : found) {
    if (!each.fatal && store.fails_on_warning) each = store::AsFailure(std::move(each));
  }
  PrintDiagnostics(found);
  return std::none_of(found.begin(), found.end(), [](const Error& each) { return each.fatal; });
}

}  // namespace dotenv::cli
