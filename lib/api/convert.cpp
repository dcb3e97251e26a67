#include "dotenv/convert.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "api/units.hpp"
#include "dotenv/format_value.hpp"
#include "host/directory.hpp"
#include "host/environment.hpp"
#include "host/path.hpp"
#include "text/chars.hpp"
#include "text/number.hpp"

namespace dotenv::detail {
namespace {

using namespace api;
using namespace text;

constexpr std::uint64_t kMaxUnsigned = std::numeric_limits<std::uint64_t>::max();

// A letter alone is a power of 1,024, as for Docker and nginx.
std::optional<std::uint64_t> SizeFactor(std::string_view unit) {
  if (unit.empty() || unit == "B") return 1;
  const std::size_t power = kSizeLetters.find(unit[0]);
  const std::string_view rest = unit.substr(1);
  if (power == kNpos || !(rest.empty() || rest == "B" || rest == "I" || rest == "IB"))
    return std::nullopt;
  std::uint64_t factor = 1;
  for (std::size_t i = 0; i <= power; ++i) factor *= rest == "B" ? 1000U : 1024U;
  return factor;
}

const Unit* FindTimeUnit(std::string_view name) {
  const auto* unit = std::find_if(std::begin(kTimeUnits), std::end(kTimeUnits),
                                  [name](const Unit& each) { return each.name == name; });
  return unit == std::end(kTimeUnits) ? nullptr : unit;
}

bool IsAmountChar(char c) { return IsDigit(c) || c == '.'; }

// `digits[.digits]` times `factor`, if that is exactly an integer that fits.
std::optional<std::uint64_t> Scale(std::string_view amount, std::uint64_t factor) {
  const std::size_t point = FindOrEnd(amount, '.', 0);
  const std::string_view fraction =
      TrimEnd(amount.substr(std::min(point + 1, amount.size())), [](char c) { return c == '0'; });
  auto digits = ParseInteger<std::uint64_t>(Concat({"0", amount.substr(0, point), fraction}));
  if (!digits || fraction.size() > 19 || ShapeOf(amount) == NumberShape::kNone) return std::nullopt;

  std::uint64_t divisor = 1;
  for (std::size_t i = 0; i < fraction.size(); ++i) divisor *= 10;
  const std::uint64_t shared = std::gcd(factor, divisor);
  factor /= shared;
  divisor /= shared;
  if (*digits % divisor != 0 || *digits / divisor > kMaxUnsigned / factor) return std::nullopt;
  return *digits / divisor * factor;
}

// Helm writes a million as `1e+06`.
tl::unexpected<std::string> NotANumber(std::string expected, std::string_view text) {
  const std::size_t mark = SkipWhile(text, IsOneOf(At(text, 0), "+-") ? 1 : 0, IsAmountChar);
  if (ShapeOf(text.substr(0, SkipWhile(text, mark + 2, IsDigit))) != NumberShape::kNone &&
      IsOneOf(At(text, mark), "eE"))
    expected += ", without an exponent";
  return tl::make_unexpected(std::move(expected));
}

std::string ExpectedDuration(std::uint64_t unit) {
  const std::string step = FormatSeconds(static_cast<long double>(unit) / kSecond).value_or("");
  return Concat({"expected ", unit == 0 ? "" : "a number in units of " + step + ", or ",
                 "a duration with a unit after each number: ns, us, ms, s, m, h or d"});
}

template <typename Integer>
Converted<Integer> ToInteger(std::string_view text, Integer min, Integer max) {
  const auto value = ParseInteger<Integer>(text);
  if (value && *value >= min && *value <= max) return *value;
  return NotANumber(
      Concat({"expected a whole number from ", std::to_string(min), " to ", std::to_string(max)}),
      text);
}

Converted<std::filesystem::path> FromHome(const RawValue& value) {
  if (!host::kNativePaths.StartsAtHome(value.text))
    return tl::make_unexpected(
        "expected a path: ~USER/ is not expanded, and a folder of that name needs ./ before it");
  const std::string home(value.home ? *value.home
                                    : host::HomeDirectory(host::Environment::OfProcess()));
  if (home.empty())
    return tl::make_unexpected(
        "expected a path without ~, because HOME is not set to an absolute path");
  return host::FromUtf8(host::kValuePaths.Resolve(home, Concat({".", value.text.substr(1)})));
}

}  // namespace

Converted<std::int64_t> ToSigned(std::string_view text, std::int64_t min, std::int64_t max) {
  return ToInteger(text, min, max);
}

Converted<std::uint64_t> ToUnsigned(std::string_view text, std::uint64_t min, std::uint64_t max) {
  return ToInteger(text, min, max);
}

Converted<double> ToDouble(std::string_view text, double smallest, double largest) {
  if (ShapeOf(text) == NumberShape::kNone) {
    return tl::make_unexpected("expected a number, with a point for decimals");
  }
  const auto value = ParseDouble(text);
  if (value && std::abs(*value) <= largest && (*value == 0 || std::abs(*value) >= smallest))
    return *value;
  if (value ? std::abs(*value) < smallest : text.find('-', 1) != kNpos)
    return tl::make_unexpected("expected 0, or a number that is not so close to it");
  const std::string most = FormatNumber(largest, largest == std::numeric_limits<float>::max());
  return tl::make_unexpected(Concat({"expected a number from -", most, " to ", most}));
}

Converted<bool> ToBool(std::string_view text) {
  return ToChoice(text, {"true", "false", "1", "0", "yes", "no", "on", "off"})
      .map([](std::size_t index) { return index % 2 == 0; });
}

Converted<std::int64_t> ToNanoseconds(std::string_view text, std::uint64_t unit) {
  constexpr auto kMost = static_cast<std::uint64_t>(std::numeric_limits<std::int64_t>::max());
  const bool negative = text.starts_with('-');
  std::size_t pos = negative || text.starts_with('+') ? 1 : 0;
  if (ShapeOf(text) != NumberShape::kNone && text.find_first_not_of("0.", pos) == kNpos) return 0;
  const bool is_bare = SkipWhile(text, pos, IsAmountChar) == text.size();
  std::uint64_t total = 0;
  do {
    const std::size_t amount_end = SkipWhile(text, pos, IsAmountChar);
    const std::size_t name_begin = SkipWhile(text, amount_end, IsBlank);
    const std::size_t name_end =
        SkipWhile(text, name_begin, [](char c) { return !IsAmountChar(c) && !IsBlank(c); });
    const Unit* written = FindTimeUnit(Slice(text, name_begin, name_end));
    const std::uint64_t factor = written != nullptr ? written->factor : is_bare ? unit : 0;
    if (factor == 0 || amount_end == pos) return NotANumber(ExpectedDuration(unit), text);
    const auto part = Scale(Slice(text, pos, amount_end), factor);
    if (!part || *part > kMost - total) {
      return tl::make_unexpected(
          "expected a duration from -106751d to 106751d, with no part of a nanosecond");
    }
    total += *part;
    pos = SkipWhile(text, name_end, IsBlank);
  } while (pos < text.size());
  return static_cast<std::int64_t>(total) * (negative ? -1 : 1);
}

std::string ExpectedStep(std::int64_t step) {
  const std::string amount = FormatSeconds(static_cast<long double>(step) / kSecond).value_or("");
  for (const Unit& unit : kTimeUnits) {
    if (unit.factor == static_cast<std::uint64_t>(step))
      return Concat({"expected a duration in whole ", unit.word, ", a multiple of ", amount});
  }
  return "expected a duration that is a multiple of " + amount;
}

std::string ExpectedSpan(long double min_seconds, long double max_seconds) {
  return Concat({"expected a duration from ", FormatSeconds(min_seconds).value_or("-106751d"),
                 " to ", FormatSeconds(max_seconds).value_or("106751d")});
}

Converted<ByteSize> ToByteSize(std::string_view text, std::uint64_t unit) {
  const std::size_t amount_end = SkipWhile(text, 0, IsAmountChar);
  const std::string written = ToUpper(text.substr(SkipWhile(text, amount_end, IsBlank)));
  const auto factor = written.empty() && unit != 0 ? unit : SizeFactor(written);
  if (!factor || amount_end == 0) {
    return NotANumber(
        Concat({"expected a size in ", unit > 1 ? "units of " + Printed(ByteSize{unit}) : "bytes",
                ", or with a unit such as kB, MB, KiB or MiB"}),
        text);
  }
  if (const auto bytes = Scale(text.substr(0, amount_end), *factor)) return ByteSize{*bytes};
  return tl::make_unexpected("expected a size in whole bytes, from 0 to " +
                             std::to_string(kMaxUnsigned));
}

Converted<std::filesystem::path> ToPath(const RawValue& value) {
  if (value.text.empty() || value.text.find('\0') != kNpos)
    return tl::make_unexpected("expected a path");
  // A file's own name may start with a tilde.
  if (value.text == "~" ||
      (value.text.starts_with('~') && host::kNativePaths.FileName(value.text) != value.text))
    return FromHome(value);
  if (!value.directory.empty())
    return host::FromUtf8(host::kValuePaths.Resolve(value.directory, value.text));
  const auto absolute = host::Absolute(value.text, host::kValuePaths);
  if (!absolute)
    return tl::make_unexpected("expected an absolute path: " + absolute.error().reason);
  return host::FromUtf8(*absolute);
}

std::string WithCause(std::string expected, std::string_view text, bool is_collection) {
  const std::string_view bare = Trim(text, IsSpace);
  std::string cause;
  if (bare.size() > 1 && IsOneOf(bare.front(), "\"'") &&
      bare.find(bare.front(), 1) == bare.size() - 1) {
    cause = ", without quotes around it";
  } else if (bare.find(" #") != kNpos && !is_collection) {
    cause = ", without a comment after it";
  } else if (bare.size() < text.size() && !is_collection) {
    const bool is_at_end = IsSpace(text.back());
    const char edge = is_at_end ? text.back() : text.front();
    cause = Concat({", without a ", IsBlank(edge) ? "blank" : "line break", " at its ",
                    is_at_end ? "end" : "start"});
  }
  // A converter may pass on the error of another.
  return expected.empty() || expected.ends_with(cause) ? std::move(expected) : expected + cause;
}

Converted<std::size_t> ToChoice(std::string_view text, const std::vector<std::string_view>& names) {
  for (const bool ignore_case : {false, true}) {
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (Equals(text, names[i], ignore_case)) return i;
    }
  }
  return tl::make_unexpected("expected one of " + Join(names, ", "));
}

}  // namespace dotenv::detail
