#include "edit/edit_file.hpp"
#include "secrecy/ledger.hpp"

namespace dotenv {

tl::expected<void, LoadError> SetValue(const std::filesystem::path& file, std::string_view key,
                                       std::string_view value, const EditOptions& options) {
  const bool is_secret = options.secret || secrecy::Ledger().HidesValue(key, value);
  bool is_encrypted = false;
  auto edited = edit::EditFile(file, options, {true, is_secret}, [&](const edit::Draft& draft) {
    is_encrypted = draft.WouldExpose(key, value);
    return is_encrypted ? draft.Unchanged() : draft.Set(key, value);
  });
  if (!edited) return tl::make_unexpected(std::move(edited.error()));
  if (!is_encrypted) return {};
  auto encrypted = SetEncryptedValue(file, key, value, options);
  if (!encrypted) return tl::make_unexpected(std::move(encrypted.error()));
  return {};
}

tl::expected<bool, LoadError> UnsetValue(const std::filesystem::path& file, std::string_view key,
                                         const EditOptions& options) {
  return edit::EditFile(file, options, {},
                        [&](const edit::Draft& draft) { return draft.Unset(key); });
}

}  // namespace dotenv
