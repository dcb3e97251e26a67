#include "dotenv/settings.hpp"

#include <algorithm>

#include "host/path.hpp"
#include "store/source.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace {

std::optional<std::filesystem::path> NativePath(Setting setting) {
  std::replace(setting.text.begin(), setting.text.end(), '\\', '/');
  auto path = detail::ToPath(setting.Raw());
  // These getters cannot report a home that is unknown, and must not pass the key off as absent.
  if (!path && setting.text.starts_with('~'))
    path = detail::ToPath(setting.Raw().Part("./" + setting.text));
  return path ? std::optional(std::move(*path)) : std::nullopt;
}

}  // namespace

Error Setting::Reject(std::string_view key, std::string_view expected) const {
  const std::string name = text::Abbreviate(key);
  return {.file = file,
          .line = line,
          .column = column,
          .kind = ErrorKind::kParse,
          .message = text::Concat({"Invalid value for ", name, ": ", expected}),
          .hint = file.empty() ? "it comes from the process environment; correct it there"
                  : file == store::kOverridePath
                      ? "correct the override"
                      : "correct it here, or override it in a higher layer",
          .key = name,
          .excerpt = excerpt};
}

Settings::~Settings() = default;

Error Settings::NotSet(std::string_view key) {
  const std::string name = text::Abbreviate(key);
  return {.kind = ErrorKind::kStrict,
          .message = name + " is not set",
          .hint = "define it in a file or in the environment",
          .key = name};
}

std::optional<std::filesystem::path> Settings::TryGetPath(std::string_view key) const {
  const auto found = FindSetting(key).value_or(std::nullopt);
  return found ? NativePath(*found) : std::nullopt;
}

std::filesystem::path Settings::GetPath(std::string_view key,
                                        const std::filesystem::path& fallback) const {
  if (auto path = TryGetPath(key)) return std::move(*path);
  return NativePath({.text = host::ToUtf8(fallback)}).value_or(fallback);
}

}  // namespace dotenv
