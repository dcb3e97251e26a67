#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "sources/load.hpp"

namespace dotenv::eval {

// All of evaluation is written in these names.
using base::kNoId;
using sources::Load;
using store::Definition;
using store::Layer;
using store::Site;
using store::Source;
using store::State;
using store::Store;
using store::UseRecord;

/// Such as `CUR_DIR`, in any letter case.
bool IsBuiltInName(std::string_view name);

/// It marks the notice of a later line that decrypted text names.
inline constexpr std::string_view kHintAtUnseenLine = "move that line above this one";

class Indirection;

/// Says what a name refers to: which definitions a reference may see in the load's evaluation mode,
/// and where else to look if the store has no value.
class Scope {
 public:
  /// Without `indirection`, a name stands only for itself.
  Scope(Load& load, const SymbolResolver& hook, Indirection* indirection = nullptr);

  /// What `name` is to the definition `from`: a value from elsewhere, `kUndefined`, or a
  /// definition. If that is not evaluated yet, evaluate it and ask again.
  UseRecord Resolve(std::string_view name, std::uint32_t from);

  /// Whether a reference sees only the lines before it, and the layers above the files.
  bool InOrder() const { return in_order_; }

 private:
  std::uint32_t FindDefinition(std::string_view name, std::uint32_t from);
  std::uint32_t SkipLaterLines(std::uint32_t winner, std::uint32_t from);
  void NoteUnseenLine(const Definition& later, const Definition& encrypted);
  std::optional<std::string> FindBuiltIn(std::string_view name, const Source& source) const;

  Load& load_;
  const Store& store_;
  const SymbolResolver& hook_;
  Indirection* indirection_;
  bool in_order_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> skips_;  // of `SkipLaterLines`
};

}  // namespace dotenv::eval
