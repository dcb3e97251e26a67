#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <string_view>
#include <utility>

#include "base/arena.hpp"
#include "base/key_hash.hpp"

namespace dotenv::base {

inline constexpr std::uint32_t kNoId = 0xFFFFFFFF;

/// Maps keys to numbers. It holds views, so the keys must outlive it.
///
/// Slots come in groups of eight, which fill from the front and overflow into the next group. Each
/// group has a word with one byte of hash per slot, so a search compares about one key.
class KeyIndex {
 public:
  explicit KeyIndex(bool ignore_case = false, Arena* arena = nullptr)
      : tags_(arena), slots_(arena), ignore_case_(ignore_case) {}

  void Reserve(std::size_t keys) {
    if (keys > capacity_) Rebuild(std::max(keys, 2 * capacity_));
  }
  /// What the first `Reserve` allocates, at most.
  static std::size_t BytesFor(std::size_t keys) {
    return GroupsFor(std::max(keys, kSmallestCapacity)) *
               (sizeof(Tags) + kGroupSize * sizeof(Slot)) +
           alignof(std::max_align_t);
  }
  std::size_t Size() const { return size_; }
  /// It keeps its capacity.
  void Clear() noexcept {
    std::fill(tags_.begin(), tags_.end(), 0);
    size_ = 0;
  }

  /// A copy on the heap, made without hashing. For each number, `renew` gives a view of the same
  /// key and its new number.
  template <typename Renew>
  KeyIndex Renumbered(Renew renew) const {
    KeyIndex copy(ignore_case_);
    copy.tags_.assign(tags_.begin(), tags_.end());
    copy.slots_.resize(slots_.size());
    copy.size_ = size_;
    // It may get a little fuller, so that a few more keys do not double it.
    copy.capacity_ = std::max(capacity_, slots_.size() * 7 / 10);
    ForEachSlot([&](std::size_t slot) {
      const auto [key, id] = renew(slots_[slot].id);
      copy.slots_[slot] = {key, id};
    });
    return copy;
  }

  std::uint32_t Find(std::string_view key) const noexcept {
    if (CanFindInline(key)) return FindInline(key);
    return tags_.empty() ? kNoId : FindHashed(key, Hash(key));
  }

  /// Returns the number that the key had before, or `kNoId`.
  std::uint32_t Assign(std::string_view key, std::uint32_t id) {
    if (tags_.empty()) Rebuild(1);
    const std::uint64_t hash = Hash(key);
    const Place place = Locate(key, hash);
    if (place.found) return std::exchange(slots_[place.slot].id, id);
    Fill(place.slot, hash, {key, id});
    Reserve(++size_);
    return kNoId;
  }

 private:
  // A byte is 0 for a free slot, and else has its top bit set.
  using Tags = std::uint64_t;
  static constexpr std::size_t kGroupSize = sizeof(Tags);
  static constexpr std::size_t kSmallestCapacity = 8;
  static constexpr Tags kLowBits = 0x0101010101010101;
  static constexpr Tags kTopBits = kLowBits << 7;

  // Two thirds the size of a pair of a view and a number.
  struct Slot {
    // Free slots stay untouched, and with them pages that no key falls in.
    Slot() {}
    Slot(std::string_view key, std::uint32_t number)
        : data(key.data()), size(static_cast<std::uint32_t>(key.size())), id(number) {}
    std::string_view Key() const { return {data, size}; }

    const char* data;
    std::uint32_t size;
    std::uint32_t id;
  };

  struct Place {
    std::size_t slot;  // the key's, or else the free one where it belongs
    bool found;
  };

  // A large table gets two thirds full. A small one can afford to stay emptier, and is quicker so.
  static std::size_t GroupsFor(std::size_t keys) {
    return (keys + keys / 2 + std::min<std::size_t>(keys, 2048)) / kGroupSize + 1;
  }
  static Tags TagOf(std::uint64_t hash) { return (hash & 0x7F) | 0x80; }
  static std::size_t FirstSlot(std::size_t group, Tags top_bits) {
    return group * kGroupSize + static_cast<unsigned>(std::countr_zero(top_bits)) / 8;
  }

  bool CanFindInline(std::string_view key) const noexcept {
    return key_hash::FitsWords(key) && !ignore_case_;
  }
  std::uint32_t FindInline(std::string_view key) const noexcept {
    if (tags_.empty()) return kNoId;
    const key_hash::Words words(key);
    const std::uint64_t hash = key_hash::Absorb(words, key_hash::Start(key.size()));
    const std::size_t group = GroupOf(hash);
    // Without a loop, all of this stays in registers.
    if (const Tags hits = Matches(group, hash); hits != 0) [[likely]] {
      const Slot& slot = slots_[FirstSlot(group, hits)];
      if (slot.size == key.size() && words == key_hash::Words({slot.data, key.size()})) [[likely]] {
        return slot.id;
      }
    } else if (FreeSlots(group) != 0) {
      return kNoId;
    }
    return FindHashed(key, hash);
  }

  std::uint64_t Hash(std::string_view key) const noexcept {
    return CanFindInline(key) ? key_hash::Absorb(key_hash::Words(key), key_hash::Start(key.size()))
                              : key_hash::HashAny(key, ignore_case_);
  }

  std::size_t GroupOf(std::uint64_t hash) const {
    return static_cast<std::size_t>((hash >> 32) * tags_.size() >> 32);
  }

  // The top bit of each byte that has the hash's tag; now and then of another, but no free slot's.
  Tags Matches(std::size_t group, std::uint64_t hash) const {
    const Tags difference = tags_[group] ^ TagOf(hash) * kLowBits;
    return (difference - kLowBits) & ~difference & kTopBits;
  }

  Tags FreeSlots(std::size_t group) const { return ~tags_[group] & kTopBits; }

  // Only those in use.
  template <typename Visit>
  void ForEachSlot(Visit visit) const {
    for (std::size_t group = 0; group < tags_.size(); ++group) {
      for (Tags used = tags_[group] & kTopBits; used != 0; used &= used - 1)
        visit(FirstSlot(group, used));
    }
  }

  // It ends because the table always has a free slot.
  Place Locate(std::string_view key, std::uint64_t hash) const noexcept {
    for (std::size_t group = GroupOf(hash);; group = group + 1 < tags_.size() ? group + 1 : 0) {
      for (Tags hits = Matches(group, hash); hits != 0; hits &= hits - 1) {
        const std::size_t slot = FirstSlot(group, hits);
        if (key_hash::EqualAny(slots_[slot].Key(), key, ignore_case_)) return {slot, true};
      }
      if (const Tags free = FreeSlots(group); free != 0) return {FirstSlot(group, free), false};
    }
  }

  void Fill(std::size_t slot, std::uint64_t hash, Slot content) {
    tags_[slot / kGroupSize] |= TagOf(hash) << slot % kGroupSize * 8;
    slots_[slot] = content;
  }

  std::uint32_t FindHashed(std::string_view key, std::uint64_t hash) const noexcept;
  void Rebuild(std::size_t capacity);

  Table<Tags> tags_;
  Table<Slot> slots_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
  bool ignore_case_;
};

}  // namespace dotenv::base
