// The schema and the .env.example of a described struct.

#include <algorithm>

#include "declared/binding.hpp"
#include "dotenv/edit.hpp"
#include "schema/annotations.hpp"
#include "text/chars.hpp"
#include "text/encoding.hpp"
#include "text/escape.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace dotenv::detail {
namespace {

using text::Concat;

bool IsPrefix(const Declaration& declaration) {
  return declaration.kind == Declaration::Kind::kMap ||
         declaration.kind == Declaration::Kind::kIgnoredPrefix;
}

bool IsIgnored(const Declaration& declaration) {
  return declaration.kind == Declaration::Kind::kIgnoredKey ||
         declaration.kind == Declaration::Kind::kIgnoredPrefix;
}

// The fields and maps as a schema has them. Two fields may read one key: the first then gives its
// type, and the stricter has the rest. What is ignored comes last, with no type.
std::vector<Declaration> SchemaFields(Fill fill) {
  const Declarations declared = Binding::CollectDeclarations(fill);
  schema::FieldIndex index(false);
  std::vector<Declaration> fields;
  for (const auto& each : declared) {
    if (each->kind == Declaration::Kind::kGroup || IsIgnored(*each)) continue;
    if (!IsPrefix(*each)) index.Add(*each);
    const auto first = std::find_if(fields.begin(), fields.end(), [&](const Declaration& other) {
      return other.key == each->key && other.kind == each->kind;
    });
    if (first == fields.end()) {
      fields.push_back(*each);
      continue;
    }
    first->required = first->required || each->required;
    first->sensitive = first->sensitive || each->sensitive;
    if (first->sensitive || first->defaults != each->defaults) first->defaults.clear();
  }
  for (const auto& each : declared) {
    const auto is_same = [&](const Declaration& other) {
      return other.key == each->key && IsPrefix(other) == IsPrefix(*each);
    };
    if (!IsIgnored(*each) || std::any_of(fields.begin(), fields.end(), is_same)) continue;
    fields.push_back(*each);
    fields.back().help = "For another program";
  }
  for (Declaration& field : fields) {
    field.optional = !field.required;
    field.allow_empty = field.required && field.allow_empty;
    field.no_file = field.TakesFile() && !index.AllowsFileSuffix(field);
  }
  return fields;
}

std::string Comment(std::string_view line) {
  return line.empty() ? "#\n" : Concat({"# ", text::Printable(line), "\n"});
}

// A line that a schema would read something into gets quotes.
std::string Help(const std::string& help) {
  std::string comments;
  if (help.empty()) return comments;
  const std::string lines = text::Normalize(help, text::LineEndings::kAnyCr);
  text::ForEachPiece(text::Trim(lines, text::IsSpace), '\n', [&](std::string_view line) {
    const std::string_view bare = text::TrimCharacters(line, text::IsUnicodeSpace);
    const bool needs_quotes = bare.starts_with('@') || !schema::StrayAnnotation(bare).empty() ||
                              !schema::CommentedKey(bare).empty();
    comments += needs_quotes ? Comment(Concat({"\"", line, "\""})) : Comment(line);
  });
  return comments;
}

std::string Annotations(const Declaration& field) {
  const std::string words = schema::WriteAnnotations(field, IsPrefix(field));
  return words.empty() ? "" : text::Concat({"# ", words, "\n"});
}

// A map's entries are only shown, because they are no keys of the schema.
std::string Assignments(const Declaration& field) {
  std::string lines;
  for (const auto& [rest, value] : field.defaults) {
    const std::string key = field.key + rest;
    const std::string line = Serialize({{key, value}}).value_or("");
    if (!line.empty()) lines += IsPrefix(field) ? Comment(text::Trim(line, text::IsSpace)) : line;
  }
  if (IsPrefix(field) || !lines.empty()) return lines;
  if (IsIgnored(field)) return Comment(field.key + "=");
  return Serialize({{field.key, ""}})
      .value_or(Comment(field.key + " can be set only in the environment"));
}

}  // namespace

Schema DeclaredSchema(Fill fill) {
  Schema schema;
  for (const Declaration& field : SchemaFields(fill)) {
    (IsPrefix(field) ? schema.prefixes : schema.fields).push_back(field);
  }
  return schema;
}

std::string DeclaredExample(Fill fill) {
  const std::vector<Declaration> fields = SchemaFields(fill);
  std::vector<std::string> blocks;
  blocks.reserve(fields.size());
  for (const Declaration& field : fields) {
    blocks.push_back(Concat({Help(field.help), Annotations(field), Assignments(field)}));
  }
  return text::Join(blocks, "\n");
}

}  // namespace dotenv::detail
