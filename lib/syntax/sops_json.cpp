// SOPS takes a file of no known format as one value, `data`, and writes that as JSON.

#include "syntax/ciphertext.hpp"
#include "syntax/sops.hpp"
#include "text/encoding.hpp"
#include "text/json_reader.hpp"

namespace dotenv::syntax {
namespace {

using text::Json;

// The metadata needs far less. With these, the lines stay in proportion to the JSON.
constexpr std::size_t kDeepestMetadata = 8;
constexpr std::size_t kLongestMetadataName = 32;

void AppendMetadata(const Json& parent, const std::string& prefix, std::string& lines) {
  for (std::size_t i = 0; i < parent.children.size(); ++i) {
    const Json& child = parent.children[i];
    const bool is_item = parent.kind == Json::Kind::kArray;
    if (!is_item && (!text::IsName(child.key) || child.key.size() > kLongestMetadataName)) continue;
    const std::string name = prefix + (is_item ? std::to_string(i) : child.key);
    if (child.kind == Json::Kind::kObject || child.kind == Json::Kind::kArray) {
      AppendMetadata(child, name + (child.kind == Json::Kind::kArray ? "__list_" : "__map_"),
                     lines);
    } else if (child.kind == Json::Kind::kString || child.text != "null") {
      lines += text::Concat({name, "=", text::ReplaceAll(child.text, "\n", "\\n"), "\n"});
    }
  }
}

tl::unexpected<CipherFailure> RefuseJson(std::string reason, std::string hint) {
  return tl::make_unexpected(CipherFailure{std::move(reason), std::move(hint)});
}

}  // namespace

bool IsSopsJson(std::string_view bytes) {
  // Before the brace there may be a byte-order mark of any encoding.
  const auto is_filler = [](char c) { return text::IsSpace(c) || c == '\0' || !text::IsAscii(c); };
  if (text::At(bytes, text::SkipWhile(bytes, 0, is_filler)) != '{') return false;
  const std::string json = text::DecodeLines(std::string(bytes));
  return json.find(text::Concat({"\"", kSopsPrefix})) != text::kNpos && !IsSopsFile(json);
}

tl::expected<std::string, CipherFailure> SopsJsonAsLines(std::string bytes) {
  std::vector<text::Position> repeated;
  const auto json = text::ReadJson(text::DecodeLines(std::move(bytes)), kDeepestMetadata, repeated);
  const Json* metadata = json ? json->Member("sops") : nullptr;
  if (metadata == nullptr || !repeated.empty()) {
    return RefuseJson(!json
                          ? "it is not JSON from line " + std::to_string(json.error().line) + " on"
                      : metadata == nullptr ? "it has no metadata"
                                            : "its JSON repeats a name",
                      std::string(kRestoreTheFile));
  }
  const Json* data = json->Member("data");
  if (data == nullptr || data->kind != Json::Kind::kString || json->children.size() != 2) {
    return RefuseJson("it holds a JSON document, not the text of a file",
                      "encrypt the plain file with --input-type dotenv --output-type dotenv");
  }
  if (!data->text.empty() &&
      (!data->text.starts_with(kSopsPrefix) || data->text.find('\n') != text::kNpos)) {
    return RefuseJson("its data is not encrypted",
                      "if a rule in .sops.yaml left it plain, encrypt it again with a rule that "
                      "covers the name data");
  }
  std::string lines = text::Concat({"data=", data->text, "\n"});
  AppendMetadata(*metadata, "sops_", lines);
  return lines;
}

}  // namespace dotenv::syntax
