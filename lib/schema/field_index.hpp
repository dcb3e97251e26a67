#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/prefix_index.hpp"
#include "dotenv/check.hpp"
#include "store/store.hpp"
#include "text/spelling.hpp"

namespace dotenv::schema {

/// Says which field a key belongs to, for a struct and for an example file alike. The fields must
/// outlive the index, and keep their keys.
class FieldIndex {
 public:
  explicit FieldIndex(bool ignore_case)
      : keys_(ignore_case),
        file_keys_(ignore_case),
        prefix_ids_(ignore_case),
        ignored_keys_(ignore_case),
        ignored_prefixes_(ignore_case),
        owning_prefixes_(ignore_case) {}

  /// A pattern's stem becomes the prefix of a list or a map.
  void Add(const Schema::Field& field);
  void AddPrefix(const Schema::Field& prefix);
  /// The prefix of a struct's group, which owns no key for that alone.
  void AddGroup(const Schema::Field& group);
  /// Another program's key, or all of its keys that start so.
  void Ignore(const Schema::Field& other, bool is_prefix);

  /// Whether the key is a field's `KEY_FILE`.
  bool NamesFile(std::string_view key) const { return file_keys_.Find(key) != base::kNoId; }
  /// Whether a field reads the key, as its own, as an alias or as a `KEY_FILE`.
  bool Reads(std::string_view key) const {
    return keys_.Find(key) != base::kNoId || NamesFile(key);
  }
  bool IgnoresByName(std::string_view key) const { return ignored_keys_.Find(key) != base::kNoId; }
  bool Ignores(std::string_view key) const {
    return IgnoresByName(key) || ignored_prefixes_.Covers(key);
  }
  /// Whether `KEY_FILE` is free to name the field's file, because no field has it as its own key.
  bool AllowsFileSuffix(const Schema::Field& field) const;
  /// The longest prefix that leaves some rest of the key, or null.
  const Schema::Field* PrefixOf(std::string_view key) const { return FindPrefix(key).first; }
  /// The size of that prefix, as the key spells it; 0 if there is none.
  std::size_t PrefixSizeOf(std::string_view key) const { return FindPrefix(key).second; }
  /// Whether the key is a field's, is ignored, or belongs to a list or a map whose prefix is longer
  /// than `prefix_size`.
  bool GivesAway(std::string_view key, std::size_t prefix_size) const;
  /// Every key that a field reads, but for those that are deprecated.
  const std::vector<std::string_view>& Names() const { return names_; }

 private:
  void AddOwningPrefix(std::string_view prefix) {
    owning_prefixes_.Add(prefix, static_cast<std::uint32_t>(prefix.size()));
  }
  std::pair<const Schema::Field*, std::size_t> FindPrefix(std::string_view key) const;

  base::KeyIndex keys_;
  base::KeyIndex file_keys_;
  base::PrefixIndex prefix_ids_;
  base::KeyIndex ignored_keys_;
  base::PrefixIndex ignored_prefixes_;
  base::PrefixIndex owning_prefixes_;                                   // each gives its own size
  std::vector<std::pair<const Schema::Field*, std::size_t>> prefixes_;  // with their sizes
  std::vector<std::string_view> names_;
  std::vector<std::shared_ptr<const std::string>> file_key_names_;  // a copy has views of them too
};

/// The keys of a store that no field reads. They are usually misspellings.
class UnknownKeys {
 public:
  /// `is_meant` says which further keys have a purpose.
  UnknownKeys(const store::Store& store, const FieldIndex& fields,
              const std::function<bool(std::string_view key)>& is_meant);

  const std::vector<std::string_view>& Keys() const { return keys_; }
  /// False for a key that is really a piece of a secret. It is costly, so ask it last.
  bool MayName(std::string_view key) const { return !store_.Secrecy().HidesName(key); }
  /// The definition that a warning about the key points at.
  const store::Definition& DefinitionOf(std::string_view key) const;
  /// The field's key that this one most likely stands for, or an empty view.
  std::string_view NearestField(std::string_view key) {
    return speller_.Nearest(key, fields_.Names());
  }
  /// "KEY" and `complaint`. The hint names `nearest`, or is `remedy` if that is empty.
  Error Warning(std::string_view key, std::string_view complaint, std::string_view nearest,
                std::string_view remedy) const;
  /// If one of the keys looks like the one that is missing, says so in the hint and returns true.
  bool HintAtMisspelling(Error& absence);

 private:
  const store::Store& store_;
  const FieldIndex& fields_;
  std::vector<std::string_view> keys_;
  text::Speller speller_;
};

}  // namespace dotenv::schema
