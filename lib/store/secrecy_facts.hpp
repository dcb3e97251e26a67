#pragma once

#include <cstdint>
#include <span>

#include "secrecy/ledger.hpp"
#include "store/store.hpp"

// Tells a ledger what stores hold. The ledger draws the conclusions.
namespace dotenv::store {

/// For readings of the same sources with the same options. A definition that is not evaluated, or
/// not yet, counts as built from every name that it mentions.
secrecy::Ledger SettleSecrecy(std::span<const Store* const> stores);
secrecy::Ledger SettleSecrecy(const Store& store);
/// It is right about these keys only, and far quicker when they are few.
secrecy::Ledger SettleSecrecyOf(const Store& store, std::span<const std::string_view> keys);

/// For definitions that a later load forgets: what the first say, and whether the keys of the
/// second stand inside another key's value.
void RememberSecrecy(const Store& store, std::span<const std::uint32_t> values,
                     std::span<const std::uint32_t> places, secrecy::Ledger& ledger);

}  // namespace dotenv::store
