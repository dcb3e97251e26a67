#include "sources/load.hpp"

#include <utility>

#include "base/wipe.hpp"
#include "store/key_names.hpp"

namespace dotenv::sources {

LoadContext::~LoadContext() {
  for (auto& [id, bytes] : streams_) {
    if (bytes) base::Wipe(*bytes);
  }
}

host::Result<std::string> LoadContext::ReadAll(host::InputFile& file, bool is_standard_input) {
  const host::FileId id = file.Info().id;
  if (rehearsal != nullptr && rehearsal->edited.contains(id)) return rehearsal->edited.at(id);
  const bool is_read_once = is_standard_input || file.Info().type == host::FileType::kStream;
  if (is_read_once && streams_.contains(id)) return streams_.at(id);
  // Someone may be typing standard input.
  const auto timeout = is_standard_input ? std::chrono::milliseconds::max() : limits.fifo_timeout;
  auto bytes = file.ReadAll(limits.max_file_size, host::Deadline(timeout));
  if (is_read_once) streams_.emplace(id, bytes);
  return bytes;
}

bool LoadContext::Spares(const std::string& path) const {
  return rehearsal != nullptr &&
         host::Stat(path).value_or(host::FileInfo{}).type == host::FileType::kStream;
}

std::uint64_t LoadContext::SizeOf(const host::FileInfo& info) const {
  const auto stream = streams_.find(info.id);
  return stream != streams_.end() && stream->second ? stream->second->size() : info.size;
}

Dependency& LoadContext::DependOn(std::string path, std::optional<host::FileInfo> info) {
  dependencies.push_back({.path = std::move(path), .seen = started_, .info = info});
  return dependencies.back();
}

void LoadContext::DependOnListing(std::string path, Dependency::Lister list, std::string listing) {
  dependencies.push_back(
      {.path = std::move(path), .seen = started_, .list = list, .listing = std::move(listing)});
}

Load::Load(LoadContext& call, const LoadOptions& load_options, store::Store& new_store)
    : context(call),
      limits(call.limits),
      options(load_options),
      rules(syntax::RulesOf(load_options.dialect)),
      store(new_store),
      log(new_store, limits.max_errors),
      memory(new_store.memory) {
  store.policy = {.limits = limits,
                  .rules = &rules,
                  .fails_on_warning = options.fail_on_warning,
                  .first_definition_wins = options.first_definition_wins,
                  .references_see_environment = options.references_see_environment,
                  .profile = options.profile,
                  .name_index = base::KeyIndex(store.ignore_case)};
  DeclareKeys(options);
}

void Load::DeclareKeys(const LoadOptions& lists) {
  secrecy::Ledger& secrecy = store.history.secrecy;
  secrecy.DeclareAll(lists.secret_keys);
  for (const std::string& key : lists.public_keys) secrecy.DeclarePublic(key);
  DeclareNames(store, lists);
}

void Load::DeclareCollectedKeys() {
  if (!options.declare_keys) return;
  std::vector<std::string_view> keys;
  std::vector<std::string_view> variables;
  for (const store::Definition& each : store.definitions) keys.push_back(each.Key());
  for (const auto& each : store.environment.Raw().Variables()) variables.push_back(each.name);
  LoadOptions more{.case_sensitive_keys = options.case_sensitive_keys};
  options.declare_keys(keys, variables, more);
  DeclareKeys(more);
}

std::shared_ptr<store::Source> Load::NewSource(store::Provenance provenance) const {
  auto source = std::make_shared<store::Source>();
  static_cast<store::Provenance&>(*source) = std::move(provenance);
  source->memory = memory;
  return source;
}

syntax::ParseOptions Load::ParseOptions() const {
  return {.expand_defaults = options.expand_defaults,
          .lenient = options.lenient,
          .mode = rules.mode_variable.empty()
                      ? ""
                      : store.environment.Raw().Find(rules.mode_variable, false).value_or(""),
          .cmd_shell = host::kShellIsCmd,
          .no_decrypt = options.no_decrypt,
          .max_nesting = limits.max_nesting,
          .max_diagnostics = limits.max_errors};
}

}  // namespace dotenv::sources
