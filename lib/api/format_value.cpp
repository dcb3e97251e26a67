#include "dotenv/format_value.hpp"

#include <algorithm>
#include <cmath>

#include "api/units.hpp"
#include "host/path.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"
#include "text/number.hpp"

namespace dotenv::detail {

using namespace text;

std::string FormatNumber(double number, bool is_float) {
  return is_float ? FormatExactFloat(static_cast<float>(number)) : FormatExactDouble(number);
}

Formatted FormatSeconds(long double seconds) {
  const long double exact = std::round(std::abs(seconds) * api::kSecond);
  if (!(exact < 0x1p63L)) return std::nullopt;
  const auto nanoseconds = static_cast<std::uint64_t>(exact);
  if (nanoseconds == 0) return "0s";
  const api::Unit* best = std::begin(api::kTimeUnits);
  for (const api::Unit& unit : api::kTimeUnits) {
    if (unit.factor > best->factor && nanoseconds % unit.factor == 0) best = &unit;
  }
  return Concat({seconds < 0 ? "-" : "", std::to_string(nanoseconds / best->factor), best->name});
}

std::string Printed(const ByteSize& size) {
  for (const std::uint64_t step : {1024U, 1000U}) {
    std::uint64_t amount = size.bytes;
    std::size_t power = 0;
    for (; amount != 0 && amount % step == 0; amount /= step) ++power;
    // 1GB is a multiple of 1,024 only by chance.
    if (power == 0 || (step == 1024 && size.bytes % 1'000'000 == 0)) continue;
    return Concat({std::to_string(amount), api::kSizeLetters.substr(power - 1, 1),
                   step == 1024 ? "iB" : "B"});
  }
  return std::to_string(size.bytes);
}

std::string FormatSize(ByteSize size, std::uint64_t unit) {
  const std::string text = Printed(size);
  return unit > 1 && size.bytes != 0 && IsDigit(text.back()) ? text + "B" : text;
}

std::string DurationType(std::string_view step) {
  if (step.starts_with('1') && !IsDigit(At(step, 1))) step.remove_prefix(1);
  return step.empty() || step == "ns" || step == "0s" ? "duration"
                                                      : Concat({"duration(", step, ")"});
}

std::string CollectionType(std::string_view name, std::string_view item_type) {
  return item_type.empty() ? std::string(name) : Concat({name, "(", item_type, ")"});
}

std::string ExpectedRange(const std::string& min, const std::string& max) {
  if (max.empty()) return "expected at least " + min;
  return min.empty() ? "expected at most " + max
                     : Concat({"expected a value from ", min, " to ", max});
}

std::string WithBounds(std::string expected, const std::string& min, const std::string& max) {
  const std::size_t from = expected.find(" from ");
  const std::size_t to = expected.find(" to ", from);
  if (to == kNpos) return expected;
  const std::size_t end = std::min(expected.find_first_of(", ", to + 4), expected.size());
  if (!max.empty()) expected.replace(to, end - to, " to " + max);
  if (!min.empty()) expected.replace(from, to - from, " from " + min);
  return expected;
}

std::string FormatPath(const std::filesystem::path& path) { return host::ToUtf8(path); }

std::string FormatItems(const std::vector<std::string>& items, std::string_view separator) {
  std::string plain = Join(items, separator.empty() ? "," : separator);
  if (ToItems(plain, separator) == ItemTexts(items.begin(), items.end())) return plain;
  std::vector<std::string> quoted(items.size());
  std::transform(items.begin(), items.end(), quoted.begin(), JsonString);
  return Concat({"[", Join(quoted, ", "), "]"});
}

std::string FormatPairs(const std::vector<std::pair<std::string, std::string>>& pairs,
                        std::string_view separator) {
  std::vector<std::string> plain;
  std::vector<std::string> quoted;
  for (const auto& [key, item] : pairs) {
    plain.push_back(Concat({key, "=", item}));
    quoted.push_back(Concat({JsonString(key), ": ", JsonString(item)}));
  }
  std::string joined = Join(plain, separator.empty() ? "," : separator);
  if (ToPairs(joined, separator) == pairs) return joined;
  return Concat({"{", Join(quoted, ", "), "}"});
}

}  // namespace dotenv::detail
