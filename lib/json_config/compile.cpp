#include <algorithm>
#include <set>

#include "base/failure.hpp"
#include "base/limits.hpp"
#include "host/directory.hpp"
#include "host/path.hpp"
#include "json_config/program.hpp"
#include "sources/standalone_file.hpp"

namespace dotenv::config {
namespace {

using Compiled = tl::expected<std::shared_ptr<const Program>, LoadError>;

const Json* MemberOf(const Json* object, std::string_view name) {
  return object != nullptr ? object->Member(name) : nullptr;
}

bool AllowsType(const Json* schema, std::string_view name) {
  const Json* type = MemberOf(schema, "type");
  if (type == nullptr) return false;
  return type->text == name || std::any_of(type->children.begin(), type->children.end(),
                                           [name](const Json& each) { return each.text == name; });
}

FieldType TypeOf(const Json* schema, FieldType otherwise) {
  const Json* format = MemberOf(schema, "format");
  if (format != nullptr && format->text == "path") return FieldType::kPath;
  if (AllowsType(schema, "string")) return FieldType::kString;
  if (AllowsType(schema, "number") || AllowsType(schema, "integer")) return FieldType::kNumber;
  return AllowsType(schema, "boolean") ? FieldType::kBoolean : otherwise;
}

const Json* SchemaOfChild(const Json* schema, const Json& parent, std::size_t index) {
  if (parent.kind == Json::Kind::kObject) {
    const Json* named = MemberOf(MemberOf(schema, "properties"), parent.children[index].key);
    return named != nullptr ? named : MemberOf(schema, "additionalProperties");
  }
  const Json* items = MemberOf(schema, "items");
  if (items == nullptr || items->kind != Json::Kind::kArray) return items;
  return index < items->children.size() ? &items->children[index] : nullptr;
}

class Compiler {
 public:
  Compiler(Program& program, const ExpressionContext& context)
      : findings(program), program_(program), context_(context) {}

  void Compile(const Json& value, const Json* schema) {
    WarnOfUnsupported(value, schema);
    if (value.kind == Json::Kind::kString) CompileString(value, schema);
    findings.ForEachChild(value, [&](const Json& child, std::size_t index) {
      Compile(child, SchemaOfChild(schema, value, index));
    });
  }

  Findings findings;

 private:
  void CompileString(const Json& value, const Json* schema) {
    ExpressionContext context = context_;
    context.type = TypeOf(schema, context_.type);
    auto parsed = ParseExpression(value.text, context);
    if (!parsed) return findings.Add(std::move(parsed.error()), value);

    const bool whole = AllowsType(schema, "integer") && !AllowsType(schema, "number");
    const Expression& expression = parsed->expression;
    if (parsed->type == FieldType::kNumber && expression.kind == Expression::Kind::kLiteral &&
        !NumberJson(expression.text, whole)) {
      return findings.Add(NotANumber("", whole), value);
    }
    program_.fields.push_back({std::move(parsed->expression), parsed->type, whole});
  }

  // Passing over these in silence would leave a number as a string.
  void WarnOfUnsupported(const Json& value, const Json* schema) {
    for (const char* keyword :
         {"$ref", "allOf", "anyOf", "oneOf", "patternProperties", "prefixItems"}) {
      if (MemberOf(schema, keyword) == nullptr || !warned_.insert(schema).second) continue;
      findings.Add(
          {.kind = ErrorKind::kWarning,
           .message = std::string("The schema's ") + keyword + " gives no field a type",
           .hint = "write the type in place, or annotate the expression, as in $PORT:number",
           .fatal = false},
          value);
    }
  }

  Program& program_;
  ExpressionContext context_;
  std::set<const Json*> warned_;
};

Compiled CompileDocument(Program program, FieldType type, std::string_view default_project_dir,
                         const CompileOptions& options) {
  program.limits = base::Clamp(options.limits);
  Json schema;
  if (!options.schema_file.empty()) {
    auto parsed =
        sources::ReadWholeFile(options.schema_file, options.limits)
            .and_then([&](sources::WholeFile input) {
              return ParseJson(input.path, std::move(input.bytes), options, program.warnings);
            });
    if (!parsed) return tl::make_unexpected(std::move(parsed.error()));
    schema = std::move(*parsed);
  }
  const auto project_dir =
      host::Absolute(options.project_dir.empty() ? std::string(default_project_dir)
                                                 : host::ToUtf8(options.project_dir),
                     host::kValuePaths);
  if (!project_dir) {
    return base::FailWith(
        {.kind = ErrorKind::kIo,
         .message = "Cannot find the project directory: " + project_dir.error().reason,
         .hint = "give it as an absolute path"});
  }

  Compiler compiler(program, {.type = type,
                              .project_dir = *project_dir,
                              .target = &options.target,
                              .max_nesting = program.limits.max_nesting});
  compiler.Compile(program.document, &schema);
  if (!compiler.findings.failure.errors.empty())
    return tl::make_unexpected(compiler.findings.failure);
  program.warnings.insert(program.warnings.end(), compiler.findings.warnings.begin(),
                          compiler.findings.warnings.end());
  return std::make_shared<const Program>(std::move(program));
}

Compiled CompileBytes(std::string file, std::string bytes, const CompileOptions& options) {
  Program program;
  program.file = std::move(file);
  auto document = ParseJson(program.file, std::move(bytes), options, program.warnings);
  if (!document) return tl::make_unexpected(std::move(document.error()));
  program.document = std::move(*document);
  const std::string directory(host::kNativePaths.Parent(program.file));
  return CompileDocument(std::move(program), FieldType::kString, directory, options);
}

}  // namespace

std::optional<Target> Target::Named(std::string_view name) {
  if (name == "node" || name == "bun") return Target{std::string(name)};
  if (name == "cloudflare") return Target{std::string(name), false, false};
  return std::nullopt;
}

Config::Config(std::shared_ptr<const Program> program) : program_(std::move(program)) {}

Config::Compiled Config::From(tl::expected<std::shared_ptr<const Program>, LoadError> program) {
  if (!program) return tl::make_unexpected(std::move(program.error()));
  return Config(std::move(*program));
}

Config::Compiled Config::CompileFile(const std::filesystem::path& file,
                                     const CompileOptions& options) {
  auto input = sources::ReadWholeFile(file, options.limits);
  if (!input) return tl::make_unexpected(std::move(input.error()));
  return From(CompileBytes(std::move(input->path), std::move(input->bytes), options));
}

Config::Compiled Config::CompileJson(std::string_view json, const CompileOptions& options) {
  return From(CompileBytes("<string>", std::string(json), options));
}

Config::Compiled Config::CompileExpression(std::string_view text, FieldType type,
                                           const CompileOptions& options) {
  Program program;
  program.document = {.kind = Json::Kind::kString, .text = std::string(text)};
  return From(CompileDocument(std::move(program), type, "", options));
}

std::vector<std::string> Config::RequiredVariables() const {
  std::set<std::string> names;
  for (const Field& field : program_->fields) {
    if (const std::string* name = field.expression.LastResort()) names.insert(*name);
  }
  return {names.begin(), names.end()};
}

const std::vector<Error>& Config::Warnings() const { return program_->warnings; }

}  // namespace dotenv::config
