#include "store/load.hpp"

#include <algorithm>
#include <utility>

#include "host/command.hpp"

namespace dotenv::store {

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
  for (const std::string& key : options.secret_keys) {
    if (std::find(store.secret_keys.begin(), store.secret_keys.end(), key) ==
        store.secret_keys.end()) {
      store.secret_keys.push_back(key);
    }
  }
}

std::shared_ptr<Source> Load::NewSource(Provenance provenance) const {
  auto source = std::make_shared<Source>();
  static_cast<Provenance&>(*source) = std::move(provenance);
  source->memory = memory;
  return source;
}

syntax::ParseOptions Load::ParseOptionsFor(const Source& source) const {
  return {.expand_defaults = options.expand_defaults,
          .lenient = options.lenient,
          .secret_file = source.secret,
          .mode = rules.mode_variable.empty()
                      ? ""
                      : store.environment->Find(rules.mode_variable, false).value_or(""),
          .cmd_shell = host::kShellIsCmd,
          .max_nesting = limits.max_nesting,
          .max_diagnostics = limits.max_errors,
          .secret_keys = &store.secret_keys};
}

void Load::ReportSyntax(std::uint32_t id) {
  syntax::Document& document = store.sources[id]->document;
  for (syntax::Diagnostic& each : std::exchange(document.diagnostics, {})) {
    log.Report({.kind = each.kind,
                .message = std::move(each.message),
                .hint = std::move(each.hint),
                .fatal = each.fatal},
               {id, each.offset});
  }
  log.CountOmitted(document.omitted_diagnostics);
}

std::shared_ptr<const host::Environment> EnvironmentFor(const LoadOptions& options) {
  return std::make_shared<const host::Environment>(options.environment
                                                       ? host::Environment(*options.environment)
                                                       : host::Environment::OfProcess());
}

}  // namespace dotenv::store
