// The schema and the .env.example of a described struct.

#include "declared/describe.hpp"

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

// A default that would not survive in a comment is left out: it has a line break, or a part that
// reads as an annotation.
std::string CommentedAssignment(const std::string& key, const std::string& value) {
  const std::string line(text::WithoutFinalNewline(Serialize({{key, value}}).value_or("")));
  const bool survives = !line.empty() && text::Printable(line) == line &&
                        line.find('@', line.find('#')) == text::kNpos;
  return survives ? line : key + "=";
}

// A copy of the example must not set a group's key, since that would make an entry. And a map's
// entries are only shown, because they are no keys of the schema.
std::string Listing(const Declaration& field, const ExampleOptions& options) {
  const std::string words = schema::WriteAnnotations(field, IsPrefix(field));
  std::string lines = words.empty() ? "" : Concat({"# ", words, "\n"});
  const std::string key = schema::SampleOf(field.key);
  if (IsPrefix(field)) {
    for (const auto& [rest, value] : field.defaults)
      lines += Comment(CommentedAssignment(key + rest, value));
    return lines;
  }
  const std::string& value = field.default_text;
  const auto unset = Serialize({{key, ""}});
  if (!unset) return lines + Comment(key + " can be set only in the environment");
  if (schema::IsPattern(field.key)) return lines + Comment(CommentedAssignment(key, value));
  if (!field.is_ignored && field.groups.empty() && !(field.optional && options.comment_optional))
    return lines + Serialize({{key, value}}).value_or(*unset);
  // Above a key in lower case, annotations would be taken for those of the next key.
  if (key != text::ToUpper(key))
    return Comment(Concat({CommentedAssignment(key, value), " # ", words}));
  return lines + Comment(CommentedAssignment(key, value));
}

}  // namespace

std::vector<Declaration> SchemaFields(Fill fill) {
  const Declarations declared = Binding::CollectDeclarations(fill);
  schema::FieldIndex index(false);
  std::vector<Declaration> fields;
  for (const auto& each : declared) {
    if (each->kind == Declaration::Kind::kGroup || each->is_ignored) continue;
    if (!IsPrefix(*each)) index.Add(*each);
    const auto first = std::find_if(fields.begin(), fields.end(), [&](const Declaration& other) {
      return other.key == each->key && other.kind == each->kind;
    });
    if (first == fields.end()) {
      fields.push_back(*each);
      continue;
    }
    if (each->required && (!first->required || each->groups.empty())) first->groups = each->groups;
    first->required = first->required || each->required;
    first->sensitive = first->sensitive || each->sensitive;
    if (first->sensitive || first->defaults != each->defaults) first->defaults.clear();
  }
  for (const auto& each : declared) {
    const auto is_same = [&](const Declaration& other) {
      return other.key == each->key && IsPrefix(other) == IsPrefix(*each);
    };
    if (!each->is_ignored || std::any_of(fields.begin(), fields.end(), is_same)) continue;
    fields.push_back(*each);
    fields.back().help = "For another program";
  }
  for (Declaration& field : fields) {
    field.optional = !field.required;
    field.may_be_cleared = field.allow_empty;
    field.allow_empty = field.required && field.allow_empty;
    field.no_file = field.TakesFile() && !index.AllowsFileSuffix(field);
    if (!IsPrefix(field) && !field.defaults.empty())
      field.default_text = field.defaults.front().second;
  }
  return fields;
}

Schema DeclaredSchema(Fill fill) {
  Schema schema;
  for (const Declaration& field : SchemaFields(fill)) {
    (IsPrefix(field)                ? schema.prefixes
     : schema::IsPattern(field.key) ? schema.patterns
                                    : schema.fields)
        .push_back(field);
  }
  return schema;
}

std::string DeclaredExample(Fill fill, const ExampleOptions& options) {
  const std::vector<Declaration> fields = SchemaFields(fill);
  std::vector<std::string> blocks;
  blocks.reserve(fields.size());
  for (const Declaration& field : fields) {
    blocks.push_back(Help(field.help) + Listing(field, options));
  }
  return text::Join(blocks, "\n");
}

}  // namespace dotenv::detail
