#include "json_config/json.hpp"

#include <boost/json/basic_parser_impl.hpp>
#include <map>
#include <utility>

#include "base/failure.hpp"
#include "base/limits.hpp"
#include "sources/file_reader.hpp"
#include "text/chars.hpp"
#include "text/encoding.hpp"
#include "text/scan.hpp"
#include "text/utf8.hpp"

namespace dotenv::config {
namespace {

using boost::json::string_view;
using boost::system::error_code;

// Builds the tree from Boost.JSON's events, whose names these are. They carry no positions, so it
// walks the text's strings in step with them.
class TreeBuilder {
 public:
  static constexpr std::size_t max_object_size = std::size_t(-1);
  static constexpr std::size_t max_array_size = std::size_t(-1);
  static constexpr std::size_t max_key_size = std::size_t(-1);
  static constexpr std::size_t max_string_size = std::size_t(-1);

  TreeBuilder(std::string_view source, const text::PositionIndex& positions)
      : source_(source), positions_(positions) {}

  bool on_object_begin(error_code& /*error*/) { return Open(Json::Kind::kObject); }
  bool on_array_begin(error_code& /*error*/) { return Open(Json::Kind::kArray); }
  bool on_object_end(std::size_t /*size*/, error_code& /*error*/) { return Close(); }
  bool on_array_end(std::size_t /*size*/, error_code& /*error*/) { return Close(); }
  bool on_key_part(string_view part, std::size_t /*size*/, error_code& /*error*/) {
    return Gather(part);
  }
  bool on_string_part(string_view part, std::size_t /*size*/, error_code& /*error*/) {
    return Gather(part);
  }
  bool on_number_part(string_view part, error_code& /*error*/) { return Gather(part); }
  bool on_int64(std::int64_t /*value*/, string_view last, error_code& /*error*/) {
    return Scalar(last);
  }
  bool on_uint64(std::uint64_t /*value*/, string_view last, error_code& /*error*/) {
    return Scalar(last);
  }
  bool on_double(double /*value*/, string_view last, error_code& /*error*/) { return Scalar(last); }
  bool on_bool(bool value, error_code& /*error*/) { return Scalar(value ? "true" : "false"); }
  bool on_null(error_code& /*error*/) { return Scalar("null"); }
  static bool on_document_begin(error_code& /*error*/) { return true; }
  static bool on_document_end(error_code& /*error*/) { return true; }
  static bool on_comment_part(string_view /*part*/, error_code& /*error*/) { return true; }
  static bool on_comment(string_view /*last*/, error_code& /*error*/) { return true; }

  bool on_key(string_view last, std::size_t /*size*/, error_code& /*error*/) {
    Level& level = open_.back();
    level.key = Take(last);
    level.key_position = NextString();
    return true;
  }

  bool on_string(string_view last, std::size_t /*size*/, error_code& /*error*/) {
    return Add({.kind = Json::Kind::kString, .text = Take(last), .position = NextString()});
  }

  Json root;
  std::vector<text::Position> duplicate_keys;

 private:
  struct Level {
    Json value;
    std::string key{};
    text::Position key_position{};
    std::map<std::string, std::size_t> indexes{};
  };

  bool Gather(string_view part) {
    gathered_.append(part.data(), part.size());
    return true;
  }

  std::string Take(string_view last) {
    Gather(last);
    return std::exchange(gathered_, {});
  }

  bool Scalar(string_view last) { return Add({.text = Take(last)}); }

  bool Open(Json::Kind kind) {
    open_.push_back({{kind}});
    return true;
  }

  bool Close() {
    Json value = std::move(open_.back().value);
    open_.pop_back();
    return Add(std::move(value));
  }

  // As in JavaScript, a repeated key keeps its first place and its last value.
  bool Add(Json value) {
    if (open_.empty()) {
      root = std::move(value);
      return true;
    }
    Level& level = open_.back();
    auto& children = level.value.children;
    value.key = level.key;
    const std::size_t index =
        level.value.kind == Json::Kind::kArray
            ? children.size()
            : level.indexes.try_emplace(level.key, children.size()).first->second;
    if (index < children.size()) {
      duplicate_keys.push_back(level.key_position);
      children[index] = std::move(value);
    } else {
      children.push_back(std::move(value));
    }
    return true;
  }

  text::Position NextString() {
    while (text::At(source_, pos_ = text::FindAny<'"', '/'>(source_, pos_)) == '/') {
      pos_ = text::At(source_, pos_ + 1) == '*'
                 ? std::min(source_.find("*/", pos_ + 2), source_.size()) + 2
                 : text::LineEnd(source_, pos_);
    }
    const std::size_t open = pos_++;
    while (text::At(source_, pos_ = text::FindAny<'"', '\\'>(source_, pos_)) == '\\') pos_ += 2;
    ++pos_;
    return positions_.At(source_, open);
  }

  std::string_view source_;
  const text::PositionIndex& positions_;
  std::size_t pos_ = 0;
  std::string gathered_;
  std::vector<Level> open_;
};

Error Malformed(const error_code& code, std::string_view rest, std::size_t max_nesting) {
  if (code == boost::json::error::too_deep) {
    return base::NestingError(max_nesting, "flatten the document");
  }
  const char32_t next = rest.empty() ? 0 : text::CharacterAt(rest, 0).code;
  if (next == text::kInvalidCharacter) return text::UndecodableError();
  return {.message =
              text::Concat({"Malformed JSON: ", code ? code.message() : "text after the document",
                            next >= 0x80 ? " at " + text::CodePointName(next) : ""}),
          .hint = "check the commas, brackets and straight double quotes here"};
}

}  // namespace

const Json* Json::Member(std::string_view name) const {
  if (kind != Kind::kObject) return nullptr;
  for (const Json& child : children) {
    if (child.key == name) return &child;
  }
  return nullptr;
}

tl::expected<Json, LoadError> ParseJson(const std::string& file, std::string bytes,
                                        const CompileOptions& options,
                                        std::vector<Error>& warnings) {
  const Limits limits = base::Clamp(options.limits);
  if (bytes.size() > limits.max_file_size) {
    return base::FailWith(sources::DescribeReadFailure(file, {host::Fault::kTooLarge}, limits));
  }
  const Encoding encoding = text::DetectEncoding(bytes, options.encoding);
  const std::string source =
      text::Normalize(text::Decode(std::move(bytes), encoding), text::LineEndings::kAnyCr);
  const text::PositionIndex positions;
  const auto located = [&file](Error error, text::Position position) {
    error.file = file;
    error.line = position.line;
    error.column = position.column;
    return error;
  };

  boost::json::parse_options parse_options;
  parse_options.allow_comments = parse_options.allow_trailing_commas = true;
  parse_options.max_depth = limits.max_nesting;
  boost::json::basic_parser<TreeBuilder> parser(parse_options, source, positions);
  error_code code;
  // For a text that ends inside a leading comment, Boost 1.81 gives a count past its end.
  const std::size_t used =
      std::min(parser.write_some(false, source.data(), source.size(), code), source.size());
  if (code || used < source.size()) {
    return base::FailWith(
        located(Malformed(code, std::string_view(source).substr(used), limits.max_nesting),
                positions.At(source, used)));
  }
  for (const text::Position position : parser.handler().duplicate_keys) {
    if (warnings.size() >= limits.max_errors) break;
    warnings.push_back(located({.kind = ErrorKind::kWarning,
                                .message = "This key is repeated, so its earlier value is lost",
                                .hint = "delete one of the two",
                                .fatal = false},
                               position));
  }
  return std::move(parser.handler().root);
}

}  // namespace dotenv::config
