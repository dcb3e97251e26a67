#include "edit/selection.hpp"

#include <algorithm>

#include "host/directory.hpp"
#include "secrecy/key_pairs.hpp"
#include "text/utf8.hpp"

namespace dotenv::edit {

Selection::Selection(const Draft& draft, const std::vector<std::string>& keys,
                     const EditOptions& options, CipherEdit& result)
    : draft_(draft),
      keys_(keys),
      options_(options),
      result_(result),
      wanted_(!options.case_sensitive_keys) {
  for (const std::string& key : keys) wanted_.Assign(key, 0);
}

std::optional<LoadError> Selection::Refusal() const {
  const std::string& path = draft_.Source().path;
  if (options_.dialect != Dialect::kNative) {
    return draft_
        .Refuse("the file", "only the native dialect has encrypted values", "leave the dialect out")
        .value();
  }
  const auto is_it = [&](const std::filesystem::path& key_file) {
    const std::string other = host::ToUtf8(key_file);
    return path == host::Absolute(other) || host::IsSameFile(path, other);
  };
  if (is_it(host::FromUtf8(secrecy::KeyFileBeside(path))) ||
      std::any_of(options_.private_key_files.begin(), options_.private_key_files.end(), is_it)) {
    return draft_.Refuse("the file", "it holds the private keys", "name the file that they are for")
        .value();
  }
  const base::KeyIndex present = draft_.Keys();
  for (const std::string& key : keys_) {
    if (!key.empty() && present.Find(key) != base::kNoId) continue;
    // In `encrypt KEY value`, the last word is a secret.
    const bool is_shown =
        text::IsName(key) && (&key == &keys_.front() || text::ToUpper(key) == key);
    return draft_
        .Refuse(is_shown ? key : "one of the keys", "it is not in the file",
                "check the name; to add a key, use set --encrypt")
        .value();
  }
  return std::nullopt;
}

bool Selection::Has(const syntax::Statement& statement) const {
  return statement.kind == syntax::StatementKind::kAssign &&
         (IsAll() || wanted_.Find(statement.key) != base::kNoId);
}

void Selection::LeaveAlone(std::size_t index, std::string_view state, std::string_view reason,
                           std::string_view hint) {
  const store::Source& source = draft_.Source();
  const syntax::Statement& statement = source.document.statements[index];
  result_.left_alone.push_back(source.Locate(
      {.kind = ErrorKind::kWarning,
       .message = text::Concat({text::Abbreviate(statement.key), " stays ", state, ": ", reason}),
       .hint = std::string(hint),
       .fatal = false},
      statement.value_begin));
}

}  // namespace dotenv::edit
