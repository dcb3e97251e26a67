#include "base/failure.hpp"
#include "dotenv/edit.hpp"
#include "edit/quoting.hpp"
#include "sources/standalone_file.hpp"

namespace dotenv {

tl::expected<std::string, LoadError> Serialize(const std::vector<Snapshot::Entry>& entries,
                                               Dialect dialect) {
  std::string file;
  LoadError failure;
  for (const auto& [key, value] : entries) {
    const auto spellings = edit::ExactSpellings(key, value, dialect, true);
    if (spellings.empty()) {
      failure.errors.push_back(edit::Inexpressible(key, dialect));
    } else {
      file.append(key).append("=").append(spellings.front()).append(edit::Terminator(dialect));
    }
  }
  if (!failure.errors.empty()) return tl::make_unexpected(std::move(failure));

  // Lines that are right alone can still change each other's meaning.
  const auto source = sources::ParseAlone("", file, dialect, Encoding::kAuto, {});
  const auto& statements = source->document.statements;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (i >= statements.size() ||
        !edit::Assigns(statements[i], entries[i].first, entries[i].second)) {
      return base::FailWith(edit::Inexpressible(entries[i].first, dialect));
    }
  }
  return file;
}

}  // namespace dotenv
