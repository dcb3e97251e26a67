#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "eval/evaluator.hpp"
#include "sources/collector.hpp"

namespace dotenv::eval {

/// The hint of the error for two names of one key that contradict each other in one layer.
inline constexpr std::string_view kHintAtRivalNames = "remove one of the two";

/// Makes a key's aliases and its `KEY_FILE` candidates for it. Where one outranks the key's own
/// definition, the alias's value or the file's content becomes a new definition of the key. This is
/// part of evaluation, because they may hold references, and other values may refer to the key.
class Indirection {
 public:
  /// The collector's load must have collected all its definitions.
  Indirection(sources::SourceCollector& collector, Evaluator& evaluator, bool in_order);

  /// What a reference reads.
  struct Target {
    std::string_view name;  ///< the one of the key's names that has its value
    /// If it is not `kNoId`, this definition counts and the name needs no lookup. It may be one
    /// that the answer only depends on: if it is not evaluated yet, evaluate it and ask again.
    std::uint32_t id = kNoId;
  };

  /// For a reference to `name` in the definition `from`.
  Target Resolve(std::string_view name, std::uint32_t from);

  /// Gives the key its final winner. Call it once all other definitions are in the index.
  void Settle(const store::NamedKey& key);

 private:
  struct Progress {
    std::uint32_t last_line = kNoId;  ///< the last definition of any name in this load's files
    std::uint32_t content = kNoId;    ///< the definition that was made from the file
    bool is_circular = false;         ///< the path refers to the key
  };

  /// What one of a key's names stands for.
  struct Named : store::NamedCandidate {
    std::uint32_t id;  ///< of its definition; `kNoId` for a variable
    Site site;
  };

  Progress& ProgressOf(const store::NamedKey& key);
  Named WithPlace(const store::NamedCandidate& found) const;
  Named Highest(std::span<const std::string_view> names) const;
  Target ResolveSelfReference(const store::NamedKey& key, std::uint32_t from) const;
  State StateAfter(const Named& name) const;
  Definition& AddUse(Definition& definition, const Named& used);

  // indirection.cpp: aliases
  void SettleAliases(const store::NamedKey& key, std::span<const std::string_view> names);
  void ListVariable(const store::NamedKey& key, const Named& winner);
  void CopyAlias(std::string_view key, const Named& alias, bool fails);
  void NoteLosers(const store::NamedKey& key, const Definition& winner);

  // indirection_files.cpp
  std::uint32_t ResolveFile(const store::NamedKey& key, std::uint32_t from);
  std::uint32_t DefineFromFile(const store::NamedKey& key, const Named& pointer,
                               std::string_view rival);
  bool ReadFile(const store::NamedKey& named, const Named& pointer, std::string_view rival);
  const Definition* EarlierContent(std::string_view key) const;
  void WarnOfUnreadFile(const store::NamedKey& key, const Definition& winner);

  sources::SourceCollector& collector_;
  Load& load_;
  Store& store_;
  Evaluator& evaluator_;
  bool in_order_;
  std::vector<Progress> progress_;  // in the order of the policy's `named_keys`
};

}  // namespace dotenv::eval
