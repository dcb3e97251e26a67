#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "base/arena.hpp"
#include "dotenv/error.hpp"
#include "host/environment.hpp"
#include "host/path.hpp"
#include "store/precedence.hpp"
#include "syntax/tree.hpp"
#include "text/position.hpp"

namespace dotenv::store {

/// What the sources of one load share. Its views point into this, or into the files' texts.
struct LoadMemory {
  base::Arena arena;
  std::shared_ptr<const host::Environment> environment;
  std::uint64_t load_number = 0;  ///< counts the loads of a `DotEnv`, from 1
  std::string first_root;      ///< the search root of the highest priority; empty if there is none
  bool searches_home = false;  ///< the options ask for the home directory
};

inline constexpr std::string_view kEnvironmentPath = "<environment>";
inline constexpr std::string_view kOverridePath = "<override>";

/// Where some definitions come from.
struct Provenance {
  std::string path{};   ///< absolute, or a name in angle brackets, or what a program's source says
  bool is_file = true;  ///< the load has read it as a file
  bool secret = false;
  Layer layer = Layer::kFiles;
  std::string root{};
  // For a value from a program's own source.
  std::uint32_t place_in_layer = 0;  ///< tells that source from the others
  int line = 0;
  bool names_file = false;  ///< the source has read `path`

  bool IsFromOwnSource() const {
    return layer == Layer::kBelowFiles || layer == Layer::kAboveFiles ||
           layer == Layer::kAboveEnvironment;
  }
  /// Where a relative path in a value starts; empty for the working directory.
  std::string_view Directory() const {
    return is_file || names_file ? host::kNativePaths.Parent(path) : "";
  }
  bool HasLines() const { return is_file || layer == Layer::kFiles; }
  /// As a getter or an error gives it: empty for the environment.
  std::string ShownPath() const { return path == kEnvironmentPath ? "" : path; }
};

/// One reading of one file. It keeps alive all that its definitions point into.
struct Source : Provenance {
  std::shared_ptr<LoadMemory> memory;
  std::shared_ptr<const Source> includer;
  std::uint32_t include_offset = 0;
  bool in_parent = false;       ///< it is a layer of a parent root, or included from one
  bool is_decrypted = false;    ///< the file is encrypted whole, and `text` is its plain text
  std::string sealed_checksum;  ///< of such a file's ciphertext

  std::string text;
  syntax::Document document;
  std::map<std::uint32_t, syntax::Statement> implied;  ///< by `${NAME:=word}` at these offsets

  text::PositionIndex positions;

  /// Whether no review could see that it is loaded, or what it says.
  bool IsBehindCiphertext() const {
    return is_decrypted || (includer && includer->IsBehindCiphertext());
  }

  text::Position PositionAt(std::size_t offset) const {
    return HasLines() ? positions.At(text, offset) : text::Position{line, line > 0 ? 1 : 0};
  }

  /// The statement that holds the offset, or that ends before it on its line. A bare word does not
  /// count: it may as well be a stray line of a secret.
  const syntax::Statement* StatementAt(std::size_t offset) const;

  /// Fills in the error's file, position and excerpt, and its key if it has none.
  Error Locate(Error error, std::size_t offset) const;
};

}  // namespace dotenv::store
