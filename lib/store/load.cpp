#include "store/load.hpp"

#include <utility>

#include "host/command.hpp"

namespace dotenv::store {

namespace {

void TakeListedKeys(const LoadOptions& options, Store& store) {
  store.earlier_secrecy.DeclareAll(options.secret_keys);
  for (const std::string& key : options.public_keys) store.earlier_secrecy.DeclarePublic(key);
  store.file_keys = options.file_keys;
  for (const std::string& key : store.file_keys) {
    store.earlier_secrecy.Declare(key);
    store.file_key_index.Assign(key, 0);
  }
}

}  // namespace

Load::Load(const LoadOptions& load_options, const Limits& load_limits, Store& new_store,
           std::shared_ptr<const host::Environment> environment)
    : limits(load_limits),
      options(load_options),
      rules(syntax::RulesOf(load_options.dialect)),
      store(new_store),
      log(new_store, load_limits.max_errors),
      memory(new_store.memory) {
  memory->environment = environment;
  store.environment = std::move(environment);
  store.fails_on_warning = options.fail_on_warning;
  store.environment_comes_first = options.environment_wins || options.do_not_override_existing;
  store.decrypts = rules.when_encrypted != syntax::WhenEncrypted::kWarn && !options.no_decrypt;
  if (options.environment_wins) store.environment_is_layer = true;
  if (!options.secret_keys.empty() || !options.file_keys.empty() || !options.public_keys.empty())
    TakeListedKeys(options, store);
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
                      : store.environment->Find(rules.mode_variable, false).value_or(""),
          .cmd_shell = host::kShellIsCmd,
          .no_decrypt = options.no_decrypt,
          .max_nesting = limits.max_nesting,
          .max_diagnostics = limits.max_errors};
}

std::shared_ptr<const host::Environment> EnvironmentFor(const LoadOptions& options) {
  return std::make_shared<const host::Environment>(options.environment
                                                       ? host::Environment(*options.environment)
                                                       : host::Environment::OfProcess());
}

}  // namespace dotenv::store
