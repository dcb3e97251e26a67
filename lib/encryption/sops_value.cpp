#include "encryption/sops_value.hpp"

#include <utility>

#include "encryption/codes.hpp"
#include "encryption/primitives.hpp"
#include "syntax/ciphertext.hpp"
#include "text/chars.hpp"

namespace dotenv::encryption {
namespace {

using text::Concat;

constexpr std::size_t kSopsNonceSize = 32;

// Takes `name:…` and the `end` after it.
std::optional<std::string_view> TakeField(std::string_view& rest, std::string_view name, char end) {
  const std::size_t stop = rest.find(end);
  if (stop == text::kNpos || !rest.substr(0, stop).starts_with(name)) return std::nullopt;
  return text::Slice(std::exchange(rest, rest.substr(stop + 1)), name.size(), stop);
}

std::optional<std::string> TakeBytes(std::string_view& rest, std::string_view name) {
  const auto field = TakeField(rest, name, ',');
  return field ? FromBase64(*field) : std::nullopt;
}

// It is stored with no exponent, and shown with one below 1e-4 and from 1e6 on.
std::string ShowFloat(std::string_view stored) {
  const std::size_t point = text::FindOrEnd(stored, '.', 0);
  const std::size_t first = stored.find_first_of("123456789");
  const bool is_large = first < point && point - first > 6;
  const bool is_small = first != text::kNpos && first > point + 4;
  if (!is_large && !is_small) {
    const bool is_whole = point == stored.size() && text::IsDigit(text::At(stored, point - 1));
    return Concat({stored, is_whole ? ".0" : ""});
  }
  const std::string all = text::ReplaceAll(stored.substr(first + 1), ".", "");
  const std::string_view rest = text::TrimEnd(all, [](char c) { return c == '0'; });
  const std::size_t exponent = is_large ? point - first - 1 : first - point;
  return Concat({stored.starts_with('-') ? "-" : "", stored.substr(first, 1),
                 rest.empty() ? "" : ".", rest, is_large ? "E+" : "E-", exponent < 10 ? "0" : "",
                 std::to_string(exponent)});
}

std::string WithoutFraction(std::string_view time) {
  const std::size_t point = text::FindOrEnd(time, '.', 0);
  const std::size_t end = std::min(text::SkipWhile(time, point + 1, text::IsDigit), time.size());
  return Concat({time.substr(0, point), time.substr(end)});
}

// The types other than `str` come from files that were YAML or JSON once.
std::optional<SopsValue> AsType(std::string_view type, std::string_view stored) {
  const auto shown_as = [stored](std::string_view shown) {
    return SopsValue{std::string(stored), std::string(shown)};
  };
  if (type == "str" || type == "int" || type == "bytes") return shown_as(stored);
  if (type == "float") return shown_as(ShowFloat(stored));
  if (type == "time") return shown_as(WithoutFraction(stored));
  if (type == "bool" && text::EqualsIgnoringCase(stored, "true")) return SopsValue{"True", "true"};
  if (type == "bool" && text::EqualsIgnoringCase(stored, "false"))
    return SopsValue{"False", "false"};
  return std::nullopt;
}

}  // namespace

std::optional<SopsValue> OpenSopsValue(std::string_view data_key, std::string_view written,
                                       std::string_view additional_data) {
  if (!written.starts_with(syntax::kSopsPrefix)) return std::nullopt;
  written.remove_prefix(syntax::kSopsPrefix.size());
  const auto data = TakeBytes(written, "data:");
  const auto nonce = TakeBytes(written, "iv:");
  const auto tag = TakeBytes(written, "tag:");
  const auto type = TakeField(written, "type:", ']');
  if (!data || !nonce || !tag || !type || nonce->size() != kSopsNonceSize ||
      tag->size() != kTagSize || !text::IsAllSpace(written)) {
    return std::nullopt;
  }
  const auto stored = OpenBox(Aead::kAes256Gcm, data_key, {*nonce, *data, *tag, additional_data});
  return stored ? AsType(*type, stored->View()) : std::nullopt;
}

}  // namespace dotenv::encryption
