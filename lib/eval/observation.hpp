#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "host/directory.hpp"
#include "host/file.hpp"

namespace dotenv::eval {

/// Something in the file system that a load depended on, as the load saw it.
struct Observation {
  enum class Kind { kFile, kSecretNames, kKeyDirectory };

  /// These take what was read, so that no change can slip in between reading and observing.
  static Observation OfFile(std::string path, std::optional<host::FileInfo> info,
                            std::optional<std::string_view> content = {});
  static Observation OfListing(Kind kind, std::string path, const host::Listing& listing,
                               std::string_view generation = {});

  /// Looks again, and says whether it changed since the last look.
  bool Refresh();

  Kind kind = Kind::kFile;
  std::string path{};
  std::optional<host::FileInfo> info{};
  /// Of a listing, or of a file so new that another write might not change its times.
  std::optional<std::size_t> digest{};
};

/// A key directory as it is now.
struct KeyListing {
  static KeyListing Of(const std::string& directory);

  std::string generation;  ///< the target of Kubernetes' `..data`, or empty
  std::string directory;   ///< where the files really are
  host::Result<host::Listing> listing;
};

/// The target of the directory's `..data`, or an empty string.
std::string GenerationOf(const std::string& directory);

}  // namespace dotenv::eval
