#include "cli/commit_check.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "cli/git_index.hpp"
#include "cli/output.hpp"
#include "edit/selection.hpp"
#include "host/directory.hpp"
#include "secrecy/key_pairs.hpp"
#include "secrecy/names.hpp"
#include "sources/profiles.hpp"
#include "sources/standalone_file.hpp"
#include "syntax/ciphertext.hpp"
#include "syntax/sops.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace dotenv::cli {
namespace {

using host::kNativePaths;
using syntax::Statement;
using text::Concat;

// What the line itself gives away of the value: all but its references and commands.
std::string WrittenOut(const syntax::Document& document, const Statement& statement) {
  std::string written(statement.literal);
  std::size_t message_end = 0;
  const auto nodes = document.NodesOf(statement);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (nodes[i].op == syntax::Operator::kRequire)
      message_end = nodes[i].jump - statement.first_node;
    if (nodes[i].kind == syntax::NodeKind::kText && i >= message_end) written += nodes[i].text;
  }
  if (nodes.empty()) return written;
  // Punctuation alone gives nothing away, nor does a URL whose password is a reference.
  const bool has_word = std::any_of(written.begin(), written.end(), text::IsAlnum);
  return has_word ? text::ReplaceAll(written, ":@", "/") : "";
}

bool IsLayerName(std::string_view name) {
  return name == ".env" || name == ".env.local" || secrecy::IsSecretFileName(name) ||
         !sources::ProfileOf(name).empty();
}

bool LooksLikeKeyFile(std::string_view name) {
  return secrecy::IsKeyFileName(name) || name.ends_with("keys") || name.ends_with("key") ||
         name.ends_with("keys.txt") || name.ends_with("key.txt");
}

// The directory's symlinks are resolved, so that the path can be compared with git's.
std::string RealPath(const std::filesystem::path& file) {
  const std::string path = host::Absolute(host::ToUtf8(file)).value_or(host::ToUtf8(file));
  const auto directory = host::Canonical(std::string(kNativePaths.Parent(path)));
  return directory ? kNativePaths.Resolve(*directory, kNativePaths.FileName(path)) : path;
}

class CommitCheck {
 public:
  CommitCheck(const EditFlags& flags, const KeyFlags& which)
      : flags_(flags), which_(which), options_(flags.Options()) {
    options_.excluded_keys = which.excluded;
    const bool is_named = !flags.Load().files.empty() || !flags.Load().Options().profile.empty();
    for (const std::filesystem::path& file : flags.Load().files) files_.insert(RealPath(file));
    const std::string first = RealPath(flags.File());
    const std::string directory(kNativePaths.Parent(first));
    git_ = GitIndex::Of(directory, options_.limits);
    const bool is_optional = !is_named && git_ && git_->files;
    if (!is_optional || (host::Stat(first) && !git_->IgnoresDotEnvIn(directory)))
      files_.insert(first);
    if (git_) ReadIndex(is_named ? "" : directory);
    for (const std::string& path : files_) CheckFile(path);
  }

  std::size_t FileCount() const { return files_.size(); }

  std::vector<Error> found;

 private:
  // Adds the layers that git has in or below `directory`, unless that is empty.
  void ReadIndex(const std::string& directory) {
    if (!git_->files) return WarnOfGit(git_->top);
    std::set<std::string> named_key_files;
    for (const std::filesystem::path& file : options_.private_key_files)
      named_key_files.insert(RealPath(file));
    for (const GitIndex::File& file : *git_->files) {
      const std::string_view name = kNativePaths.FileName(file.path);
      if (LooksLikeKeyFile(name) || named_key_files.contains(file.path)) CheckKeyFile(file);
      const bool is_below = !directory.empty() && file.path.starts_with(directory) &&
                            kNativePaths.IsSeparator(text::At(file.path, directory.size()));
      if (is_below && IsLayerName(name) && !secrecy::IsKeyFileName(name)) files_.insert(file.path);
      if (files_.contains(file.path)) staged_.emplace(file.path, &file);
    }
  }

  void CheckKeyFile(const GitIndex::File& file) {
    bool has_key = kNativePaths.FileName(file.path) == secrecy::kKeyFileName;
    if (!has_key) {
      // Without its NUL bytes, UTF-16 reads well enough.
      const std::string bytes = text::ReplaceAll(git_->Read(file).value_or(""), {"\0", 1}, "");
      secrecy::ForEachDecryptionKey(bytes, [&](std::string_view key) {
        has_key = has_key || key.size() == 64 || key.size() >= 74;
      });
    }
    if (!has_key) return;
    found.push_back({.file = file.path,
                     .kind = ErrorKind::kSecurity,
                     .message = "Git tracks this file of private keys, or has it staged",
                     .hint = "run git rm --cached on it, and add it to .gitignore; if it was "
                             "pushed, rotate and change the secrets"});
  }

  void CheckFile(const std::string& path) {
    const auto staged = staged_.find(path);
    marks_ = flags_.MarksFor(host::FromUtf8(path));
    options_.public_keys = marks_.public_keys;
    reported_.clear();
    auto on_disk = sources::ReadWholeFile(host::FromUtf8(path), options_.limits);
    if (on_disk) CheckText(path, on_disk->bytes, false);
    if (!on_disk && (staged == staged_.end() || host::Stat(path))) Add(on_disk.error());
    if (staged == staged_.end()) return;
    auto bytes = git_->Read(*staged->second);
    if (!bytes) return WarnOfGit(path);
    if (!on_disk || *bytes != on_disk->bytes) CheckText(path, std::move(*bytes), true);
  }

  void CheckText(const std::string& path, std::string bytes, bool is_staged) {
    if (syntax::IsSopsJson(bytes)) return;
    const auto source = sources::ParseAlone(path, std::move(bytes), options_.dialect,
                                            options_.encoding, options_.limits);
    // A line that does not parse may hold anything.
    if (sources::HasSyntaxErrors(*source)) return Add(sources::SyntaxErrors(source), is_staged);

    const auto& statements = source->document.statements;
    const auto is_encrypted = [](const Statement& each) {
      return each.IsEncrypted() || syntax::LooksEncrypted(each.literal);
    };
    secrecy::Ledger ledger;
    ledger.DeclareAll(marks_.secret_keys);
    for (const Statement& each : statements) {
      if (is_encrypted(each)) ledger.Declare(each.key);
    }
    const bool is_all_secret =
        !which_.keys.empty() || secrecy::IsSecretFileName(kNativePaths.FileName(path));
    const edit::Selection selection(which_.keys, options_);
    for (const Statement& each : statements) {
      const std::string text = WrittenOut(source->document, each);
      if (is_encrypted(each) || !selection.HasToEncrypt(each) || text::IsAllSpace(text) ||
          !(is_all_secret || ledger.HidesValue(each.key, text)))
        continue;
      if (!reported_.emplace(each.key).second && is_staged) continue;
      Error error{
          .kind = ErrorKind::kSecurity,
          .message = Concat({text::Abbreviate(each.key),
                             which_.keys.empty() ? " is secret, but is" : " is", " in the clear"}),
          .hint =
              source->document.is_sops
                  ? "have the file's rule cover it, and encrypt it again with sops"
                  : "run dotenvctl encrypt; if it is no secret, mark it @public or pass --exclude"};
      Add({{source->Locate(std::move(error), each.value_begin)}}, is_staged);
    }
  }

  void Add(const LoadError& failure, bool is_staged = false) {
    for (Error error : failure.errors) {
      if (is_staged) {
        error.message += " in the version that git has staged";
        error.hint = "run git add once the file on the disk is right";
      }
      found.push_back(std::move(error));
    }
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
  std::optional<GitIndex> git_;
  std::set<std::string> files_;
  std::map<std::string, const GitIndex::File*> staged_;
  // Of the file that is being checked.
  LoadOptions marks_;
  std::set<std::string> reported_;
};

}  // namespace

int CheckForCommit(const EditFlags& flags, const KeyFlags& which) {
  const CommitCheck check(flags, which);
  PrintDiagnostics(check.found);
  if (std::any_of(check.found.begin(), check.found.end(),
                  [](const Error& each) { return each.fatal; }))
    return kConfigurationFault;
  return PrintResult(
      Concat({"No secret is in the clear in ", text::Counted(check.FileCount(), "file"), "\n"}));
}

}  // namespace dotenv::cli
