#include "compare/saved_report.hpp"

#include <algorithm>

#include "base/failure.hpp"
#include "sources/standalone_file.hpp"
#include "text/encoding.hpp"
#include "text/json_reader.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace dotenv::compare {
namespace {

using text::Json;

constexpr std::size_t kDeepestReport = 64;
constexpr std::string_view kHowToSave = "save one with: dotenvctl explain --format json --relative";

const Json* MemberOfKind(const Json& object, std::string_view name, Json::Kind kind) {
  const Json* member = object.Member(name);
  return member != nullptr && member->kind == kind ? member : nullptr;
}

std::string TextMember(const Json& object, std::string_view name) {
  const Json* member = MemberOfKind(object, name, Json::Kind::kString);
  return member != nullptr ? member->text : "";
}

std::optional<KeyState> ReadKey(const Json& entry) {
  const Json* key = MemberOfKind(entry, "key", Json::Kind::kString);
  const Json* status = MemberOfKind(entry, "status", Json::Kind::kString);
  const Json* secret = MemberOfKind(entry, "secret", Json::Kind::kOther);
  const Json* value = entry.Member("value");
  if (key == nullptr || status == nullptr || secret == nullptr || value == nullptr ||
      (value->kind != Json::Kind::kString && value->text != "null")) {
    return std::nullopt;
  }
  KeyState state{.key = key->text, .secret = secret->text != "false"};
  if (entry.Member("secret_name") != nullptr) state.key = kMask;
  if (value->kind == Json::Kind::kString) state.side.value = value->text;
  state.is_masked = state.secret && state.side.value == kMask;
  state.marks = {TextMember(entry, "repository_path"), TextMember(entry, "url"),
                 TextMember(entry, "ciphertext_checksum")};

  const Json* origin = MemberOfKind(entry, "origin", Json::Kind::kObject);
  if (origin == nullptr || status->text == "skipped") return state;
  const Json* file = MemberOfKind(*origin, "file", Json::Kind::kString);
  const Json* line = origin->Member("line");
  if (file == nullptr || line == nullptr) return std::nullopt;
  state.side.origin = {file->text, text::ParseInteger<int>(line->text).value_or(0)};
  const Json* includers = MemberOfKind(*origin, "included_from", Json::Kind::kArray);
  state.outermost_file = includers == nullptr || includers->children.empty()
                             ? file->text
                             : TextMember(includers->children.back(), "file");
  return state;
}

}  // namespace

tl::expected<std::vector<KeyState>, LoadError> ReadSavedReport(const std::filesystem::path& file,
                                                               Limits limits) {
  limits.max_file_size = std::max(limits.max_file_size, limits.max_total_size);
  auto input = sources::ReadWholeFile(file, limits);
  if (!input) return tl::make_unexpected(std::move(input.error()));
  const auto refuse = [&](const std::string& reason) {
    return base::FailWith({.file = input->path,
                           .message = "This is no saved report: " + reason,
                           .hint = std::string(kHowToSave)});
  };

  // PowerShell's > writes UTF-16.
  const std::string source = text::DecodeLines(std::move(input->bytes));
  if (text::FindInvalidUtf8(source) != text::kNpos) return refuse("it is neither UTF-8 nor UTF-16");
  std::vector<text::Position> repeated_keys;
  auto json = text::ReadJson(source, kDeepestReport, repeated_keys);
  if (!json) {
    auto failure = refuse(json.error().message);
    failure.value().errors.front().line = json.error().line;
    failure.value().errors.front().column = json.error().column;
    return failure;
  }

  const Json* version = json->Member("version");
  const Json* keys = MemberOfKind(*json, "keys", Json::Kind::kArray);
  if (keys == nullptr)
    return refuse(json->Member("key") != nullptr ? "it explains one key only" : "it lists no keys");
  if (version == nullptr || version->text != "1") return refuse("its version is not 1");
  std::vector<KeyState> states;
  for (const Json& entry : keys->children) {
    auto state = ReadKey(entry);
    if (!state) return refuse("key " + std::to_string(states.size() + 1) + " is incomplete");
    states.push_back(std::move(*state));
  }
  if (std::string checksum = TextMember(*json, "unopened_checksum"); !checksum.empty())
    states.push_back(UnopenedFilesState(std::move(checksum)));
  return states;
}

}  // namespace dotenv::compare
