#include "edit/selection.hpp"

#include <algorithm>

#include "host/directory.hpp"
#include "secrecy/key_pairs.hpp"
#include "store/log.hpp"
#include "text/utf8.hpp"

namespace dotenv::edit {
namespace {

bool IsPattern(std::string_view key) { return key.find_first_of("*?") != text::kNpos; }

// After a mismatch, only the last star needs to take one more character.
bool Matches(std::string_view pattern, std::string_view key, bool ignore_case) {
  std::size_t star = text::kNpos;
  std::size_t after_star = 0;
  std::size_t next = 0;
  for (std::size_t pos = 0; pos < key.size();) {
    if (text::At(pattern, next) == '*') {
      star = next++;
      after_star = pos;
    } else if (text::At(pattern, next) == '?' ||
               text::Equals(pattern.substr(next, 1), key.substr(pos, 1), ignore_case)) {
      ++next;
      ++pos;
    } else if (star != text::kNpos) {
      next = star + 1;
      pos = ++after_star;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*', next) == text::kNpos;
}

}  // namespace

KeySet::KeySet(const std::vector<std::string>& keys, bool ignore_case)
    : ignore_case_(ignore_case), names_(ignore_case) {
  for (const std::string& key : keys) {
    if (IsPattern(key)) {
      patterns_.emplace_back(key);
    } else {
      names_.Assign(key, 0);
    }
  }
}

bool KeySet::Has(std::string_view key) const {
  return Names(key) ||
         std::any_of(patterns_.begin(), patterns_.end(),
                     [&](std::string_view pattern) { return Matches(pattern, key, ignore_case_); });
}

Selection::Selection(const std::vector<std::string>& keys, const EditOptions& options)
    : keys_(keys),
      options_(options),
      wanted_(keys, !options.case_sensitive_keys),
      excluded_(options.excluded_keys, !options.case_sensitive_keys),
      public_(options.public_keys, !options.case_sensitive_keys) {}

bool Selection::Has(const syntax::Statement& statement) const {
  return statement.kind == syntax::StatementKind::kAssign &&
         (keys_.empty() || wanted_.Has(statement.key)) && !excluded_.Has(statement.key);
}

bool Selection::HasToEncrypt(const syntax::Statement& statement) const {
  const std::string_view key = statement.key;
  const bool is_meant_plain =
      secrecy::IsPublicKeyName(key) || key.ends_with("_PLAIN") || public_.Has(key);
  return Has(statement) && (!is_meant_plain || wanted_.Names(key));
}

std::optional<LoadError> Selection::Refusal(const Draft& draft, CipherEdit& result) const {
  if (auto refusal = RefusalOfFile(draft, options_)) return refusal;
  const auto& statements = draft.Source().document.statements;
  const auto has_key_that = [&](auto fits) {
    return std::any_of(statements.begin(), statements.end(), [&](const syntax::Statement& each) {
      return !each.key.empty() && fits(each.key);
    });
  };
  const base::KeyIndex present = draft.Keys();
  const bool finds_any = has_key_that([this](std::string_view key) { return wanted_.Has(key); });
  for (const std::string& key : keys_) {
    const auto fits = [&](std::string_view each) {
      return Matches(key, each, !options_.case_sensitive_keys);
    };
    if (IsPattern(key) ? has_key_that(fits) : !key.empty() && present.Find(key) != base::kNoId)
      continue;
    // In `encrypt KEY value`, the last word is a secret.
    const bool is_shown =
        text::IsName(text::ReplaceAll(text::ReplaceAll(key, "*", "_"), "?", "_")) &&
        (&key == &keys_.front() || text::ToUpper(key) == key);
    if (IsPattern(key) && finds_any) {
      result.warnings.push_back(store::AsNotice(
          {.file = draft.Source().path,
           .message = text::Concat({"No key matches ", is_shown ? key : "one of the patterns"}),
           .hint = "check the pattern"}));
      continue;
    }
    return draft
        .Refuse(is_shown ? key : "one of the keys",
                IsPattern(key) ? "no key matches it" : "it is not in the file",
                "check the name; to add a key, use set --encrypt")
        .value();
  }
  return std::nullopt;
}

std::optional<LoadError> RefusalOfFile(const Draft& draft, const EditOptions& options) {
  if (options.dialect != Dialect::kNative) {
    return draft
        .Refuse("the file", "only the native dialect has encrypted values", "leave the dialect out")
        .value();
  }
  const std::string& path = draft.Source().path;
  const auto is_it = [&](const std::filesystem::path& key_file) {
    const std::string other = host::ToUtf8(key_file);
    return path == host::Absolute(other) || host::IsSameFile(path, other);
  };
  if (!is_it(host::FromUtf8(secrecy::KeyFileBeside(path))) &&
      std::none_of(options.private_key_files.begin(), options.private_key_files.end(), is_it))
    return std::nullopt;
  return draft.Refuse("the file", "it holds the private keys", "name the file that they are for")
      .value();
}

Error LeftAlone(const store::Source& source, const syntax::Statement& statement,
                std::string_view state, std::string_view reason, std::string_view hint) {
  return source.Locate(
      {.kind = ErrorKind::kWarning,
       .message = text::Concat({text::Abbreviate(statement.key), " stays ", state, ": ", reason}),
       .hint = std::string(hint),
       .fatal = false},
      statement.value_begin);
}

}  // namespace dotenv::edit
