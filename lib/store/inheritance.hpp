#pragma once

#include <cstddef>

#include "store/store.hpp"

// How a load's store comes by the keys of the loads before it.
namespace dotenv::store {

/// Of one key. With the next limit, it bounds a program that loads again and again.
inline constexpr std::size_t kMostInheritedDefinitions = 16;
/// A definition keeps its whole source alive. So what a later reading of a larger one replaces is
/// forgotten, unless another definition used it.
inline constexpr std::size_t kLargestSourceWithHistory = std::size_t{64} << 10;

/// Copies the keys, each with the definitions that are worth keeping, to a new store.
void Inherit(Store& heir, const Store& earlier);

/// The same by moving them, so that a small load onto many keys is quick. Nothing may read
/// `earlier` while the loan lasts. It gets its keys back at the end, unless the heir keeps them.
class Loan {
 public:
  Loan(Store& heir, Store& earlier);
  Loan(const Loan&) = delete;
  Loan& operator=(const Loan&) = delete;
  ~Loan();

  void Keep() { is_kept_ = true; }

 private:
  Store& heir_;
  Store& earlier_;
  std::size_t use_count_;
  bool is_kept_ = false;
};

}  // namespace dotenv::store
