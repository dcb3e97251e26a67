#pragma once

#include <chrono>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "dotenv/options.hpp"
#include "dotenv/source.hpp"
#include "host/command.hpp"
#include "host/directory.hpp"
#include "sources/dependency.hpp"
#include "sources/pinned_links.hpp"
#include "store/log.hpp"

namespace dotenv::sources {

/// What a program's own source gave.
struct SourceReading {
  std::string name{};
  std::string version{};  ///< from before the values; it is asked for only in a reload
  tl::expected<std::vector<SourceValue>, Error> values{};
};

/// A private key that one of a load's layers gives.
struct KeyOfLayer {
  std::string name{};                 ///< for messages
  std::optional<std::string> text{};  ///< without it, `name` is the path of a key file
};

/// Makes a load one that only shows what an edit does. It opens no FIFO or device, since what those
/// hold is meant for another reader.
struct Rehearsal {
  std::map<host::FileId, std::string> edited{};  ///< the bytes that stand for those of a file
};

/// The secret files of each directory, for many loads that are made at one time.
using SharedListings = std::map<std::string, host::Listing>;

/// What one public call keeps, however often its load has to start again. A load starts again when
/// a symlink is swapped under it, when it finds a private key that it lacked, or when binding shows
/// a secret that it did not know of.
class LoadContext {
 public:
  /// A command's file, offset and text, and the values that it names.
  using Invocation =
      std::tuple<std::string, std::uint32_t, std::string, std::map<std::string, std::string>>;

  /// The file, key and offset of a definition.
  using KeyOrigin = std::tuple<std::string, std::string, std::uint32_t>;

  LoadContext(const Limits& call_limits, store::EnvironmentView view)
      : limits(call_limits), environment(std::move(view)) {}
  LoadContext(const LoadContext&) = delete;
  LoadContext& operator=(const LoadContext&) = delete;
  /// Wipes the streams' bytes, since one of them may be a private key.
  ~LoadContext();

  /// Reads a file within the limits. A FIFO, a device and standard input give their bytes only
  /// once, so reading one again repeats the first result.
  host::Result<std::string> ReadAll(host::InputFile& file, bool is_standard_input = false);
  /// Whether this is a rehearsal, and the file is one that it must not open.
  bool Spares(const std::string& path) const;
  /// The size of a file, or of what a stream gave.
  std::uint64_t SizeOf(const host::FileInfo& info) const;

  /// Notes a file as it is now. Without `info` it is missing.
  Dependency& DependOn(std::string path, std::optional<host::FileInfo> info = {});
  /// Notes that the load is out of date once `list` gives something other than `listing`.
  void DependOnListing(std::string path, Dependency::Lister list, std::string listing);

  const Limits limits;
  const store::EnvironmentView environment;
  PinnedLinks links;
  Dependencies dependencies;
  std::map<Invocation, host::CommandResult> command_results;
  std::map<const Source*, SourceReading> source_readings;
  std::map<KeyOrigin, KeyOfLayer> keys_of_layers;
  const Rehearsal* rehearsal = nullptr;
  SharedListings* listings = nullptr;

 private:
  std::map<host::FileId, host::Result<std::string>> streams_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
};

/// One attempt at a load: what its stages share while they fill one store.
struct Load {
  Load(LoadContext& call, const LoadOptions& load_options, store::Store& new_store);

  /// Takes note of the secret and public keys, the file keys and the aliases that `lists` has.
  void DeclareKeys(const LoadOptions& lists);
  /// The same for `LoadOptions::declare_keys`. Call it once all definitions are collected.
  void DeclareCollectedKeys();

  /// A source for the caller to fill and then add to the store.
  std::shared_ptr<store::Source> NewSource(store::Provenance provenance) const;
  syntax::ParseOptions ParseOptions() const;

  LoadContext& context;
  const Limits& limits;
  const LoadOptions& options;
  const syntax::DialectRules& rules;
  store::Store& store;
  store::Log log;
  const std::shared_ptr<store::LoadMemory>& memory;
};

}  // namespace dotenv::sources
