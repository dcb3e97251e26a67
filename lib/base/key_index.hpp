#pragma once

#include <bit>
#include <boost/unordered/unordered_flat_set.hpp>
#include <cstdint>
#include <string_view>
#include <utility>

#include "base/arena.hpp"
#include "base/key_hash.hpp"

namespace dotenv::base {

inline constexpr std::uint32_t kNoId = 0xFFFFFFFF;

/// Maps keys to numbers. It holds views, so the keys must outlive it.
class KeyIndex {
 public:
  explicit KeyIndex(bool ignore_case = false, Arena* arena = nullptr)
      : slots_(0, Hash{ignore_case}, Equal{ignore_case}, arena) {}

  void Reserve(std::size_t keys) { slots_.reserve(Padded(keys)); }
  /// About what `Reserve` allocates: groups of 15 slots, a power of two of them, 7/8 full at most.
  static std::size_t BytesFor(std::size_t keys) {
    return std::bit_ceil(Padded(keys) * 8 / 7 / 15 + 2) * 16 * sizeof(Slot) + 64;
  }
  std::size_t Size() const { return slots_.size(); }

  bool CanFindInline(std::string_view key) const noexcept {
    return key_hash::FitsWords(key) && !slots_.hash_function().ignore_case;
  }
  std::uint32_t FindInline(std::string_view key) const noexcept {
    const auto slot = slots_.find(InlineKey{key_hash::Words(key), key.size()});
    return slot == slots_.end() ? kNoId : slot->id;
  }
  std::uint32_t Find(std::string_view key) const noexcept {
    if (CanFindInline(key)) return FindInline(key);
    const auto slot = slots_.find(Slot{key.data(), static_cast<std::uint32_t>(key.size()), 0});
    return slot == slots_.end() ? kNoId : slot->id;
  }

  /// Returns the number that the key had before, or `kNoId`.
  std::uint32_t Assign(std::string_view key, std::uint32_t id) {
    const auto [slot, added] =
        slots_.insert(Slot{key.data(), static_cast<std::uint32_t>(key.size()), id});
    return added ? kNoId : std::exchange(slot->id, id);
  }

 private:
  // A half-empty table has hardly any overflowing group, and while it is small that costs nothing.
  static std::size_t Padded(std::size_t keys) { return keys + std::min<std::size_t>(keys, 2048); }

  // Two thirds the size of a map's pair of a view and a number.
  struct Slot {
    const char* data;
    std::uint32_t size;
    mutable std::uint32_t id;
  };

  struct InlineKey {
    key_hash::Words words;
    std::size_t size;
  };

  struct Equal {
    using is_transparent = void;
    bool ignore_case;
    bool operator()(const InlineKey& a, const Slot& b) const noexcept {
      return a.size == b.size && a.words == key_hash::Words({b.data, a.size});
    }
    bool operator()(const Slot& a, const Slot& b) const noexcept {
      return a.size == b.size &&
             key_hash::EqualAny({a.data, a.size}, {b.data, b.size}, ignore_case);
    }
  };

  struct Hash {
    using is_avalanching = void;
    using is_transparent = void;
    bool ignore_case;
    std::size_t operator()(const InlineKey& key) const noexcept {
      return static_cast<std::size_t>(key_hash::Absorb(key.words, key_hash::Start(key.size)));
    }
    std::size_t operator()(const Slot& slot) const noexcept {
      const std::string_view key(slot.data, slot.size);
      if (key_hash::FitsWords(key) && !ignore_case)
        return (*this)(InlineKey{key_hash::Words(key), key.size()});
      return static_cast<std::size_t>(key_hash::HashAny(key, ignore_case));
    }
  };

  boost::unordered_flat_set<Slot, Hash, Equal, TableAllocator<Slot>> slots_;
};

}  // namespace dotenv::base
