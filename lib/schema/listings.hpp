#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "schema/annotations.hpp"
#include "store/source.hpp"

namespace dotenv::schema {

/// One place where an example file names a key, a prefix or a pattern. Views point into the file's
/// text.
struct Listing {
  std::string_view key{};
  std::size_t offset = 0;
  Annotations annotations{};
  const syntax::Statement* statement = nullptr;  ///< null in a comment
  /// A statement with its comments and any empty line before them, or else the comment alone.
  std::string_view text{};
};

struct Listings {
  std::vector<Listing> assigned{};
  std::vector<Listing> commented{};  ///< as `# KEY=`
  std::vector<Listing> prefixes{};
  std::vector<Listing> patterns{};
  Annotations strays{};  ///< they stand where they have no effect
};

/// Finds out which comments belong to which key.
Listings FindListings(const store::Source& source);

}  // namespace dotenv::schema
