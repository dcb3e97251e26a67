#include "cli/edit_flags.hpp"

#include <algorithm>
#include <utility>

#include "api/instance.hpp"
#include "cli/ciphers.hpp"
#include "cli/output.hpp"
#include "edit/selection.hpp"
#include "host/file.hpp"
#include "host/path.hpp"
#include "secrecy/key_pairs.hpp"
#include "sources/layers.hpp"
#include "sources/private_keys.hpp"
#include "sources/profiles.hpp"
#include "sources/roots.hpp"
#include "sources/standalone_file.hpp"

namespace dotenv::cli {
namespace {

PlaceHelp HelpFor(EditFlags::Reads reads) {
  return {.heading = "What to edit",
          .file = "This file (default: .env)",
          .directory = "The .env in this directory",
          .profile = "The file .env.NAME",
          .may_lack_keys = reads == EditFlags::Reads::kConfiguration};
}

CommandLine& WithEditingHelp(CommandLine& line, EditFlags::Reads reads) {
  std::vector<std::string_view> names{"-f,--file",          "-C,--dir",        "--profile",
                                      "--dialect",          "--encoding",      "--case-sensitive",
                                      "--case-insensitive", "--max-file-size", "--limit",
                                      "--private-key-file", "--schema",        "--file-key"};
  if (reads == EditFlags::Reads::kConfiguration) {
    names.insert(names.end(), {"--parent-depth", "--stop-at-repository", "--ignore-empty-variables",
                               "--home", "--xdg", "--appdata", "--namespace", "--keys-dir",
                               "--secrets-dir", "--allow-empty", "--without-keys"});
  }
  line.ListOnly(std::move(names));
  return line;
}

std::filesystem::path DirectoryOf(const std::filesystem::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

}  // namespace

EditFlags::EditFlags(CommandLine& command_line, Reads reads)
    : line_(command_line),
      reads_(reads),
      load_(WithEditingHelp(command_line, reads), HelpFor(reads)) {}

std::optional<int> EditFlags::Parse(const bool& takes_many_files) {
  if (const auto stop = reads_ == Reads::kOneFile ? line_.Parse() : load_.ParseUsage()) return stop;
  const std::string profile = load_.Options().profile;
  file_ = !load_.files.empty() ? load_.files.front()
                               : host::FromUtf8(load_.directory) /
                                     host::FromUtf8(profile.empty() ? ".env" : ".env." + profile);
  const bool has_input =
      std::find(load_.files.begin(), load_.files.end(), "-") != load_.files.end();
  if ((load_.files.size() > 1 && !takes_many_files) || has_input)
    return line_.Reject("expected one file to edit");
  const std::string stray = OptionThatPointsElsewhere();
  if (!stray.empty()) {
    return line_.Reject(stray +
                        " points at a place that would not be edited; name the file with -f alone");
  }
  if (reads_ == Reads::kConfiguration && load_.schema.file.empty())
    load_.schema.file = host::ToUtf8(DirectoryOf(file_) / ".env.example");
  const auto read = load_.ReadSchema();
  return read ? std::nullopt : std::optional(PrintFailure(read.error()));
}

std::string EditFlags::OptionThatPointsElsewhere() const {
  if (line_.WasGiven("--root")) return "--root";
  for (const char* name :
       {"--profile-from", "--home", "--xdg", "--appdata", "--keys-dir", "--secrets-dir"}) {
    if (reads_ == Reads::kOneFile && line_.WasGiven(name)) return name;
  }
  if (load_.files.empty()) return "";
  const std::string profile = load_.Options().profile;
  const std::string name = host::ToUtf8(file_.filename());
  if (!profile.empty() && name != ".env." + profile && sources::ProfileOf(name) != profile)
    return "--profile";
  if (!line_.WasGiven("--dir")) return "";
  const auto id_of = [](const std::string& path) {
    return host::Stat(path).value_or(host::FileInfo{}).id;
  };
  const host::FileId given = id_of(load_.directory);
  return given == id_of(".") || given == id_of(host::ToUtf8(DirectoryOf(file_))) ? "" : "--dir";
}

EditOptions EditFlags::Options() const {
  const LoadOptions options = load_.Options();
  return {.dialect = options.dialect,
          .encoding = options.encoding,
          .case_sensitive_keys = options.case_sensitive_keys,
          .limits = load_.limits,
          .encryptor = ToolEncryptor(),
          .decryptor = options.decryptor,
          .private_key_files = options.private_key_files};
}

EditOptions EditFlags::OptionsWithKeys() const {
  EditOptions options = Options();
  const store::Store& store = detail::Access::Of(Before());
  sources::LoadContext found(options.limits, store.environment);
  sources::NoteKeysOfLayers(store, found);
  auto& variables = options.environment.emplace();
  for (const auto& [name, value] : store.environment.Raw().Variables())
    variables.emplace(name, value);
  // The name is only for the decryptor, which tries every variable that starts so.
  for (const auto& [origin, key] : found.keys_of_layers) {
    const std::string name =
        text::Concat({secrecy::kPrivateKeyPrefix, "_LAYER_", std::to_string(variables.size())});
    if (secrecy::IsPrivateKeyName(std::get<1>(origin)))
      variables.emplace(key.text ? name : name + "_FILE", key.text.value_or(key.name));
  }
  for (const auto& [name, value] : load_.Options().overrides) {
    if (secrecy::IsPrivateKeyName(name)) variables[name] = value;
  }
  return options;
}

std::vector<Schema> EditFlags::AnnotationsFor(const std::filesystem::path& file, bool warns) const {
  std::vector<std::filesystem::path> annotated{file};
  if (!load_.schema.read) annotated.push_back(DirectoryOf(file) / ".env.example");
  std::vector<Schema> schemas;
  for (const std::filesystem::path& each : annotated) {
    if (sources::IsReadOnce(each) || !host::Stat(host::ToUtf8(each))) continue;
    if (auto schema = Schema::Load(each, load_.Options(), load_.limits)) {
      schemas.push_back(std::move(*schema));
    } else if (warns && each != file) {
      line_.Warn(host::ToUtf8(each) +
                 " cannot be read, so its @public and @sensitive do not count");
    }
  }
  return schemas;
}

LoadOptions EditFlags::MarksFor(const std::filesystem::path& file) const {
  LoadOptions marks = load_.Options();
  std::vector<std::string> keys;
  for (const Schema& schema : AnnotationsFor(file, true)) {
    schema.AddTo(marks);
    for (const Schema::Field& field : schema.fields) keys.push_back(field.key);
  }
  if (const auto declare = std::exchange(marks.declare_keys, {}))
    declare({keys.begin(), keys.end()}, {}, marks);
  marks.secret_keys.insert(marks.secret_keys.end(), marks.file_keys.begin(), marks.file_keys.end());

  // A key that has both marks is secret.
  const edit::KeySet is_public(marks.public_keys, false);
  const edit::KeySet is_secret(marks.secret_keys, true);
  std::erase_if(keys,
                [&](const std::string& key) { return !is_public.Has(key) || is_secret.Has(key); });
  marks.public_keys = std::move(keys);
  return marks;
}

std::string EditFlags::Profile() const {
  const std::string given = load_.Options().profile;
  return !given.empty() ? given : std::string(sources::ProfileOf(host::ToUtf8(file_.filename())));
}

bool EditFlags::IsLayer() const {
  const std::vector<std::string> layers = sources::LayerNames(load_.Options(), Profile());
  return std::find(layers.begin(), layers.end(), host::ToUtf8(file_.filename())) != layers.end();
}

LoadOptions EditFlags::AnnotatedOptions() const {
  LoadOptions options = load_.Options();
  for (const Schema& schema : AnnotationsFor(file_, false)) schema.AddTo(options);
  if (line_.WasGiven("--schema")) return options;
  const std::string directory = host::Absolute(host::ToUtf8(DirectoryOf(file_))).value_or("");
  for (const std::string& parent :
       sources::SearchedParents(directory, options, load_.limits.parent_depth, host::kFilePaths)) {
    const std::filesystem::path example = host::FromUtf8(parent) / ".env.example";
    if (sources::IsReadOnce(example)) continue;
    if (const auto schema = Schema::Load(example, options, load_.limits)) schema->AddTo(options);
  }
  return options;
}

Snapshot EditFlags::Rehearse(const std::string& profile) const {
  LoadOptions options = AnnotatedOptions();
  options.profile = profile.empty() ? Profile() : profile;
  return RehearseWith(std::move(options), IsLayer(), {});
}

Snapshot EditFlags::RehearseAlone(const sources::Rehearsal& rehearsal) const {
  LoadOptions options = AnnotatedOptions();
  options.environment_wins = options.do_not_override_existing = false;
  options.overrides.clear();
  return RehearseWith(std::move(options), false, rehearsal);
}

Snapshot EditFlags::RehearseWith(LoadOptions options, bool with_layers,
                                 const sources::Rehearsal& rehearsal) const {
  options.allow_command_subst = options.fail_on_warning = options.no_decrypt = false;
  options.require_files = false;
  options.required_files.clear();
  options.without_keys = true;
  DotEnv env(load_.limits);
  detail::Access::Of(env).rehearsal = &rehearsal;
  // The snapshot has the outcome.
  static_cast<void>(with_layers ? env.LoadLayered(DirectoryOf(file_), options)
                                : env.LoadFiles({file_}, options));
  return env.GetSnapshot();
}

const Snapshot& EditFlags::Before() const {
  if (!before_) before_ = Rehearse();
  return *before_;
}

std::set<std::string> EditFlags::OtherProfiles() const {
  std::set<std::string> profiles;
  if (!IsLayer() || !Profile().empty()) return profiles;
  for (const SearchRoot& root :
       DotEnv::DefaultSearchRoots(DirectoryOf(file_), load_.Options(), load_.limits))
    profiles.merge(sources::ProfilesIn(host::ToUtf8(root.path)));
  return profiles;
}

}  // namespace dotenv::cli
