#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <string_view>
#include <tuple>
#include <vector>

#include "eval/evaluator.hpp"
#include "sources/collector.hpp"

namespace dotenv::eval {

/// Makes `KEY_FILE` a candidate for `KEY`, for the keys in `file_keys`. Where it outranks the key's
/// own definition, the file's content becomes a new definition of the key. This is part of
/// evaluation, because the path may hold references, and other values may refer to the key.
class FileIndirection {
 public:
  /// Gives the id of the definition that counts for a name, or `kNoId`.
  using Visible = std::function<std::uint32_t(std::string_view name)>;

  FileIndirection(sources::SourceCollector& collector, Evaluator& evaluator);

  bool Covers(std::string_view key) const {
    return store_.policy.file_key_index.Find(key) != kNoId;
  }

  /// For a key that it covers: the definition with the file's content, which may have failed, or
  /// `kNoId` unless `KEY_FILE` wins and also outranks `floor`. If the answer depends on a value
  /// that is not made yet, it gives that definition instead. Evaluate it, and ask again.
  std::uint32_t Resolve(std::string_view key, const Visible& visible, store::Rank floor = {});

  /// Gives each key its final winner. Call it once all other definitions are in the index.
  void SettleAll();
  /// Discards the contents that only a reference saw, before a later line replaced them.
  void Finish();

 private:
  struct Pointer : store::Candidate {
    std::string_view name;  ///< `KEY_FILE`
    std::uint32_t id;       ///< of its definition; `kNoId` for a variable
    Site site;
  };

  Pointer PointerOf(std::string_view key, const Visible& visible) const;
  std::uint32_t Define(std::string_view key, const Pointer& pointer, bool conflicts);
  bool Read(std::string_view key, const Pointer& pointer, bool conflicts);
  void NoteLoser(const Pointer& pointer, const Definition& winner);

  sources::SourceCollector& collector_;
  Load& load_;
  Store& store_;
  Evaluator& evaluator_;
  std::vector<std::string_view> pointer_names_;  // in the order of `file_keys`
  std::set<std::uint32_t> circular_;             // pointers whose path refers to their own key
  // The contents so far, by the pointer's name and id, and whether `KEY` conflicts with it.
  std::map<std::tuple<std::string_view, std::uint32_t, bool>, std::uint32_t> contents_;
};

}  // namespace dotenv::eval
