#include "sources/top_layers.hpp"

#include <vector>

namespace dotenv::sources {
namespace {

using base::kNoId;

std::vector<std::string_view> KeysNamedAsVariables(const store::Store& store) {
  base::KeyIndex variables(store.VariablesIgnoreCase());
  variables.Reserve(store.environment->Variables().size());
  for (const auto& variable : store.environment->Variables()) variables.Assign(variable.name, 0);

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

}  // namespace

void EnvironmentLayer::Provide(SourceCollector& collector) const {
  if (!collector.Load().options.environment_wins) return;
  const store::Store& store = collector.Load().store;
  for (const std::string_view key : KeysNamedAsVariables(store)) {
    const std::string_view value = store.FindIn(store.environment.get(), key).value_or("");
    if (store.RefusesVariable(value)) continue;
    collector.AddValue({.path = std::string(store::kEnvironmentPath),
                        .is_file = false,
                        .layer = store::Layer::kEnvironment},
                       key, value);
  }
}

void Overrides::Provide(SourceCollector& collector) const {
  for (const auto& [key, value] : collector.Load().options.overrides) {
    if (key.empty()) {
      collector.Load().log.Report({.file = std::string(store::kOverridePath),
                                   .message = "An override has an empty key",
                                   .hint = "give it a key, or remove it"});
      continue;
    }
    collector.Load().log.TraceOverride(key);
    collector.AddValue({.path = std::string(store::kOverridePath),
                        .is_file = false,
                        .layer = store::Layer::kOverrides},
                       key, value);
  }
}

}  // namespace dotenv::sources
