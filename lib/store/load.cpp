#include "store/load.hpp"

#include <utility>

#include "host/command.hpp"

namespace dotenv::store {

Load::Load(const LoadOptions& load_options, const Limits& load_limits, Store& new_store)
    : limits(load_limits),
      options(load_options),
      rules(syntax::RulesOf(load_options.dialect)),
      store(new_store),
      log(new_store, load_limits.max_errors),
      memory(new_store.memory) {
  Policy& policy = store.policy;
  policy = {.limits = limits,
            .rules = &rules,
            .fails_on_warning = options.fail_on_warning,
            .first_definition_wins = options.first_definition_wins,
            .references_see_environment = options.references_see_environment,
            .file_keys = options.file_keys,
            .file_key_index = base::KeyIndex(store.ignore_case)};
  secrecy::Ledger& secrecy = store.history.secrecy;
  secrecy.DeclareAll(options.secret_keys);
  for (const std::string& key : options.public_keys) secrecy.DeclarePublic(key);
  for (const std::string& key : policy.file_keys) {
    secrecy.Declare(key);
    if (!key.empty())
      policy.file_key_index.Assign(key, static_cast<std::uint32_t>(&key - policy.file_keys.data()));
  }
}

std::shared_ptr<Source> Load::NewSource(Provenance provenance) const {
  auto source = std::make_shared<Source>();
  static_cast<Provenance&>(*source) = std::move(provenance);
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

}  // namespace dotenv::store
