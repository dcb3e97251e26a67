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
/// The result is right only for `keys`, and is much quicker to get when they are few.
secrecy::Ledger SettleSecrecyOf(const Store& store, std::span<const std::string_view> keys);

/// Keeps in `ledger` what makes discarded definitions secret. For the ids in `values` that is their
/// text and uses. For those in `places` it is whether the key stands inside another key's value.
void RememberSecrecy(const Store& store, std::span<const std::uint32_t> values,
                     std::span<const std::uint32_t> places, secrecy::Ledger& ledger);

}  // namespace dotenv::store
