#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/cipher.hpp"
#include "sources/load.hpp"

// The one owner of where private keys may be, beyond the places of dotenvx and SOPS themselves.
namespace dotenv::sources {

/// Lists and reads the private keys for one attempt at a load, or for one edit. It wipes the text
/// of the key files when it goes.
class PrivateKeys {
 public:
  using Place = EncryptedFile::KeyPlace;

  PrivateKeys(LoadContext& context, const std::vector<std::filesystem::path>& named_files)
      : context_(context), named_files_(named_files) {}
  PrivateKeys(const PrivateKeys&) = delete;
  PrivateKeys& operator=(const PrivateKeys&) = delete;
  ~PrivateKeys();

  /// As `EncryptedFile::read_key_file`.
  tl::expected<std::string_view, std::string> ReadFile(const std::string& written);
  /// As `EncryptedFile::further_keys`, for the encrypted file at this path.
  std::vector<Place> FurtherPlaces(std::string_view file);

  /// Once the load is merged: sees that no key file is a value, nor a private key that
  /// `NoteKeysOfLayers` has taken note of.
  void Withhold(store::Store& store, store::Log& log) const;

  std::vector<Error> warnings;  ///< about the key files

 private:
  using KeyText = tl::expected<std::string, std::string>;

  KeyText ReadAnew(const std::string& path);

  LoadContext& context_;
  const std::vector<std::filesystem::path>& named_files_;
  std::map<std::string, KeyText> files_;
};

/// Takes note of the private keys and key files that the load's own layers give, as far as their
/// values are known. True if one is new: the load must then start again to use it.
bool NoteKeysOfLayers(const store::Store& store, LoadContext& context);

/// Every private key that a program started with this configuration may come across: those of its
/// layers and variables, and those that its key files have now.
std::set<std::string> PrivateKeysWithinReach(const store::Store& store);

}  // namespace dotenv::sources
