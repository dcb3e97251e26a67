#include <algorithm>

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
  AnnotationReader(const store::Source& source, Schema& schema)
      : source_(source), schema_(schema) {}

  // The comment lines directly above a key are its own; any other line ends them. A line that
  // starts with `@prefix=` stands alone. After the last key there is no `field`.
  void ReadAbove(std::string_view lines_before, Schema::Field* field) {
    std::vector<std::string_view> comments;
    const std::string_view lines =
        field != nullptr ? lines_before.substr(0, lines_before.rfind('\n') + 1) : lines_before;
    ForEachPiece(lines, '\n', [&](std::string_view line) {
      if (line.data() == lines.data() + lines.size()) return;
      line = Trim(line, IsSpace);
      if (!IsOneOf(At(line, 0), "#;")) return comments.clear();
      line = Trim(line.substr(SkipWhile(line, 0, [](char c) { return c == '#' || c == ';'; })),
                  IsSpace);
      if (!line.starts_with(kPrefix)) return comments.push_back(line);
      ReadPrefix(line);
    });
    if (field != nullptr) Read(comments, *field);
  }

 private:
  static constexpr std::string_view kPrefix = "@prefix=";

  void ReadPrefix(std::string_view comment) {
    const std::size_t end = SkipWhile(comment, 0, [](char c) { return !IsBlank(c); });
    Schema::Field field{.key = std::string(Slice(comment, kPrefix.size(), end)),
                        .optional = true,
                        .line = source_.PositionAt(OffsetOf(comment)).line};
    Read({Trim(comment.substr(end), IsSpace)}, field);
    schema_.prefixes.push_back(std::move(field));
  }

  // A bound may come before its type.
  void Read(const std::vector<std::string_view>& comments, Schema::Field& field) {
    std::vector<std::string_view> annotations;
    for (const std::string_view comment : comments) Split(comment, annotations);
    std::stable_partition(annotations.begin(), annotations.end(),
                          [](std::string_view each) { return !IsRange(each); });
    for (const std::string_view annotation : annotations) {
      if (!Apply(annotation, field)) Warn(annotation, field);
    }
  }

  static bool IsRange(std::string_view annotation) {
    return annotation.starts_with("@min=") || annotation.starts_with("@max=");
  }

  // Annotations start a comment. Prose may follow them, and an @ in that means nothing.
  static void Split(std::string_view comment, std::vector<std::string_view>& annotations) {
    for (std::size_t pos = 0; At(comment, pos) == '@';) {
      std::size_t end = SkipWhile(comment, pos, [](char c) { return !IsBlank(c) && c != '('; });
      if (At(comment, end) == '(') end = std::min(FindOrEnd(comment, ')', end) + 1, comment.size());
      annotations.push_back(Slice(comment, pos, end));
      pos = SkipWhile(comment, end, IsBlank);
    }
  }

  static bool Apply(std::string_view annotation, Schema::Field& field) {
    constexpr std::string_view kEnum = "@type=enum(";
    if (annotation == "@optional") {
      field.optional = true;
    } else if (annotation == "@sensitive") {
      field.sensitive = true;
    } else if (annotation == "@file_key") {
      field.file_key = field.sensitive = true;
    } else if (IsRange(annotation) && schema::IsBound(field, annotation.substr(5))) {
      (annotation.starts_with("@min") ? field.min : field.max) = annotation.substr(5);
    } else if (annotation.starts_with(kEnum) && annotation.ends_with(')')) {
      const auto choices =
          detail::SplitList(Slice(annotation, kEnum.size(), annotation.size() - 1));
      if (choices.empty()) return false;
      field.type = "enum";
      field.choices.assign(choices.begin(), choices.end());
    } else if (annotation.starts_with("@type=") && schema::IsSchemaType(annotation.substr(6))) {
      field.type = annotation.substr(6);
    } else {
      return false;
    }
    return true;
  }

  std::size_t OffsetOf(std::string_view piece) const {
    return static_cast<std::size_t>(piece.data() - source_.text.data());
  }

  void Warn(std::string_view annotation, const Schema::Field& field) {
    Error warning = source_.Locate(
        {.kind = ErrorKind::kWarning,
         .message = "Unknown annotation " + Abbreviate(annotation, 60),
         .hint = IsRange(annotation) ? "give it a value of the key's @type, which must be int, "
                                       "number, port, duration or size"
                                     : "use @optional, @sensitive, @file_key, @min=, @max=, or "
                                       "@type= with int, number, bool, port, url, duration, "
                                       "size, path or enum(a,b)",
         .fatal = false,
         .key = Abbreviate(field.key)},
        OffsetOf(annotation));
    warning.excerpt.clear();
    schema_.warnings.push_back(std::move(warning));
  }

  const store::Source& source_;
  Schema& schema_;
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
  AnnotationReader reader(*source, schema);
  std::size_t done = 0;
  // The rest of the previous key's line is not above the next one.
  const auto lines_until = [&](std::size_t end) {
    const std::string_view before = std::string_view(source->text).substr(0, end);
    return before.substr(done == 0 ? 0 : LineEnd(before, done));
  };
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
      reader.ReadAbove(lines_until(statement.begin), &schema.fields[fields.Find(statement.key)]);
    }
    done = statement.value_end;
  }
  reader.ReadAbove(lines_until(source->text.size()), nullptr);
  return schema;
}

std::vector<std::string> Schema::SensitiveKeys() const {
  std::vector<std::string> keys;
  for (const Field& field : fields) {
    if (field.sensitive) keys.push_back(field.key);
  }
  for (const Field& prefix : prefixes) {
    if (prefix.sensitive) keys.push_back(prefix.key + "*");
  }
  return keys;
}

}  // namespace dotenv
