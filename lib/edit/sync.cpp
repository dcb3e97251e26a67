#include "dotenv/sync.hpp"

#include <algorithm>

#include "api/instance.hpp"
#include "base/failure.hpp"
#include "base/key_index.hpp"
#include "edit/edit_file.hpp"
#include "sources/standalone_file.hpp"
#include "store/key_names.hpp"
#include "text/chars.hpp"

namespace dotenv {
namespace {

// The value that matters is the one that is yet to be filled in.
bool WillHoldSecret(const Schema::Field& field) {
  const secrecy::Ledger ledger;
  return field.sensitive || (!field.is_public && (ledger.HidesValue(field.key, "to-be-filled-in") ||
                                                  ledger.HidesValue(field.key, field.placeholder)));
}

// They go where ciphertext sees them, unless they refer to a key that would then come after them.
edit::Draft::Bytes AddPassages(const edit::Draft& draft,
                               const std::vector<const Schema::Field*>& fields,
                               const EditOptions& options) {
  const auto& statements = draft.Source().document.statements;
  base::KeyIndex later(!options.case_sensitive_keys);
  for (std::size_t i = draft.IndexForNewKey(); i < statements.size(); ++i)
    later.Assign(statements[i].key, 0);
  const auto names_later_key = [&](const std::string& passage) {
    const auto alone =
        sources::ParseAlone("", passage, options.dialect, Encoding::kUtf8, options.limits);
    const auto& nodes = alone->document.nodes;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const auto name = syntax::NameLookedUp(nodes, i);
      if (name && later.Find(*name) != base::kNoId) return true;
    }
    return false;
  };
  std::string early;
  std::string late;
  for (const Schema::Field* field : fields) {
    const bool is_late = names_later_key(field->passage);
    (is_late ? late : early) += field->passage;
    if (is_late) later.Assign(field->key, 0);
  }
  return draft.AddLines(early)
      .and_then([&](const std::string& bytes) { return draft.Reopen(bytes); })
      .and_then([&](const edit::Draft& rest) { return rest.AppendLines(late); });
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

  if (!store.diagnostics.unopened_files.empty()) {
    return base::FailWith({.kind = ErrorKind::kSecurity,
                           .message = "Cannot tell which keys are missing: a file is encrypted "
                                      "whole, and its key is not here",
                           .hint = "give its age identity"});
  }

  SyncResult result;
  std::vector<const Schema::Field*> missing;
  edit::Creation creation{.allowed = true, .is_secret = options.secret};
  for (const Schema::Field& field : schema.fields) {
    // An example may list a key's `KEY_FILE` too, which would contradict its value.
    if (field.passage.empty() || store.Winner(field.key) != nullptr ||
        IsSpentName(store, field.key))
      continue;
    if (store::Lookup(store, field.key).Exists()) {
      result.in_environment.push_back(field.key);
    } else {
      missing.push_back(&field);
      creation.is_secret = creation.is_secret || WillHoldSecret(field);
    }
  }
  if (missing.empty()) return result;

  const auto edited = edit::EditFile(file, options, creation, [&](const edit::Draft& draft) {
    const base::KeyIndex present = draft.Keys();
    std::vector<const Schema::Field*> fields;
    for (const Schema::Field* field : missing) {
      // Another editor may have been quicker.
      if (present.Find(field->key) != base::kNoId) continue;
      fields.push_back(field);
      result.added.push_back(field->key);
    }
    return AddPassages(draft, fields, options);
  });
  if (!edited) return tl::make_unexpected(edited.error());
  return result;
}

}  // namespace dotenv
