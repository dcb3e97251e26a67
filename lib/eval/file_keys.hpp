#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "eval/evaluator.hpp"
#include "sources/collector.hpp"

namespace dotenv::eval {

/// Chooses between `KEY` and `KEY_FILE`. That is part of evaluation, because the path may hold
/// references, and other values may refer to the key.
class FileKeys {
 public:
  /// The key can be settled once the definitions before `after` are admitted.
  struct Turn {
    std::uint32_t after;
    std::string_view key;
  };

  FileKeys(sources::SourceCollector& collector, Scope& scope, Evaluator& evaluator)
      : collector_(collector),
        load_(collector.Load()),
        store_(load_.store),
        scope_(scope),
        evaluator_(evaluator) {}

  /// In order. In file order each is as early as it can be, so that the lines after it see the key.
  std::vector<Turn> Turns() const;

  /// If `KEY_FILE` wins, adds a definition of the key that is above all its others.
  void Settle(std::string_view key);

  /// To be called when all other definitions are admitted.
  void Finish();

 private:
  /// The highest definition or variable of a name.
  struct Claim {
    std::string_view name;
    std::uint32_t id = kNoId;  ///< none for a variable
  };
  enum class Rank { kBelow, kSameLayer, kAbove };

  std::optional<Claim> ClaimOf(std::string_view name) const;
  Rank Compare(Claim claim, Claim other) const;
  bool BeatsVariables(std::uint32_t id) const;
  std::optional<std::string_view> ValueOf(Claim claim);
  Site SiteOf(Claim claim) const;

  void NoteLoser(Claim pointer, Claim winner);
  bool Check(std::string_view key, Claim pointer, std::optional<Claim> direct);
  void Conclude(std::string_view key, Claim pointer, bool was_read);

  sources::SourceCollector& collector_;
  Load& load_;
  Store& store_;
  Scope& scope_;
  Evaluator& evaluator_;
  base::KeyIndex used_by_paths_{store_.ignore_case};
  std::vector<std::uint32_t> unbound_;
};

}  // namespace dotenv::eval
