#include "dotenv/sync.hpp"

#include <algorithm>

#include "api/instance.hpp"
#include "base/failure.hpp"
#include "base/key_index.hpp"
#include "edit/edit_file.hpp"
#include "text/chars.hpp"

namespace dotenv {
namespace {

// The value that matters is the one that is yet to be filled in.
bool WillHoldSecret(const Schema::Field& field) {
  const secrecy::Ledger ledger;
  return field.sensitive || (!field.is_public && (ledger.HidesValue(field.key, "to-be-filled-in") ||
                                                  ledger.HidesValue(field.key, field.placeholder)));
}

}  // namespace

tl::expected<SyncResult, LoadError> AddMissingKeys(const std::filesystem::path& file,
                                                   const Schema& schema, const Snapshot& loaded,
                                                   const EditOptions& options) {
  const store::Store& store = detail::Access::Of(loaded);
  LoadError unread{store.diagnostics.errors};
  std::erase_if(unread.errors, [&](const Error& error) {
    return !error.fatal || (!error.key.empty() && error.kind != ErrorKind::kParse);
  });
  if (!unread.errors.empty()) return tl::make_unexpected(std::move(unread));

  if (store.diagnostics.has_unknown_keys) {
    return base::FailWith({.kind = ErrorKind::kSecurity,
                           .message = "Cannot tell which keys are missing: a file is encrypted "
                                      "whole, and its key is not here",
                           .hint = "give its age identity"});
  }

  SyncResult result;
  std::vector<const Schema::Field*> missing;
  edit::Creation creation{.allowed = true, .is_secret = options.secret};
  for (const Schema::Field& field : schema.fields) {
    if (field.passage.empty() || store.Winner(field.key) != nullptr) continue;
    if (store::Lookup(store, field.key).Exists()) {
      result.in_environment.push_back(field.key);
    } else {
      missing.push_back(&field);
      creation.is_secret = creation.is_secret || WillHoldSecret(field);
    }
  }
  if (missing.empty()) return result;

  const auto edited = edit::EditFile(file, options, creation, [&](const edit::Draft& draft) {
    // Another editor may have been quicker.
    const base::KeyIndex present = draft.Keys();
    std::string lines;
    for (const Schema::Field* field : missing) {
      if (present.Find(field->key) != base::kNoId) continue;
      lines += field->passage;
      result.added.push_back(field->key);
    }
    return draft.AppendLines(lines);
  });
  if (!edited) return tl::make_unexpected(edited.error());
  return result;
}

}  // namespace dotenv
