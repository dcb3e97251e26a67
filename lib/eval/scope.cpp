#include "eval/scope.hpp"

#include "host/directory.hpp"
#include "host/path.hpp"
#include "secrecy/key_pairs.hpp"
#include "secrecy/vocabulary.hpp"
#include "text/chars.hpp"

namespace dotenv::eval {
namespace {

using host::kNativePaths;
using syntax::LookupOrder;
using syntax::WhenExisting;

constexpr std::string_view kBuiltInNames[] = {"APP_DIR", "APP_EXE", "CUR_DIR", "CUR_FILE",
                                              "DIR_SEP"};

LookupOrder OrderFor(const Load& load) {
  if (load.options.environment_wins) return LookupOrder::kFileFirst;
  if (load.SkipsExisting() && load.rules.when_existing == WhenExisting::kStoreExisting)
    return LookupOrder::kEnvironmentFirst;
  const bool widened =
      load.rules.lookup == LookupOrder::kFileOnly && load.options.references_see_environment;
  return widened ? LookupOrder::kFileFirst : load.rules.lookup;
}

}  // namespace

bool IsBuiltInName(std::string_view name) { return secrecy::vocabulary::IsIn(kBuiltInNames, name); }

Scope::Scope(Load& load, const SymbolResolver& hook)
    : load_(load),
      store_(load.store),
      hook_(hook),
      in_order_(!load.rules.merges_first || load.options.streaming_evaluation),
      order_(OrderFor(load)),
      revealed_(load.store.ignore_case) {}

UseRecord Scope::Resolve(std::string_view name, std::uint32_t from) {
  // Anyone with the public key can write a reference that no reviewer sees.
  if (store_.definitions[from].statement->IsEncrypted() && secrecy::HoldsDecryptionKey(name))
    return {name};
  if (order_ == LookupOrder::kEnvironmentFirst && !BeatsEnvironment(FindDefinition(name, from))) {
    if (const auto value = FindVariable(name))
      return {.name = name, .value = *value, .kind = UseKind::kEnvironment};
  }

  bool skipped = false;
  if (const std::uint32_t id = FindDefinition(name, from); id != kNoId) {
    const Definition& definition = store_.definitions[id];
    skipped = definition.skipped && load_.rules.when_existing != WhenExisting::kStillVisible;
    // What failed in an earlier load has no error in this one, so it is simply absent.
    const bool gone = id < store_.first_new_definition && !definition.IsStored();
    if (!skipped && !gone) return {.name = name, .definition = id, .kind = UseKind::kFile};
  }
  if (const auto value = store_.outer != nullptr ? store_.outer->Find(name) : std::nullopt) {
    return {.name = name, .value = *value, .kind = UseKind::kFile};
  }
  if (order_ != LookupOrder::kFileOnly || skipped) {
    if (const auto value = FindVariable(name))
      return {.name = name, .value = *value, .kind = UseKind::kEnvironment};
  }

  const Source& source = store_.SourceOf(store_.definitions[from]);
  base::Arena& arena = load_.memory->arena;
  if (const auto value = load_.rules.has_built_ins ? FindBuiltIn(name, source) : std::nullopt) {
    return {.name = name, .value = arena.Copy(*value), .kind = UseKind::kBuiltIn};
  }
  if (hook_) {
    if (const auto value = hook_(std::string(name), source.is_file ? source.path : "")) {
      return {.name = name, .value = arena.Copy(*value), .kind = UseKind::kHook};
    }
  }
  return {name};
}

std::uint32_t Scope::Visible(std::string_view key) const {
  const std::uint32_t revealed = revealed_.Size() > 0 ? revealed_.Find(key) : kNoId;
  return revealed != kNoId ? revealed : store_.index.Find(key);
}

std::uint32_t Scope::FindDefinition(std::string_view name, std::uint32_t from) {
  const Definition& current = store_.definitions[from];
  // In order, a plain definition is not bound yet, so its own key gives the previous one.
  const std::uint32_t id = in_order_ ? Visible(name)
                           : text::Equals(name, current.Key(), store_.ignore_case)
                               ? current.previous
                               : store_.index.Find(name);
  return current.statement->IsEncrypted() ? SkipLaterLines(id, from) : id;
}

// As in dotenvx, decrypted text does not see the rest of its own file. In order it sees no later
// file either, although it is evaluated late.
std::uint32_t Scope::SkipLaterLines(std::uint32_t winner, std::uint32_t from) {
  const auto is_later = [&](std::uint32_t id) {
    if (id == kNoId || id < from) return false;
    const Definition& definition = store_.definitions[id];
    return in_order_ ? store_.LayerOf(definition) == Layer::kFiles
                     : definition.source == store_.definitions[from].source;
  };
  if (!is_later(winner)) return winner;
  const auto [skip, is_new] = skips_.try_emplace({winner, from}, winner);
  while (is_new && is_later(skip->second)) skip->second = store_.definitions[skip->second].previous;
  return skip->second;
}

// No dialect's tool has these layers, so its order does not speak of them.
bool Scope::BeatsEnvironment(std::uint32_t id) const {
  return id != kNoId && store_.LayerOf(store_.definitions[id]) > Layer::kKeyDirectory;
}

std::optional<std::string_view> Scope::FindVariable(std::string_view name) const {
  const auto value = store_.FindIn(store_.environment.get(), name);
  const bool ignores_empty = load_.rules.ignores_empty_variables && !store_.environment_is_layer;
  return ignores_empty && value && value->empty() ? std::nullopt : value;
}

std::optional<std::string> Scope::FindBuiltIn(std::string_view name, const Source& source) const {
  if (!IsBuiltInName(name)) return std::nullopt;
  const auto is = [name](std::string_view built_in) {
    return text::EqualsIgnoringCase(name, built_in);
  };
  if (is("DIR_SEP")) return std::string(1, kNativePaths.Separator());
  if (is("CUR_FILE")) return source.is_file ? source.path : "";
  std::string path;
  if (is("CUR_DIR")) {
    path = source.is_file ? std::string(kNativePaths.Parent(source.path))
                          : host::WorkingDirectory().value_or("");
  } else if (is("APP_EXE")) {
    path = host::ExecutablePath();
  } else if (is("APP_DIR")) {
    path = kNativePaths.Parent(host::ExecutablePath());
  }
  return path.empty() ? std::nullopt : std::optional(std::move(path));
}

}  // namespace dotenv::eval
