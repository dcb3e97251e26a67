#pragma once

#include <string>

#include "store/store.hpp"

namespace dotenv::store {

/// "looked for … in …" if the last load considered files and the store has none, else empty.
std::string DescribeFruitlessSearch(const Store& store);

}  // namespace dotenv::store
