#include <algorithm>
#include <set>

#include "api/instance.hpp"
#include "dotenv/github.hpp"
#include "dotenv/redact.hpp"
#include "host/path.hpp"
#include "redact/common_values.hpp"
#include "store/key_names.hpp"
#include "store/log.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace {

using text::Concat;

// At the key's definition, if it has one. It shows nothing of the line.
Error GithubFinding(const store::Store& store, std::string_view key, std::string_view message,
                    const char* hint, bool fatal) {
  const std::string name = text::Abbreviate(store.Secrecy().ShownName(key));
  Error error{.kind = fatal ? ErrorKind::kParse : ErrorKind::kWarning,
              .message = Concat({name, message}),
              .hint = hint,
              .fatal = fatal,
              .key = name};
  if (const store::Definition* winner = store.Winner(key))
    error = store.SourceOf(*winner).Locate(std::move(error), winner->statement->begin);
  error.excerpt.clear();
  return error;
}

// GitHub drops each job output that holds a masked text, and most JSON holds a `{`.
std::vector<std::string> LinesToMask(std::string_view secret) {
  std::vector<std::string> lines;
  text::ForEachPiece(text::ReplaceAll(secret, "\r", "\n"), '\n', [&](std::string_view line) {
    if (!redact::IsPunctuation(line)) lines.emplace_back(text::Trim(line, text::IsSpace));
  });
  return lines;
}

bool IsShortOrCommon(const std::string& line) {
  constexpr std::size_t kShortestHarmless = 6;
  return line.size() < kShortestHarmless || redact::IsCommon(line);
}

void AddMasks(const Snapshot& snapshot, GithubExport& result) {
  const store::Store& store = detail::Access::Of(snapshot);
  std::set<std::string> masked;
  std::set<std::string> noticed;
  const auto add = [&](std::string_view key, std::string_view secret) {
    const std::vector<std::string> lines = LinesToMask(secret);
    for (const std::string& line : lines) {
      if (masked.insert(line).second)
        result.masks += Concat({"::add-mask::", text::ReplaceAll(line, "%", "%25"), "\n"});
    }
    if (lines.empty() && !text::IsAllSpace(secret)) {
      result.warnings.push_back(store::AsNotice(
          GithubFinding(store, key, " has a secret that is only punctuation, which is not masked",
                        "if it must stay out of the log, give it a letter or a digit", false)));
    }
    if (std::any_of(lines.begin(), lines.end(), IsShortOrCommon) && noticed.emplace(key).second) {
      result.warnings.push_back(store::AsNotice(GithubFinding(
          store, key,
          " has a short or common secret, so GitHub drops each job output that holds the same text",
          "if it is no secret, keep it in a plain file and mark it @public in the --schema file",
          false)));
    }
  };
  for (const SecretValue& secret : SecretValues(snapshot)) {
    if (secret.is_stored) add(secret.key, secret.value);
  }
  // That list has a value once, but its mask stays until all the keys that share it are public.
  store.ForEachWinner([&](const store::Definition& winner) {
    if (winner.IsStored() && !redact::IsPunctuation(winner.value) &&
        store.Secrecy().HidesValue(winner.Key(), winner.value))
      add(store.Secrecy().ShownName(winner.Key()), winner.value);
  });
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
  GithubExport result;
  LoadError failure;
  for (const auto& [key, value] : store.AssignmentsFor(store.environment.Raw())) {
    if (const char* unfit = WhyUnfit(key, value)) {
      failure.errors.push_back(GithubFinding(
          store, key, unfit, "change it, or use dotenvctl run in the step that needs it", true));
    } else if (!store::IsSpentName(store, key)) {
      result.assignments += GithubAssignment(key, value);
    }
    if (IsTheRunners(key, store)) {
      result.warnings.push_back(
          GithubFinding(store, key, " belongs to the runner, which ignores it in $GITHUB_ENV",
                        "use dotenvctl run in the step that needs it", false));
    }
  }
  if (!failure.errors.empty()) return tl::make_unexpected(std::move(failure));
  // A variable cannot be unset there, but an empty KEY_FILE counts as none.
  for (const auto& variable : store.environment.Raw().Variables()) {
    if (store::IsSpentName(store, variable.name) && WhyUnfit(variable.name, "") == nullptr)
      result.assignments += GithubAssignment(variable.name, "");
  }
  AddMasks(snapshot, result);
  return result;
}

}  // namespace dotenv
