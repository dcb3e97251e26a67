#include "cli/commit_check.hpp"

#include <algorithm>
#include <set>

#include "cli/git_index.hpp"
#include "cli/output.hpp"
#include "cli/plain_secrets.hpp"
#include "host/directory.hpp"
#include "secrecy/key_pairs.hpp"
#include "secrecy/names.hpp"
#include "sources/standalone_file.hpp"
#include "syntax/sops.hpp"
#include "text/number.hpp"

namespace dotenv::cli {
namespace {

using host::kNativePaths;

// Such as `.env.production`, `.env-prod`, `app.env` and `app.env.bak`, but not `.envrc` or
// `env.js`.
bool IsEnvFileName(std::string_view name) {
  for (const std::string_view copy : {"~", ".bak", ".orig", ".old", ".dotenv-draft"}) {
    if (name.ends_with(copy)) name.remove_suffix(copy.size());
  }
  return name.ends_with(".env") || (name.starts_with(".env") && text::IsOneOf(name[4], ".-_"));
}

bool IsExampleName(std::string_view name) {
  constexpr std::string_view kWords[] = {"example", "sample", "template", "dist", "schema"};
  bool is_example = name == ".env.vault";  // it is all ciphertext
  text::ForEachPiece(text::ReplaceAll(text::ReplaceAll(name, "-", "."), "_", "."), '.',
                     [&](std::string_view word) {
                       is_example = is_example || std::find(std::begin(kWords), std::end(kWords),
                                                            word) != std::end(kWords);
                     });
  return is_example;
}

bool LooksLikeKeyFile(std::string_view name) {
  return IsEnvFileName(name) || name.ends_with("keys") || name.ends_with("key") ||
         name.ends_with("keys.txt") || name.ends_with("key.txt");
}

// The directory's symlinks are resolved, so that the path can be compared with git's.
std::string RealPath(const std::string& file) {
  const std::string path = host::Absolute(file).value_or(file);
  const auto directory = host::Canonical(std::string(kNativePaths.Parent(path)));
  return directory ? kNativePaths.Resolve(*directory, kNativePaths.FileName(path)) : path;
}

class CommitCheck {
 public:
  CommitCheck(const EditFlags& flags, const KeyFlags& which)
      : flags_(flags), which_(which), options_(flags.Options()) {
    options_.excluded_keys = which.excluded;
    const std::string first = RealPath(host::ToUtf8(flags.File()));
    const std::string directory(kNativePaths.Parent(first));
    git_ = GitIndex::Of(directory, options_.limits);
    if (!git_.top.empty() && !git_.is_listed) WarnOfGit(git_.top);
    FindKeyFiles();

    const bool searches =
        git_.is_listed && flags.Load().files.empty() && flags.Load().Options().profile.empty();
    if (!searches || (host::Stat(first) && !git_.IgnoresDotEnvIn(directory)))
      CheckFile(first, true);
    for (const std::filesystem::path& file : flags.Load().files)
      CheckFile(RealPath(host::ToUtf8(file)), true);
    for (const auto& [path, blob] : git_.blobs) {
      const std::string_view name = kNativePaths.FileName(path);
      const bool is_below =
          path.starts_with(directory) && kNativePaths.IsSeparator(text::At(path, directory.size()));
      if (searches && is_below && IsEnvFileName(name) && !IsExampleName(name))
        CheckFile(path, false);
    }
    while (!referred_.empty()) {
      const std::string path = std::move(referred_.extract(referred_.begin()).value());
      if (git_.blobs.contains(path)) CheckFile(path, false);
    }
  }

  std::size_t FileCount() const { return checked_.size(); }

  std::vector<Error> found;

 private:
  void FindKeyFiles() {
    std::set<std::string> named;
    for (const std::filesystem::path& file : options_.private_key_files)
      named.insert(RealPath(host::ToUtf8(file)));
    for (const auto& [path, blob] : git_.blobs) {
      const std::string_view name = kNativePaths.FileName(path);
      if (blob.empty() || (!LooksLikeKeyFile(name) && !named.contains(path))) continue;
      if (name != secrecy::kKeyFileName && !HoldsPrivateKey(blob, IsEnvFileName(name))) continue;
      checked_.insert(path);
      found.push_back({.file = path,
                       .kind = ErrorKind::kSecurity,
                       .message = "Git tracks this file of private keys, or has it staged",
                       .hint = "run git rm --cached on it, and add it to .gitignore; if it was "
                               "pushed, rotate and change the secrets"});
    }
  }

  // Among settings, a line of hex digits with no name is more likely something else.
  bool HoldsPrivateKey(const std::string& blob, bool needs_name) const {
    constexpr std::size_t kDotenvxKeySize = 64;
    constexpr std::size_t kShortestAgeKey = 74;
    // Without its NUL bytes, UTF-16 reads well enough.
    const std::string bytes = text::ReplaceAll(git_.Read(blob).value_or(""), {"\0", 1}, "");
    bool has_key = false;
    secrecy::ForEachPrivateKey(bytes, [&](std::string_view name, std::string_view key) {
      has_key = has_key || (secrecy::IsHex(key) && key.size() == kDotenvxKeySize &&
                            !(needs_name && name.empty()));
    });
    secrecy::ForEachAgeKey(bytes, [&](std::string_view word) {
      has_key = has_key || (word.starts_with("AGE-SECRET-KEY-") && word.size() >= kShortestAgeKey);
    });
    return has_key;
  }

  // A file that the user did not ask for may be another tool's, so its syntax is only a warning.
  void CheckFile(const std::string& path, bool is_asked_for) {
    if (!checked_.insert(path).second) return;
    const auto staged = git_.blobs.find(path);
    const bool is_staged = staged != git_.blobs.end();
    if (const auto target = host::Canonical(path); target && *target != path) {
      referred_.insert(*target);
      if (!is_asked_for || git_.blobs.contains(*target)) return;
    }

    const LoadOptions marks = flags_.MarksFor(host::FromUtf8(path));
    const auto on_disk = sources::ReadWholeFile(host::FromUtf8(path), options_.limits);
    std::vector<Error> errors;
    if (on_disk) errors = CheckText(path, on_disk->bytes, marks, is_asked_for);
    if (!on_disk && (!is_staged || host::Stat(path))) errors = on_disk.error().errors;
    found.insert(found.end(), errors.begin(), errors.end());
    if (!is_staged || staged->second.empty()) return;

    const auto bytes = git_.Read(staged->second);
    if (!bytes) return WarnOfGit(path);
    if (on_disk && *bytes == on_disk->bytes) return;
    std::set<std::string> said;
    for (const Error& error : errors) said.insert(error.message);
    for (Error& error : CheckText(path, *bytes, marks, is_asked_for)) {
      if (said.contains(error.message)) continue;
      error.message += " in the version that git has staged";
      error.hint = "run git add once the file on the disk is right";
      found.push_back(std::move(error));
    }
  }

  std::vector<Error> CheckText(const std::string& path, const std::string& bytes,
                               const LoadOptions& marks, bool is_asked_for) {
    if (syntax::IsSopsJson(bytes)) return {};
    const auto source =
        sources::ParseAlone(path, bytes, options_.dialect, options_.encoding, options_.limits);
    for (const syntax::Statement& each : source->document.statements) {
      if (each.kind >= syntax::StatementKind::kInclude)
        referred_.insert(
            RealPath(host::kFilePaths.Resolve(kNativePaths.Parent(path), each.literal)));
    }
    // A killed `decrypt` may leave a draft.
    const bool is_all_secret = !which_.keys.empty() || path.ends_with(".dotenv-draft") ||
                               secrecy::IsSecretFileName(kNativePaths.FileName(path));
    options_.public_keys = marks.public_keys;
    std::vector<Error> errors =
        FindPlainSecrets(*source, edit::Selection(which_.keys, options_),
                         is_all_secret ? std::vector<std::string>{"*"} : marks.secret_keys);
    for (Error& error : sources::SyntaxErrors(source).errors) {
      error.fatal = is_asked_for || flags_.Load().Options().fail_on_warning;
      errors.push_back(std::move(error));
    }
    return errors;
  }

  void WarnOfGit(const std::string& path) {
    found.push_back({.file = path,
                     .kind = ErrorKind::kWarning,
                     .message = "Git did not say what it has staged here, so that was not checked",
                     .hint = "see that git is installed, and that git status works",
                     .fatal = flags_.Load().Options().fail_on_warning});
  }

  const EditFlags& flags_;
  const KeyFlags& which_;
  EditOptions options_;
  GitIndex git_;  // empty outside a repository
  std::set<std::string> checked_;
  std::set<std::string> referred_;  // by includes and symlinks
};

}  // namespace

int CheckForCommit(const EditFlags& flags, const KeyFlags& which) {
  const CommitCheck check(flags, which);
  PrintDiagnostics(check.found);
  if (std::any_of(check.found.begin(), check.found.end(),
                  [](const Error& each) { return each.fatal; }))
    return kConfigurationFault;
  return PrintResult(text::Concat(
      {"No secret is in the clear in ", text::Counted(check.FileCount(), "file"), "\n"}));
}

}  // namespace dotenv::cli
