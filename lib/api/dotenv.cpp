#include "dotenv/dotenv.hpp"

#include "api/instance.hpp"
#include "base/limits.hpp"
#include "host/directory.hpp"
#include "host/path.hpp"
#include "sources/roots.hpp"
#include "text/utf8.hpp"

namespace dotenv {

using detail::Access;
using detail::Instance;
using store::Store;

DotEnv::DotEnv() : instance_(std::make_unique<Instance>()) {}
DotEnv::DotEnv(const Limits& limits) : DotEnv() { instance_->limits = base::Clamp(limits); }
DotEnv::DotEnv(const DotEnv& other)
    : Settings(other), instance_(std::make_unique<Instance>(*other.instance_)) {}
DotEnv::~DotEnv() = default;

// NOLINTNEXTLINE(bugprone-unhandled-self-assignment): it copies before it changes anything.
DotEnv& DotEnv::operator=(const DotEnv& other) {
  Instance copy = *other.instance_;
  copy.dependencies.Add(instance_->dependencies.All());
  *instance_ = std::move(copy);
  return *this;
}

LoadResult DotEnv::LoadLayered(const std::filesystem::path& directory, const LoadOptions& options) {
  return api::RunLoad(*instance_, options, [&](sources::SourceCollector& collector) {
    sources::AddLayers(collector, directory, instance_->roots);
  });
}

LoadResult DotEnv::LoadFiles(const std::vector<std::filesystem::path>& files,
                             const LoadOptions& options) {
  return api::RunLoad(*instance_, options, [&](sources::SourceCollector& collector) {
    sources::AddNamedFiles(collector, files, options.require_files);
  });
}

LoadResult DotEnv::LoadString(std::string_view text, const LoadOptions& options,
                              const std::filesystem::path& source_file) {
  return api::RunLoad(*instance_, options, [&](sources::SourceCollector& collector) {
    sources::AddInlineText(collector, text, source_file);
  });
}

LoadResult DotEnv::LoadKeyDirectory(const std::filesystem::path& directory,
                                    const LoadOptions& options) {
  return LoadKeyDirectory(KeyDirectory{directory}, options);
}

LoadResult DotEnv::LoadKeyDirectory(const KeyDirectory& directory, const LoadOptions& options) {
  return api::RunLoad(*instance_, options, [&](sources::SourceCollector& collector) {
    sources::AddKeyDirectory(collector, directory);
  });
}

std::optional<std::string> DotEnv::TryGetValue(std::string_view key) const {
  const auto value = instance_->snapshot.Find(key);
  return value ? std::optional<std::string>(*value) : std::nullopt;
}

bool DotEnv::TryGetValue(std::string_view key, std::string& out) const {
  const auto value = instance_->snapshot.Find(key);
  if (value) out = *value;
  return value.has_value();
}

std::string DotEnv::GetValue(std::string_view key, std::string_view fallback) const {
  return std::string(instance_->snapshot.Find(key).value_or(fallback));
}

std::map<std::string, std::string> DotEnv::AsDictionary() const {
  std::map<std::string, std::string> dictionary;
  for (const auto& [key, value] : instance_->snapshot.Entries()) dictionary.emplace(key, value);
  return dictionary;
}

tl::expected<std::optional<Setting>, Error> DotEnv::FindSetting(std::string_view key) const {
  const Store& store = Access::Of(instance_->snapshot);
  // A stored value needs no fresh copy of the environment.
  if (store.FindStored(key) != nullptr) return instance_->snapshot.FindSetting(key);
  return store.FindSetting(key, store.environment.Now());
}

detail::Backing DotEnv::GetBacking() const { return {&instance_->snapshot, true}; }

Error DotEnv::DescribeAbsence(std::string_view key) const {
  return Access::DescribeAbsence(instance_->snapshot, key);
}

void DotEnv::SetSearchRoots(std::vector<SearchRoot> roots) { instance_->roots = std::move(roots); }

std::vector<SearchRoot> DotEnv::DefaultSearchRoots(const std::filesystem::path& directory,
                                                   const LoadOptions& options,
                                                   const Limits& limits) {
  std::vector<SearchRoot> roots;
  const std::string base = host::Absolute(host::ToUtf8(directory)).value_or("");
  for (const sources::Root& root :
       sources::DefaultRoots(base, options, limits.parent_depth, *store::EnvironmentFor(options),
                             host::kValuePaths)) {
    roots.emplace_back(root.kind, host::FromUtf8(root.path));
  }
  return roots;
}

void DotEnv::OnResolveSymbol(SymbolResolver hook) { instance_->hook = std::move(hook); }

void DotEnv::Clear() {
  instance_->snapshot = Snapshot();
  instance_->last_options = {};
}

const std::vector<TraceEvent>& DotEnv::GetTrace() const { return instance_->snapshot.GetTrace(); }
const std::vector<Error>& DotEnv::GetErrors() const { return instance_->snapshot.GetErrors(); }
Snapshot DotEnv::GetSnapshot() const { return instance_->snapshot; }

Explanation DotEnv::Explain(std::string_view key, ExplainOptions options) const {
  return instance_->snapshot.Explain(key, options);
}

tl::expected<void, Error> DotEnv::ExportToProcess() const {
  const auto refusal = [this](std::string_view key, std::string_view reason) {
    key = Access::Of(instance_->snapshot).Secrecy().ShownName(key);
    return tl::make_unexpected(
        Error{.kind = ErrorKind::kIo,
              .message = text::Concat({"Cannot export ", text::Abbreviate(key), ": ", reason}),
              .hint = "read it with TryGetValue instead",
              .key = text::Abbreviate(key)});
  };
  const auto process = host::Environment::OfProcess();
  const auto entries = Access::Of(instance_->snapshot).AssignmentsFor(process);
  for (const auto& [key, value] : entries) {
    if (!host::FitsEnvironment(key, value)) return refusal(key, "it holds NUL, or = in its name");
  }
  for (const auto& [key, value] : entries) {
    if (!host::SetVariable(std::string(key), std::string(value)))
      return refusal(key, "the system refused it");
  }
  return {};
}

}  // namespace dotenv
