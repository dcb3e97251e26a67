#pragma once

#include <map>
#include <string>
#include <string_view>

#include "secrecy/ledger.hpp"
#include "store/store.hpp"

namespace dotenv::store {

/// What a saved report can tell a masked value by. Nothing in it is made from a secret's plain
/// text. A mark that does not apply is empty.
struct SecretMarks {
  std::string repository_path{};  ///< of its file, from the top of the load's checkout, with `/`
  std::string url{};              ///< with its credentials and its query masked
  std::string ciphertext{};       ///< a checksum
};

/// Finds the marks of one store's keys.
class SecretMarker {
 public:
  explicit SecretMarker(const Store& store);

  SecretMarks MarksOf(std::string_view key) const;

 private:
  std::string UrlOf(std::string_view key, const Candidate& found) const;

  const Store& store_;
  std::string repository_;
  mutable std::map<std::string, std::string> repository_paths_;  // by a source's path
  secrecy::Ledger wholly_secret_;  // the keys that are secret however their values look
};

/// Of the files that stayed encrypted whole; empty if there are none.
std::string UnopenedChecksum(const Store& store);
/// The first search root, or else the directory of the first file, or else an empty string.
std::string StartOfLoad(const Store& store);
/// The nearest top of a git checkout at or above an absolute path, or an empty string.
std::string CheckoutOf(std::string_view path);

}  // namespace dotenv::store
