#include "base/key_index.hpp"
#include "dotenv/check.hpp"
#include "schema/schema_types.hpp"
#include "sources/parse_alone.hpp"
#include "sources/whole_file.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace {

using namespace text;

class AnnotationReader {
 public:
  AnnotationReader(const store::Source& source, Schema& schema, Schema::Field& field)
      : source_(source), schema_(schema), field_(field) {}

  // The comment lines directly above a key are its own; any other line ends them.
  void ReadAbove(std::string_view lines_before) {
    std::vector<std::string_view> comments;
    const std::string_view whole_lines = lines_before.substr(0, lines_before.rfind('\n') + 1);
    ForEachPiece(whole_lines, '\n', [&](std::string_view line) {
      if (line.data() == whole_lines.data() + whole_lines.size()) return;
      line = Trim(line, IsSpace);
      if (IsOneOf(At(line, 0), "#;")) {
        comments.push_back(Trim(
            line.substr(SkipWhile(line, 0, [](char c) { return c == '#' || c == ';'; })), IsSpace));
      } else {
        comments.clear();
      }
    });
    for (const std::string_view comment : comments) ReadComment(comment);
  }

 private:
  // Annotations start a comment. Prose may follow them, and an @ in that means nothing.
  void ReadComment(std::string_view comment) {
    for (std::size_t pos = 0; At(comment, pos) == '@';) {
      std::size_t end = SkipWhile(comment, pos, [](char c) { return !IsBlank(c) && c != '('; });
      if (At(comment, end) == '(') end = std::min(FindOrEnd(comment, ')', end) + 1, comment.size());
      const std::string_view annotation = Slice(comment, pos, end);
      if (!Apply(annotation)) Warn(annotation);
      pos = SkipWhile(comment, end, IsBlank);
    }
  }

  bool Apply(std::string_view annotation) {
    constexpr std::string_view kEnum = "@type=enum(";
    if (annotation == "@optional") {
      field_.optional = true;
    } else if (annotation == "@sensitive") {
      field_.sensitive = true;
    } else if (annotation.starts_with(kEnum) && annotation.ends_with(')')) {
      const auto choices =
          detail::SplitList(Slice(annotation, kEnum.size(), annotation.size() - 1));
      if (choices.empty()) return false;
      field_.type = "enum";
      field_.choices.assign(choices.begin(), choices.end());
    } else if (annotation.starts_with("@type=") && schema::IsSchemaType(annotation.substr(6))) {
      field_.type = annotation.substr(6);
    } else {
      return false;
    }
    return true;
  }

  void Warn(std::string_view annotation) {
    const auto offset = static_cast<std::size_t>(annotation.data() - source_.text.data());
    Error warning = source_.Locate(
        {.kind = ErrorKind::kWarning,
         .message = "Unknown annotation " + Abbreviate(annotation, 60),
         .hint =
             "use @optional, @sensitive, or @type= with int, number, bool, port, url, duration, "
             "size, path or enum(a,b)",
         .fatal = false,
         .key = Abbreviate(field_.key)},
        offset);
    warning.excerpt.clear();
    schema_.warnings.push_back(std::move(warning));
  }

  const store::Source& source_;
  Schema& schema_;
  Schema::Field& field_;
};

}  // namespace

tl::expected<Schema, LoadError> Schema::Load(const std::filesystem::path& file,
                                             const LoadOptions& options, const Limits& limits) {
  auto input = sources::ReadWholeFile(file, limits);
  if (!input) return tl::make_unexpected(std::move(input.error()));
  const auto source = sources::ParseAlone(input->path, std::move(input->bytes), options.dialect,
                                          options.encoding, limits);
  if (sources::HasSyntaxErrors(*source)) {
    return tl::make_unexpected(sources::SyntaxErrors(source));
  }

  Schema schema{.file = source->path};
  base::KeyIndex fields(!options.case_sensitive_keys);
  std::size_t done = 0;
  for (const syntax::Statement& statement : source->document.statements) {
    if (statement.key.empty()) {
      schema.warnings.push_back(source->Locate({.kind = ErrorKind::kWarning,
                                                .message = "A schema's includes are not followed",
                                                .hint = "list the keys in this file",
                                                .fatal = false},
                                               statement.begin));
    } else {
      if (fields.Find(statement.key) == base::kNoId) {
        fields.Assign(statement.key, static_cast<std::uint32_t>(schema.fields.size()));
        schema.fields.push_back(
            {.key = std::string(statement.key), .line = source->PositionAt(statement.begin).line});
      }
      // The rest of the previous key's line is not above this one.
      const std::string_view before = std::string_view(source->text).substr(0, statement.begin);
      AnnotationReader(*source, schema, schema.fields[fields.Find(statement.key)])
          .ReadAbove(before.substr(done == 0 ? 0 : LineEnd(before, done)));
    }
    done = statement.value_end;
  }
  return schema;
}

std::vector<std::string> Schema::SensitiveKeys() const {
  std::vector<std::string> keys;
  for (const Field& field : fields) {
    if (field.sensitive) keys.push_back(field.key);
  }
  return keys;
}

}  // namespace dotenv
