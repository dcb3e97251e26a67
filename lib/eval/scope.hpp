#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "eval/names.hpp"

namespace dotenv::eval {

/// Such as `CUR_DIR`, in any letter case.
bool IsBuiltInName(std::string_view name);

/// Says what a name refers to, by the dialect's order and the evaluation mode.
class Scope {
 public:
  Scope(Load& load, const SymbolResolver& hook);

  /// A definition, which may not be evaluated yet, or a value from elsewhere, or `kUndefined`.
  UseRecord Resolve(std::string_view name, std::uint32_t from);

  /// The key's definition that a reference from another key would find now, or `kNoId`.
  std::uint32_t Visible(std::string_view key) const;

  /// Whether references see only the definitions before them.
  bool InOrder() const { return in_order_; }
  /// Lets references see the definition before its turn.
  void RevealEarly(std::uint32_t id) { revealed_.Assign(store_.definitions[id].Key(), id); }

 private:
  std::uint32_t FindDefinition(std::string_view name, std::uint32_t from);
  std::uint32_t SkipLaterLines(std::uint32_t winner, std::uint32_t from);
  bool BeatsEnvironment(std::uint32_t id) const;
  std::optional<std::string_view> FindVariable(std::string_view name) const;
  std::optional<std::string> FindBuiltIn(std::string_view name, const Source& source) const;

  Load& load_;
  const Store& store_;
  const SymbolResolver& hook_;
  bool in_order_;
  syntax::LookupOrder order_;
  base::KeyIndex revealed_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> skips_;  // of `SkipLaterLines`
};

}  // namespace dotenv::eval
