#include <algorithm>
#include <set>
#include <tuple>

#include "base/key_index.hpp"
#include "dotenv/check.hpp"
#include "schema/expansion.hpp"
#include "schema/field_names.hpp"
#include "schema/listings.hpp"
#include "sources/standalone_file.hpp"
#include "syntax/dialect.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv {
namespace {

using schema::Listing;

std::string PlainValueOf(const syntax::Statement& statement) {
  const bool is_plain =
      statement.kind == syntax::StatementKind::kAssign && statement.node_count == 0;
  return is_plain ? std::string(statement.literal) : "";
}

class SchemaBuilder {
 public:
  SchemaBuilder(const store::Source& source, const LoadOptions& options, const Limits& limits)
      : source_(source), options_(options), limits_(limits), ids_(!options.case_sensitive_keys) {}

  Schema Build() {
    schema_.file = source_.path;
    const schema::Listings listings = schema::FindListings(source_);
    for (const Listing& prefix : listings.prefixes) AddStandalone(prefix, schema_.prefixes);
    for (Schema::Field& prefix : schema_.prefixes) prefix.optional = true;
    for (const Listing& pattern : listings.patterns) AddStandalone(pattern, schema_.patterns);
    for (const Listing& listing : listings.assigned) AddAssigned(listing);
    schema::FieldIndex prefixes(!options_.case_sensitive_keys);
    for (const Schema::Field& prefix : schema_.prefixes) prefixes.AddPrefix(prefix);
    std::set<std::string, std::less<>> samples;
    for (const Schema::Field& pattern : schema_.patterns)
      samples.insert(schema::SampleOf(pattern.key));
    for (const Listing& listing : listings.commented) {
      // One that only shows what a prefix or a pattern stands for adds nothing to that.
      if (!listing.annotations.empty() ||
          (prefixes.PrefixOf(listing.key) == nullptr && !samples.contains(listing.key)))
        Gather(listing);
    }
    for (std::size_t id = 0; id < gathered_.size(); ++id) Finish(schema_.fields[id], gathered_[id]);

    WarnOfIncludes();
    for (const std::string_view stray : listings.strays) {
      if (!schema::IsKnownAnnotation(stray)) {
        Warn(stray, "", "Unknown annotation " + text::Abbreviate(stray, 60),
             "write @sensitive directly above each key that is secret");
        schema_.warnings.back().notice = stray.starts_with("@default");
        continue;
      }
      Warn(stray, "", text::Abbreviate(stray, 60) + " has no effect here",
           "start a comment with it, directly above its key or after the value; in prose, put it "
           "in quotes");
      schema_.warnings.back().notice = !schema::IsInFormat2(stray);
    }
    std::stable_sort(schema_.warnings.begin(), schema_.warnings.end(),
                     [](const Error& a, const Error& b) {
                       return std::tie(a.line, a.column) < std::tie(b.line, b.column);
                     });
    return std::move(schema_);
  }

 private:
  struct Gathered {
    schema::Annotations annotations{};
    std::string_view comment{};  // if it is only listed in one
  };

  Schema::Field FieldFor(const Listing& listing) const {
    return {.key = std::string(listing.key), .line = source_.PositionAt(listing.offset).line};
  }

  void AddStandalone(const Listing& listing, std::vector<Schema::Field>& fields) {
    Schema::Field field = FieldFor(listing);
    Annotate(field, listing.annotations);
    const std::vector<std::string_view> names = schema::NamesOf(field);
    if (!schema::IsPattern(field.key) ||
        std::all_of(names.begin(), names.end(), schema::IsValidPattern))
      return fields.push_back(std::move(field));
    Warn(listing.key, "", "This pattern has no effect",
         "give it and each alias one to four of {N} and {NAME}, each with _ after it");
  }

  std::uint32_t Gather(const Listing& listing) {
    if (ids_.Find(listing.key) == base::kNoId) {
      ids_.Assign(listing.key, static_cast<std::uint32_t>(gathered_.size()));
      schema_.fields.push_back(FieldFor(listing));
      gathered_.push_back({.comment = listing.statement == nullptr ? listing.text : ""});
    }
    const std::uint32_t id = ids_.Find(listing.key);
    schema::Annotations& all = gathered_[id].annotations;
    all.insert(all.end(), listing.annotations.begin(), listing.annotations.end());
    return id;
  }

  void AddAssigned(const Listing& listing) {
    Schema::Field& field = schema_.fields[Gather(listing)];
    field.placeholder = PlainValueOf(*listing.statement);
    const std::string lines =
        std::string(listing.text) + syntax::RulesOf(options_.dialect).terminator;
    field.passage += text::ReplaceAll(lines, "\r\n", "\n");
  }

  void Finish(Schema::Field& field, const Gathered& gathered) {
    Annotate(field, gathered.annotations);
    if (gathered.comment.empty()) return;
    field.optional = !field.required;
    if (!field.sensitive) return;
    const auto line = sources::ParseAlone("", std::string(gathered.comment), options_.dialect,
                                          Encoding::kUtf8, limits_);
    if (!line->document.statements.empty())
      field.placeholder = PlainValueOf(line->document.statements.front());
  }

  void Annotate(Schema::Field& field, const schema::Annotations& annotations) {
    schema::ApplyAnnotations(annotations, field,
                             [&](std::string_view place, std::string message, std::string hint) {
                               Warn(place, field.key, std::move(message), std::move(hint));
                             });
  }

  void WarnOfIncludes() {
    for (const syntax::Statement& statement : source_.document.statements) {
      if (!statement.key.empty()) continue;
      Warn(std::string_view(source_.text).substr(statement.begin), "",
           "A schema's includes are not followed", "list the keys in this file");
    }
  }

  void Warn(std::string_view place, std::string_view key, std::string message, std::string hint) {
    Error warning = source_.Locate({.kind = ErrorKind::kWarning,
                                    .message = std::move(message),
                                    .hint = std::move(hint),
                                    .fatal = false,
                                    .key = text::Abbreviate(key)},
                                   static_cast<std::size_t>(place.data() - source_.text.data()));
    warning.excerpt.clear();
    schema_.warnings.push_back(std::move(warning));
  }

  const store::Source& source_;
  const LoadOptions& options_;
  const Limits& limits_;
  Schema schema_;
  base::KeyIndex ids_;
  std::vector<Gathered> gathered_;  // one for each field
};

void AddMarked(const Schema& schema, bool Schema::Field::*mark, std::vector<std::string>& keys) {
  for (const auto* fields : {&schema.fields, &schema.prefixes}) {
    for (const Schema::Field& field : *fields) {
      if (!(field.*mark)) continue;
      for (const std::string_view name : schema::NamesOf(field))
        keys.push_back(text::Concat({name, fields == &schema.prefixes ? "*" : ""}));
    }
  }
}

// Whether some keys' secrecy or other names depend on the names that a load has.
bool HasOpenEndedKeys(const Schema& schema) {
  return !schema.patterns.empty() ||
         std::any_of(schema.prefixes.begin(), schema.prefixes.end(), [](const Schema::Field& each) {
           return schema::IsPattern(each.key) || each.from_file || schema::NamesOf(each).size() > 1;
         });
}

void DeclareEntries(const Schema& schema, const schema::KnownNames& names, LoadOptions& more) {
  const schema::Expansion expanded(schema, names);
  Schema found{.fields = {expanded.fields.begin(), expanded.fields.end()}};
  found.fields.insert(found.fields.end(), expanded.under_prefixes.begin(),
                      expanded.under_prefixes.end());
  found.AddTo(more);
}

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
  return SchemaBuilder(*source, options, limits).Build();
}

std::vector<std::string> Schema::SensitiveKeys() const {
  std::vector<std::string> keys;
  AddMarked(*this, &Field::sensitive, keys);
  return keys;
}

void Schema::AddTo(LoadOptions& options) const {
  AddMarked(*this, &Field::sensitive, options.secret_keys);
  AddMarked(*this, &Field::is_public, options.public_keys);
  std::vector<const Field*> all;
  for (const Field& field : fields) all.push_back(&field);
  schema::AddOtherNames(all, options);
  if (!HasOpenEndedKeys(*this)) return;
  options.declare_keys = [schema = *this, earlier = std::move(options.declare_keys)](
                             const auto& keys, const auto& variables, LoadOptions& more) {
    if (earlier) earlier(keys, variables, more);
    DeclareEntries(schema, {keys, variables, !more.case_sensitive_keys}, more);
  };
}

}  // namespace dotenv
