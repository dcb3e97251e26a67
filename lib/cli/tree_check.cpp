#include "cli/tree_check.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "api/instance.hpp"
#include "cli/env_tree.hpp"
#include "host/directory.hpp"
#include "schema/inheritance.hpp"
#include "sources/roots.hpp"
#include "text/chars.hpp"
#include "text/number.hpp"

namespace dotenv::cli {
namespace {

using host::kNativePaths;

Findings CheckLoad(const LoadFlags& flags, LoadOptions options, sources::SharedListings* listings) {
  options.audit_ciphertext = true;
  options.fail_on_warning = false;
  DotEnv env(flags.limits);
  detail::Access::Of(env).listings = listings;
  // The snapshot has the outcome.
  static_cast<void>(flags.LoadInto(env, options));
  const Snapshot snapshot = env.GetSnapshot();
  const std::optional<Schema>& schema = flags.schema.read;
  Findings findings{schema ? dotenv::Check(snapshot, *schema) : dotenv::Check(snapshot),
                    snapshot.OmittedErrors()};
  for (Error& warning : flags.OverrideWarning(snapshot))
    findings.found.push_back(std::move(warning));
  return findings;
}

class TreeCheck {
 public:
  TreeCheck(LoadFlags& flags, const std::string& root)
      : flags_(flags),
        options_(flags.Options()),
        given_(flags.schema.read),
        start_(host::FromUtf8(flags.directory.empty() ? "." : flags.directory)),
        root_(host::FromUtf8(root)),
        tree_(root, flags.limits) {
    result_.found = tree_.problems;
    for (const std::string& directory : tree_.members) NoteExample(directory);
    // With none, the check of the first directory says so.
    if (tree_.members.empty()) CheckDirectory(root);
    for (const std::string& directory : tree_.members) {
      if (!IsOnlyASharedSchema(directory)) CheckDirectory(directory);
    }
  }

  Findings Finish() {
    for (const auto& [identity, seen] : sightings_) {
      std::string& hint = result_.found[seen.index].hint;
      if (seen.loads.empty()) continue;
      hint += text::Concat({hint.empty() ? "" : "; ", "found with ", text::Join(seen.loads, ", ")});
      if (seen.more > 0) hint += " and " + text::Counted(seen.more, "more load");
    }
    return std::move(result_);
  }

 private:
  static constexpr std::size_t kMostLoadsNamed = 3;

  struct Sighting {
    std::size_t index = 0;
    std::vector<std::string> loads{};  // as the options that repeat each
    std::size_t more = 0;
    std::string plain_directory{};  // the last one that has it with no profile
  };

  void NoteExample(const std::string& directory) {
    if (!tree_.At(directory).has_example) return;
    const std::optional<Schema>& example = ExampleIn(directory);
    if (!example) return;
    sensitive_.DeclareAll(example->SensitiveKeys());
    for (const Schema::Field& field : example->fields)
      listers_[field.key].insert(kNativePaths.AsPrefix(directory));
  }

  // An example with no layer beside it, and services below it.
  bool IsOnlyASharedSchema(const std::string& directory) {
    const EnvTree::Directory& own = tree_.At(directory);
    const std::string prefix = kNativePaths.AsPrefix(directory);
    const auto next = tree_.members.upper_bound(prefix);
    return !own.has_plain_layer && own.profiles.empty() && !host::Stat(prefix + ".env") &&
           next != tree_.members.end() && next->starts_with(prefix);
  }

  // A parent's file may have a key for just one of the services that read it.
  bool IsKeyOfAnotherService(const Error& error) const {
    const auto listers = listers_.find(error.key);
    if (!error.message.ends_with(schema::kNotInSchema) || listers == listers_.end()) return false;
    const auto directory = host::Canonical(std::string(kNativePaths.Parent(error.file)));
    if (!directory) return false;
    const std::string prefix = kNativePaths.AsPrefix(*directory);
    const auto next = listers->second.lower_bound(prefix);
    return next != listers->second.end() && next->starts_with(prefix);
  }

  void CheckDirectory(const std::string& directory) {
    const EnvTree::Directory& own = tree_.At(directory);
    std::vector<std::string> chain =
        sources::SearchedParents(directory, options_, flags_.limits.parent_depth, host::kFilePaths);
    chain.insert(chain.begin(), directory);
    flags_.schema.read = SchemaFor(chain);
    const std::filesystem::path below = host::FromUtf8(directory).lexically_relative(root_);
    flags_.directory = host::ToUtf8(below == "." ? start_ : start_ == "." ? below : start_ / below);

    // A directory that has files for profiles alone is not meant to load without one.
    std::set<std::string> profiles;
    if (own.has_plain_layer || own.profiles.empty()) profiles.emplace();
    for (const std::string& each : chain) {
      const std::set<std::string>& more = tree_.At(each).profiles;
      profiles.insert(more.begin(), more.end());
    }
    if (!options_.profile.empty()) profiles = {options_.profile};
    for (const std::string& profile : profiles) {
      Findings findings = CheckLoad(flags_, OptionsFor(profile), &listings_);
      result_.omitted = std::max(result_.omitted, findings.omitted);
      for (Error& error : findings.found) {
        if (!IsKeyOfAnotherService(error)) Count(Add(std::move(error)), profile);
      }
    }
  }

  LoadOptions OptionsFor(const std::string& profile) const {
    LoadOptions options = flags_.Options();
    options.profile = profile;
    // A parent's file has the same secrets in every load, whichever example marks them.
    options.declare_keys = [this, own = std::move(options.declare_keys)](
                               const auto& keys, const auto& variables, LoadOptions& more) {
      if (own) own(keys, variables, more);
      for (const std::string_view key : keys) {
        if (sensitive_.LevelOf(key) != secrecy::Level::kPublic) more.secret_keys.emplace_back(key);
      }
    };
    return options;
  }

  std::optional<Schema> SchemaFor(const std::vector<std::string>& chain) {
    std::optional<Schema> schema;
    const auto add = [&](const std::optional<Schema>& outer) {
      if (schema && outer) schema::Inherit(*schema, *outer, !options_.case_sensitive_keys);
      if (!schema) schema = outer;
    };
    for (const std::string& directory : chain) {
      if (tree_.At(directory).has_example) add(ExampleIn(directory));
    }
    add(given_);
    return schema;
  }

  // An example's own faults are the same in every load.
  const std::optional<Schema>& ExampleIn(const std::string& directory) {
    const auto [known, is_new] = examples_.try_emplace(directory);
    if (!is_new) return known->second;
    auto schema =
        flags_.schema.Load(host::FromUtf8(directory) / ".env.example", options_, flags_.limits);
    for (Error& error : schema ? std::exchange(schema->warnings, {}) : schema.error().errors)
      Add(std::move(error));
    if (schema) known->second = std::move(*schema);
    return known->second;
  }

  Sighting& Add(Error error) {
    const std::string file = host::Canonical(error.file).value_or(error.file);
    const auto [seen, is_new] = sightings_.try_emplace(
        {file, error.line, error.column, error.message}, Sighting{result_.found.size()});
    if (is_new) result_.found.push_back(std::move(error));
    return seen->second;
  }

  // A fault that needs no profile counts once for its directory.
  void Count(Sighting& seen, const std::string& profile) const {
    if (seen.plain_directory == flags_.directory) return;
    if (profile.empty()) seen.plain_directory = flags_.directory;
    if (seen.loads.size() == kMostLoadsNamed) {
      ++seen.more;
    } else {
      seen.loads.push_back(
          text::Concat({"-C ", flags_.directory, profile.empty() ? "" : " --profile ", profile}));
    }
  }

  LoadFlags& flags_;
  const LoadOptions options_;
  const std::optional<Schema> given_;
  const std::filesystem::path start_;  // as the user wrote it
  const std::filesystem::path root_;
  EnvTree tree_;
  std::map<std::string, std::optional<Schema>> examples_;
  secrecy::Ledger sensitive_;  // by any example
  // For each key, the directories whose examples list it.
  std::map<std::string, std::set<std::string>> listers_;
  std::map<std::tuple<std::string, int, int, std::string>, Sighting> sightings_;
  // Each load would otherwise list the directory that holds all the services.
  sources::SharedListings listings_;
  Findings result_;
};

}  // namespace

Findings CheckOne(const LoadFlags& flags) { return CheckLoad(flags, flags.Options(), nullptr); }

Findings CheckTree(LoadFlags& flags) {
  const auto root = host::Canonical(flags.directory.empty() ? "." : flags.directory);
  const bool is_directory =
      root && host::Stat(*root).value_or(host::FileInfo{}).type == host::FileType::kDirectory;
  // The load says what is wrong with the path.
  return is_directory ? TreeCheck(flags, *root).Finish() : CheckOne(flags);
}

}  // namespace dotenv::cli
