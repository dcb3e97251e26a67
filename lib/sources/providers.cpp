#include "sources/providers.hpp"

#include <algorithm>

#include "host/path.hpp"
#include "secrecy/names.hpp"
#include "text/chars.hpp"

namespace dotenv::sources {
namespace {

using base::kNoId;

std::vector<std::string_view> KeysNamedAsVariables(const store::Store& store) {
  base::KeyIndex variables(store.environment.IgnoresCase());
  variables.Reserve(store.environment.Raw().Variables().size());
  for (const auto& variable : store.environment.Raw().Variables())
    variables.Assign(variable.name, 0);

  base::KeyIndex seen(store.ignore_case);
  std::vector<std::string_view> keys;
  const auto consider = [&](std::string_view key) {
    if (variables.Find(key) != kNoId && seen.Assign(key, 0) == kNoId) keys.push_back(key);
  };
  for (const std::uint32_t id : store.WinnersNamedAsVariables())
    consider(store.definitions[id].Key());
  for (const store::Definition& definition : store.NewDefinitions()) {
    consider(definition.Key());
    for (const syntax::Node& node : store.NodesOf(definition)) {
      if (node.kind == syntax::NodeKind::kAssign) consider(node.text);
    }
  }
  return keys;
}

// Only variables whose key is defined so far are added, so that a listing of the keys does not
// become a copy of the environment.
void AddEnvironment(SourceCollector& collector) {
  if (!collector.CurrentLoad().store.environment.Wins()) return;
  const store::Store& store = collector.CurrentLoad().store;
  for (const std::string_view key : KeysNamedAsVariables(store)) {
    const std::string_view* value = store.environment.Find(key);
    if (value == nullptr) continue;
    collector.AddValue(store::Layer::kEnvironment,
                       {.key = std::string(key),
                        .value = std::string(*value),
                        .origin = std::string(store::kEnvironmentPath)});
  }
}

void AddOverrides(SourceCollector& collector) {
  for (const auto& [key, value] : collector.CurrentLoad().options.overrides) {
    if (key.empty()) {
      collector.CurrentLoad().log.Report({.file = std::string(store::kOverridePath),
                                          .message = "An override has an empty key",
                                          .hint = "give it a key, or remove it"});
      continue;
    }
    collector.AddValue(store::Layer::kOverrides,
                       {.key = key, .value = value, .origin = std::string(store::kOverridePath)});
    collector.CurrentLoad().log.TraceLiteral(collector.CurrentLoad().store.definitions.back());
  }
}

bool WasLoaded(const store::Store& store, const std::string& path) {
  const auto any_file = [&store](auto matches) {
    return std::any_of(store.history.files.begin(), store.history.files.end(), matches) ||
           std::any_of(store.sources.begin(), store.sources.end(), [&](const auto& source) {
             return source->is_file && matches(source->path);
           });
  };
  if (any_file([&](const std::string& loaded) { return loaded == path; })) return true;
  const auto wanted = host::Stat(path);
  return wanted && any_file([&](const std::string& loaded) {
           const auto info = host::Stat(loaded);
           return info && info->id == wanted->id;
         });
}

}  // namespace

void AddNamedFiles(SourceCollector& collector, const std::vector<std::filesystem::path>& files,
                   bool must_exist) {
  for (const std::filesystem::path& file : files) {
    const std::string path = host::ToUtf8(file);
    if (path == "-") {
      collector.AddFile({"<stdin>", FileRequest::Role::kStandardInput});
    } else if (auto absolute = collector.Absolute(path)) {
      collector.AddFile({std::move(*absolute),
                         must_exist ? FileRequest::Role::kRequired : FileRequest::Role::kNamed});
    }
  }
}

void AddInlineText(SourceCollector& collector, std::string_view text,
                   const std::filesystem::path& file) {
  Load& load = collector.CurrentLoad();
  auto path = file.empty() ? "<string>" : collector.Absolute(host::ToUtf8(file));
  if (!path) return;
  if (text.size() > load.limits.max_file_size) {
    load.log.Trace(TraceKind::kIgnored, *path);
    return load.log.Report(DescribeReadFailure(*path, {host::Fault::kTooLarge}, load.limits));
  }
  load.log.Trace(TraceKind::kLoaded, *path);
  const bool secret = secrecy::IsSecretFileName(host::kNativePaths.FileName(*path));
  collector.AddText({.path = std::move(*path), .is_file = !file.empty(), .secret = secret},
                    std::string(text));
}

void AddTopLayers(SourceCollector& collector) {
  AddOwnSources(collector, Rank::kAboveFiles);
  for (const KeyDirectory& directory : collector.CurrentLoad().options.key_directories) {
    AddKeyDirectory(collector, directory);
  }
  AddEnvironment(collector);
  AddOwnSources(collector, Rank::kAboveEnvironment);
  AddOverrides(collector);
}

void CheckRequiredFiles(SourceCollector& collector) {
  Load& load = collector.CurrentLoad();
  const std::string& root = load.memory->first_root;
  for (const std::filesystem::path& file : load.options.required_files) {
    const bool in_root = !file.has_parent_path() && !root.empty();
    const auto path = in_root ? collector.Resolve(root, host::ToUtf8(file))
                              : collector.Absolute(host::ToUtf8(file));
    if (!path || WasLoaded(load.store, *path)) continue;
    const bool exists = host::Stat(*path).has_value();
    load.log.Report(
        {.file = *path,
         .kind = ErrorKind::kIo,
         .message =
             text::Concat({"Required file ", *path, exists ? " was not loaded" : " was not found"}),
         .hint = exists ? "check that it is a readable layer of this profile, or include it"
                        : "create it, or check the path"});
  }
}

}  // namespace dotenv::sources
