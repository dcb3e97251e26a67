#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "dotenv/dotenv.hpp"
#include "sources/providers.hpp"

namespace dotenv::detail {

struct BoundFields;
struct Declaration;
using Declarations = std::vector<std::shared_ptr<const Declaration>>;

/// A store, under a name that a public header can declare without taking one from its users.
struct Loaded : store::Store {
  using Store::Store;

  std::shared_ptr<const void> bound_config;  ///< the struct of a `Live`, which is published with it
  /// What a typed load has bound, so that a reload can guard the secrets.
  Declarations declared;
  std::set<std::string> default_secrets;  ///< the secret fields that keep a default
  std::shared_ptr<const BoundFields> bound;
  /// The fixed fields that were kept, each with the text that a restart would give it.
  std::map<std::string, std::string> needs_restart;
};

/// The state of a `DotEnv`.
struct Instance {
  Limits limits;
  std::vector<SearchRoot> roots;
  SymbolResolver hook;
  Snapshot snapshot;
  LoadOptions last_options;
  Snapshot published;  ///< in a reload, the one that is to be replaced
  /// The files of all its loads. They outlast `Clear` and assignment, because what a program read
  /// before those may have decided what it loads after them.
  sources::DependencyLog dependencies;
  // Only the tool sets these.
  const sources::Rehearsal* rehearsal = nullptr;
  sources::SharedListings* listings = nullptr;
};

/// The library's own way into the public classes.
struct Access {
  static Instance& Of(DotEnv& env) { return *env.instance_; }
  static const Loaded& Of(const Snapshot& snapshot) { return *snapshot.store_; }
  /// The store, if no other snapshot has it, or else null.
  static Loaded* Unshared(const Snapshot& snapshot) {
    if (snapshot.store_.use_count() != 1) return nullptr;
    // Dropping this copy orders what follows after the reads of the last thread that had one.
    return std::const_pointer_cast<Loaded>(snapshot.store_).get();
  }
  /// The store behind a `DotEnv` or a `Snapshot`, and null for a program's own class.
  static const Loaded* StoreOf(const Settings& settings) {
    const Snapshot* snapshot = settings.GetBacking().snapshot;
    return snapshot != nullptr ? &Of(*snapshot) : nullptr;
  }
  /// The environment that the typed getters of a `DotEnv` or a `Snapshot` see.
  static store::EnvironmentView EnvironmentOf(const Settings& settings) {
    const store::EnvironmentView& loaded = StoreOf(settings)->environment;
    return settings.GetBacking().is_dotenv ? loaded.Now() : loaded;
  }
  /// Of several such errors, only the first says that no file was found.
  static Error DescribeAbsence(const Settings& settings, std::string_view key,
                               bool is_first = true) {
    Error error = settings.DescribeAbsence(key);
    if (!is_first) error.message = Settings::NotSet(key).message;
    return error;
  }
  static Snapshot Wrap(std::shared_ptr<const Loaded> store) { return Snapshot(std::move(store)); }
};

}  // namespace dotenv::detail

namespace dotenv::api {

/// Binds a struct to a store that is evaluated but not yet frozen, and reports to the load's log,
/// with those unparsed variables that concern the struct. It returns false if it has changed the
/// options, so that the load must start again.
using BindStep =
    std::function<bool(sources::Load& load, const std::shared_ptr<detail::Loaded>& store)>;

/// Loads what `provider` gives, and then the sources that `options` name, above all that `instance`
/// holds. The result replaces its snapshot.
LoadResult RunLoad(detail::Instance& instance, const LoadOptions& options,
                   const sources::Provider& provider, const BindStep& bind = {});

/// Unexpected, with the fatal errors, unless the store's last load went well.
LoadResult ResultOf(const store::Store& store);

}  // namespace dotenv::api
