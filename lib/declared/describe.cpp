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

// Two fields may read one key. The first gives its type, and the stricter has the rest.
Declarations Distinct(Fill fill) {
  Declarations distinct;
  for (Declaration& field : Binding::Foresee(fill).fields) {
    const auto first =
        std::find_if(distinct.fields.begin(), distinct.fields.end(), [&](const Declaration& other) {
          return other.key == field.key && other.is_prefix == field.is_prefix;
        });
    if (first == distinct.fields.end()) {
      distinct.fields.push_back(std::move(field));
      continue;
    }
    first->required = first->required || field.required;
    first->secret = first->secret || field.secret;
    if (first->secret || first->defaults != field.defaults) first->defaults.clear();
  }
  return distinct;
}

Schema::Field FieldOf(const Declaration& field, const Declarations& all) {
  declared::Claims claims(false);
  claims.Add(all);
  return {.key = field.key,
          .optional = !field.required,
          .sensitive = field.secret,
          .type = field.type,
          .choices = field.choices,
          .min = field.min,
          .max = field.max,
          .required = field.required,
          .allow_empty = field.required && field.allow_empty,
          .no_file = field.secret && !claims.LeavesFileKeyOf(field.key),
          .check = field.check};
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

std::string Annotations(const Schema::Field& field, bool is_prefix) {
  const std::string words = schema::WriteAnnotations(field, is_prefix);
  return words.empty() ? "" : text::Concat({"# ", words, "\n"});
}

// A map's entries are only shown, because they are no keys of the schema.
std::string Assignments(const Declaration& field) {
  std::string lines;
  for (const auto& [rest, value] : field.defaults) {
    const std::string key = field.key + rest;
    const std::string line = Serialize({{key, value}}).value_or("");
    if (!line.empty()) lines += field.is_prefix ? Comment(text::Trim(line, text::IsSpace)) : line;
  }
  if (field.is_prefix || !lines.empty()) return lines;
  return Serialize({{field.key, ""}})
      .value_or(Comment(field.key + " can be set only in the environment"));
}

}  // namespace

Schema DeclaredSchema(Fill fill) {
  const Declarations all = Distinct(fill);
  Schema schema;
  for (const Declaration& field : all.fields) {
    (field.is_prefix ? schema.prefixes : schema.fields).push_back(FieldOf(field, all));
  }
  return schema;
}

std::string DeclaredExample(Fill fill) {
  const Declarations all = Distinct(fill);
  std::vector<std::string> blocks;
  blocks.reserve(all.fields.size());
  for (const Declaration& field : all.fields) {
    blocks.push_back(Concat(
        {Help(field.help), Annotations(FieldOf(field, all), field.is_prefix), Assignments(field)}));
  }
  return text::Join(blocks, "\n");
}

}  // namespace dotenv::detail
