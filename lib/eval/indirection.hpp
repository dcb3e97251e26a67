#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "eval/evaluator.hpp"
#include "sources/collector.hpp"

namespace dotenv::eval {

/// Makes `KEY_FILE` a candidate for `KEY`, for the keys in `file_keys`. Where it outranks the key's
/// own definition, the file's content becomes a new definition of the key. This is part of
/// evaluation, because the path may hold references, and other values may refer to the key.
class Indirection {
 public:
  /// The collector's load must have collected all its definitions.
  Indirection(sources::SourceCollector& collector, Evaluator& evaluator);

  /// The definition with the content of the key's file, which may have failed, or `kNoId` unless
  /// `KEY_FILE` wins. If the answer depends on a value that is not made yet, it gives that
  /// definition instead. Evaluate it, and ask again.
  ///
  /// In file order, `from` is the definition that asks. It gets `kNoId` while a later line may
  /// still change the winner, because the file of a `KEY_FILE` that loses need not exist.
  std::uint32_t Resolve(std::string_view name, std::uint32_t from = kNoId);

  /// Gives each key its final winner. Call it once all other definitions are in the index.
  void SettleAll();

 private:
  struct FileKey {
    std::string_view key;
    std::string_view pointer_name;    ///< `KEY_FILE`
    std::uint32_t last_line = kNoId;  ///< the last definition of either name in this load's files
    std::uint32_t content = kNoId;    ///< the definition that was made from the file
    bool is_circular = false;         ///< the path refers to the key
  };

  /// What `KEY_FILE` stands for.
  struct Pointer : store::Candidate {
    std::uint32_t id;  ///< of its definition; `kNoId` for a variable
    Site site;
  };

  Pointer PointerOf(const FileKey& file_key) const;
  std::uint32_t Define(const FileKey& file_key, const Pointer& pointer, bool conflicts);
  bool Read(const FileKey& file_key, const Pointer& pointer, bool conflicts);
  const Definition* EarlierContent(std::string_view key) const;
  void NoteLoser(const FileKey& file_key, const Definition& winner);

  sources::SourceCollector& collector_;
  Load& load_;
  Store& store_;
  Evaluator& evaluator_;
  std::vector<FileKey> file_keys_;  // in the order of the policy's
};

}  // namespace dotenv::eval
