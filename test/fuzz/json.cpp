// The JSON reader, against an independent one.

#include "json_config/json.hpp"

#include <nlohmann/json.hpp>

#include "target.hpp"
#include "text/chars.hpp"
#include "text/encoding.hpp"

namespace {

using dotenv::config::Json;
using dotenv::fuzz::Require;
using Reference = nlohmann::ordered_json;

Reference Convert(const Json& value) {
  if (value.kind == Json::Kind::kString) return value.text;
  if (value.kind == Json::Kind::kOther) return Reference::parse(value.text);
  Reference all = value.kind == Json::Kind::kArray ? Reference::array() : Reference::object();
  for (const Json& child : value.children) {
    if (all.is_array()) {
      all.push_back(Convert(child));
    } else {
      Require(all.emplace(child.key, Convert(child)).second, "a key stands once");
    }
  }
  return all;
}

void Compare(const std::string& source, const tl::expected<Json, dotenv::LoadError>& ours) {
  try {
    const Reference expected = Reference::parse(source, nullptr, true, /*ignore_comments=*/true);
    Require(ours ? Convert(*ours) == expected
                 : ours.error().errors.front().kind == dotenv::ErrorKind::kSecurity,
            "JSON within the limits reads the same");
  } catch (const Reference::parse_error& error) {
    const bool may_be_trailing_comma =
        dotenv::text::IsOneOf(dotenv::text::At(source, error.byte - 1), "]}") &&
        source.find(',') < error.byte;
    Require(!ours || may_be_trailing_comma, "what is not JSON is refused");
  } catch (const Reference::out_of_range&) {
    // We keep a number's spelling, so none is too large for us.
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dotenv;
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  std::vector<Error> warnings;
  const auto ours = config::ParseJson("f", bytes, {}, warnings);
  if (!ours) {
    const Error& error = ours.error().errors.front();
    Require(!error.hint.empty() && error.line > 0, "an error has a place and a hint");
    fuzz::RequireInert(RenderDiagnostics(ours.error().errors));
  }
  const std::string source = text::Normalize(
      text::Decode(bytes, text::DetectEncoding(bytes, Encoding::kAuto)), text::LineEndings::kAnyCr);
  // The other reader takes NUL for the end.
  if (source.find('\0') == text::kNpos) Compare(source, ours);
  return 0;
}
