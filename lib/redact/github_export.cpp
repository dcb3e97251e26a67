#include <algorithm>
#include <set>

#include "api/instance.hpp"
#include "dotenv/github.hpp"
#include "dotenv/redact.hpp"
#include "host/path.hpp"
#include "store/key_names.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace {

using text::Concat;

std::string MasksFor(const Snapshot& snapshot) {
  std::string masks;
  std::set<std::string> seen;
  for (const SecretValue& secret : SecretValues(snapshot)) {
    if (!secret.is_stored) continue;
    text::ForEachPiece(
        text::ReplaceAll(secret.value, "\r", "\n"), '\n', [&](std::string_view line) {
          line = text::Trim(line, text::IsSpace);
          if (line.empty() || !seen.emplace(line).second) return;
          masks += Concat({"::add-mask::", text::ReplaceAll(line, "%", "%25"), "\n"});
        });
  }
  return masks;
}

// The block ends at a word that the value lacks, so no line of the value can end it.
std::string GithubAssignment(std::string_view key, std::string_view value) {
  if (value.find_first_of("\r\n") == text::kNpos) return Concat({key, "=", value, "\n"});
  std::string end = "DOTENV_END";
  while (value.find(end) != text::kNpos) end.append(end.size(), '_');
  // On Windows the runner would take the value's own CR for part of the line ending.
  const bool needs_crlf = host::kNativePaths.windows && value.ends_with('\r');
  return Concat({key, "<<", end, "\n", value, needs_crlf ? "\r\n" : "\n", end, "\n"});
}

const char* WhyUnfit(std::string_view key, std::string_view value) {
  if (key.find_first_of("=<") != text::kNpos || text::Printable(key) != key)
    return " has =, < or a control character in its name, which $GITHUB_ENV cannot carry";
  const bool is_text =
      value.find('\0') == text::kNpos && text::FindInvalidUtf8(value) == text::kNpos;
  return is_text ? nullptr : " holds NUL or invalid UTF-8, which $GITHUB_ENV cannot carry";
}

// Of the names with these prefixes, it has set its own already.
bool IsTheRunners(std::string_view key, const store::Store& store) {
  return text::EqualsIgnoringCase(key, "NODE_OPTIONS") ||
         ((key.starts_with("GITHUB_") || key.starts_with("RUNNER_")) && key != "GITHUB_TOKEN" &&
          store.environment.Find(key));
}

}  // namespace

tl::expected<GithubExport, LoadError> ExportForGithub(const Snapshot& snapshot) {
  const store::Store& store = detail::Access::Of(snapshot);
  const auto problem = [&](std::string_view key, std::string_view message, const char* hint,
                           bool fatal) {
    const std::string name = text::Abbreviate(store.Secrecy().ShownName(key));
    const store::Definition& winner = *store.Winner(key);
    Error error =
        store.SourceOf(winner).Locate({.kind = fatal ? ErrorKind::kParse : ErrorKind::kWarning,
                                       .message = Concat({name, message}),
                                       .hint = hint,
                                       .fatal = fatal,
                                       .key = name},
                                      winner.statement->begin);
    error.excerpt.clear();
    return error;
  };

  GithubExport result;
  LoadError failure;
  for (const auto& [key, value] : store.AssignmentsFor(store.environment.Raw())) {
    if (const char* unfit = WhyUnfit(key, value)) {
      failure.errors.push_back(
          problem(key, unfit, "change it, or use dotenvctl run in the step that needs it", true));
    } else if (!store::IsSpentName(store, key)) {
      result.assignments += GithubAssignment(key, value);
    }
    if (IsTheRunners(key, store)) {
      result.warnings.push_back(problem(key,
                                        " belongs to the runner, which ignores it in $GITHUB_ENV",
                                        "use dotenvctl run in the step that needs it", false));
    }
  }
  if (!failure.errors.empty()) return tl::make_unexpected(std::move(failure));
  // A variable cannot be unset there, but an empty KEY_FILE counts as none.
  for (const auto& variable : store.environment.Raw().Variables()) {
    if (store::IsSpentName(store, variable.name) && WhyUnfit(variable.name, "") == nullptr)
      result.assignments += GithubAssignment(variable.name, "");
  }
  result.masks = MasksFor(snapshot);
  return result;
}

}  // namespace dotenv
