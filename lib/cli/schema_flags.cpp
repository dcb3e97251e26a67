#include "cli/schema_flags.hpp"

#include <algorithm>

#include "api/instance.hpp"
#include "cli/output.hpp"
#include "host/path.hpp"
#include "store/key_names.hpp"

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
    if (allow_empty_ && !line.WasGiven("--all"))
      line.Warn("--allow-empty has no effect without a .env.example as --schema");
    return {};
  }
  return Load(host::FromUtf8(file), options, limits).map([this](Schema schema) {
    read = std::move(schema);
  });
}

tl::expected<Schema, LoadError> SchemaFlags::Load(const std::filesystem::path& example,
                                                  const LoadOptions& options,
                                                  const Limits& limits) const {
  auto schema = Schema::Load(example, options, limits);
  if (schema) schema->allow_empty = allow_empty_;
  return schema;
}

bool SchemaFlags::Admits(const Snapshot& snapshot, std::string_view key) const {
  if (!read) return true;
  const store::Store& store = detail::Access::Of(snapshot);
  std::vector<Error> found = Violations(snapshot, *read);
  const std::vector<std::string_view> names = AllNamesOf(store, key);
  std::erase_if(found, [&](const Error& each) {
    const auto is_its = [&](std::string_view name) {
      return text::Equals(each.key, name, store.ignore_case);
    };
    return !key.empty() && std::none_of(names.begin(), names.end(), is_its);
  });
  return ReportFindings(std::move(found), snapshot);
}

}  // namespace dotenv::cli
