#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "store/store.hpp"

// How a load's store gets the keys of the loads before it.
namespace dotenv::store {

/// How many definitions of one key a later load keeps. With the next limit, this bounds the memory
/// of a program that loads again and again.
inline constexpr std::size_t kMostInheritedDefinitions = 16;
/// A definition keeps its whole source alive. So if a source is larger than this, a definition that
/// a later reading of it replaces is discarded, unless another definition used it.
inline constexpr std::size_t kLargestSourceWithHistory = std::size_t{64} << 10;

/// Copies the keys, each with the definitions that are worth keeping, to a new store.
void Inherit(Store& heir, const Store& earlier);

/// Copies only the winners of `keys`, so that the heir can carry on the load of `earlier` for
/// those.
void InheritWinners(Store& heir, const Store& earlier, std::span<const std::string> keys);

/// Does what `Inherit` does by moving the tables, so that many small loads onto many keys take
/// linear time. Nothing may read `earlier` while the loan lasts. Unless `Keep` is called, the
/// destructor takes out what the heir added and moves the tables back.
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
