#include "base/key_index.hpp"

namespace dotenv::base {

std::uint32_t KeyIndex::FindHashed(std::string_view key, std::uint64_t hash) const noexcept {
  const Place place = Locate(key, hash);
  return place.found ? slots_[place.slot].id : kNoId;
}

void KeyIndex::Rebuild(std::size_t capacity) {
  KeyIndex larger(ignore_case_, tags_.get_allocator().arena);
  larger.capacity_ = std::max(capacity, kSmallestCapacity);
  larger.size_ = size_;
  larger.tags_.resize(GroupsFor(larger.capacity_));
  larger.slots_.resize(larger.tags_.size() * kGroupSize);
  ForEachSlot([&](std::size_t place) {
    const Slot& slot = slots_[place];
    const std::uint64_t hash = Hash(slot.Key());
    larger.Fill(larger.Locate(slot.Key(), hash).slot, hash, slot);
  });
  *this = std::move(larger);
}

}  // namespace dotenv::base
