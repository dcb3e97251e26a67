#pragma once

#include <memory>
#include <vector>

#include "dotenv/dotenv.hpp"
#include "sources/dependency.hpp"
#include "store/store.hpp"

namespace dotenv::detail {

/// A store, under a name that a public header can declare without taking one from its users.
struct Loaded : store::Store {
  using Store::Store;

  std::shared_ptr<const void> carried;  ///< the struct that a `Live` bound from it
};

/// The state of a `DotEnv`.
struct Instance {
  Limits limits;
  std::vector<SearchRoot> roots;
  SymbolResolver hook;
  Snapshot snapshot;
  LoadOptions last_options;
  /// Of all its loads. They outlast `Clear` and assignment, because what a program read before
  /// those may have decided what it loads after them.
  sources::DependencyLog dependencies;
};

/// The library's own way into the public classes.
struct Access {
  static const Instance& Of(const DotEnv& env) { return *env.instance_; }
  static const Loaded& Of(const Snapshot& snapshot) { return *snapshot.store_; }
  /// Only straight after a load, while nobody else has its snapshot.
  static Loaded& JustLoaded(DotEnv& env) {
    return const_cast<Loaded&>(Of(env.instance_->snapshot));
  }
  /// The empty store has no owner.
  static bool HasLoaded(const Snapshot& snapshot) { return snapshot.store_.use_count() > 0; }
  /// Null if any other snapshot has the store.
  static Loaded* Unshared(const Snapshot& snapshot) {
    if (snapshot.store_.use_count() != 1) return nullptr;
    // Dropping this copy orders what follows after the reads of the last thread that had one.
    return std::const_pointer_cast<Loaded>(snapshot.store_).get();
  }
  static Backing BackingOf(const Settings& settings) { return settings.GetBacking(); }
  static Error DescribeAbsence(const Settings& settings, std::string_view key) {
    return settings.DescribeAbsence(key);
  }
  static Snapshot Wrap(std::shared_ptr<const Loaded> store) { return Snapshot(std::move(store)); }
};

}  // namespace dotenv::detail
