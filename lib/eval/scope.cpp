#include "eval/scope.hpp"

#include "eval/indirection.hpp"
#include "host/directory.hpp"
#include "host/path.hpp"
#include "secrecy/key_pairs.hpp"
#include "secrecy/vocabulary.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::eval {
namespace {

using host::kNativePaths;

constexpr std::string_view kBuiltInNames[] = {"APP_DIR", "APP_EXE", "CUR_DIR", "CUR_FILE",
                                              "DIR_SEP"};

}  // namespace

bool IsBuiltInName(std::string_view name) { return secrecy::vocabulary::IsIn(kBuiltInNames, name); }

Scope::Scope(Load& load, const SymbolResolver& hook, Indirection* indirection)
    : load_(load),
      store_(load.store),
      hook_(hook),
      indirection_(indirection),
      in_order_(!load.rules.merges_first || load.options.streaming_evaluation) {}

UseRecord Scope::Resolve(std::string_view name, std::uint32_t from) {
  // Anyone with the public key can write a reference that no reviewer sees.
  if (secrecy::HoldsDecryptionKey(name) &&
      (store_.definitions[from].statement->IsEncrypted() ||
       store_.SourceOf(store_.definitions[from]).IsBehindCiphertext()))
    return {name};
  if (const auto* value = store_.outer != nullptr ? store_.outer->FindStored(name) : nullptr)
    return {.name = name, .value = *value, .kind = UseKind::kFile};
  if (indirection_ != nullptr && !store_.policy.named_keys.empty()) {
    const auto [winner, id] = indirection_->Resolve(name, from);
    if (id != kNoId) return {.name = winner, .definition = id, .kind = UseKind::kFile};
    name = winner;
  }
  const store::Candidate found = LookupReference(store_, name, FindDefinition(name, from));
  if (found.definition != nullptr)
    return {.name = name, .definition = store_.IdOf(*found.definition), .kind = UseKind::kFile};
  if (found.IsCiphertext())
    return {.name = name, .kind = UseKind::kEnvironment, .is_ciphertext = true};
  if (found.Exists()) return {.name = name, .value = *found.value, .kind = UseKind::kEnvironment};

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

std::uint32_t Scope::FindDefinition(std::string_view name, std::uint32_t from) {
  const Definition& current = store_.definitions[from];
  // In file order a definition enters the index only once it is evaluated, so the index gives the
  // previous definition of its own key too.
  const std::uint32_t id = !in_order_ && text::Equals(name, current.Key(), store_.ignore_case)
                               ? current.previous
                               : store_.index.Find(name);
  return current.statement->IsEncrypted() ? SkipLaterLines(id, from) : id;
}

// As in dotenvx, decrypted text does not see the rest of its own file. In file order it sees no
// later file either, although it is evaluated late.
std::uint32_t Scope::SkipLaterLines(std::uint32_t winner, std::uint32_t from) {
  const auto is_later = [&](std::uint32_t id) {
    if (id == kNoId || id < from) return false;
    const Definition& definition = store_.definitions[id];
    const Layer layer = store_.LayerOf(definition);
    return in_order_ ? layer == Layer::kFiles || layer >= Layer::kIndirect
                     : definition.source == store_.definitions[from].source;
  };
  if (!is_later(winner)) return winner;
  const auto [skip, is_new] = skips_.try_emplace({winner, from}, winner);
  if (is_new && !in_order_) NoteUnseenLine(store_.definitions[winner], store_.definitions[from]);
  while (is_new && is_later(skip->second)) skip->second = store_.definitions[skip->second].previous;
  return skip->second;
}

// The same text would see the line if it were not encrypted.
void Scope::NoteUnseenLine(const Definition& later, const Definition& encrypted) {
  if (text::Equals(later.Key(), encrypted.Key(), store_.ignore_case)) return;
  const std::string line =
      std::to_string(store_.SourceOf(later).PositionAt(later.statement->begin).line);
  load_.log.Report(
      store::AsNotice(
          {.message = text::Concat(
               {text::Abbreviate(encrypted.Key()), " refers to ", text::Abbreviate(later.Key()),
                ", but is encrypted, and so does not see the later line ", line}),
           .hint = std::string(kHintAtUnseenLine)}),
      {encrypted.source, encrypted.statement->value_begin});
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
