#include "base/limits.hpp"
#include "json_config/program.hpp"
#include "text/chars.hpp"
#include "text/json_writer.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace dotenv::config {
namespace {

using Kind = Expression::Kind;
using text::Concat;

struct Value {
  std::string text;
  std::string_view variable{};  // that gave it, if one did
};

// Nothing when its variables are unset.
using Outcome = tl::expected<std::optional<Value>, Error>;

Error Unavailable(std::string message) {
  return {.kind = ErrorKind::kStrict,
          .message = std::move(message),
          .hint = "set it, or give a fallback: ($NAME || fallback)"};
}

Outcome FromDirectory(std::string_view name, Platform::Directory directory) {
  if (!directory)
    return tl::make_unexpected(
        Unavailable(Concat({name, " is not available: ", directory.error()})));
  return Value{std::move(*directory)};
}

Outcome Evaluate(const Expression& expression, const Platform& platform, host::StackGuard stack);

Outcome EvaluateBase(const Expression& expression, const Platform& platform,
                     host::StackGuard stack) {
  switch (expression.kind) {
    case Kind::kVariable: {
      auto value = platform.Env(expression.text);
      if (!value) return tl::make_unexpected(Unavailable(std::move(value.error())));
      return *value ? Outcome(Value{std::move(**value), expression.text}) : std::nullopt;
    }
    case Kind::kOutDir:
      return FromDirectory("__outdir__", platform.OutDir());
    case Kind::kTmpDir:
      return FromDirectory("__tmpdir__", platform.TmpDir());
    case Kind::kHomeDir:
      return FromDirectory("__homedir__", platform.HomeDir());
    case Kind::kGroup:
      if (stack.IsLow()) return tl::make_unexpected(base::StackError(kHintForDeepGroups));
      for (const Expression& alternative : expression.alternatives) {
        if (Outcome outcome = Evaluate(alternative, platform, stack); !outcome || *outcome)
          return outcome;
      }
      return std::nullopt;
    default:
      return Value{expression.text};
  }
}

Outcome Evaluate(const Expression& expression, const Platform& platform, host::StackGuard stack) {
  Outcome outcome = EvaluateBase(expression, platform, stack);
  if (outcome && *outcome && !expression.suffix.empty()) {
    std::vector<std::string> segments{std::move((*outcome)->text)};
    segments.insert(segments.end(), expression.suffix.begin(), expression.suffix.end());
    (*outcome)->text = platform.JoinPath(segments);
  }
  return outcome;
}

class Resolver {
 public:
  Resolver(const Program& program, const Platform& platform)
      : findings(program), program_(program), platform_(platform) {}

  void Write(const Json& value) {
    const auto write_children = [&] {
      findings.ForEachChild(value, [&](const Json& child, std::size_t /*index*/) {
        if (value.kind == Json::Kind::kObject) json.Key(child.key);
        Write(child);
      });
    };
    if (value.kind == Json::Kind::kObject) {
      json.Object(write_children);
    } else if (value.kind == Json::Kind::kArray) {
      json.Array(write_children);
    } else {
      json.Raw(value.kind == Json::Kind::kString ? Resolve(program_.fields[next_field_++], value)
                                                 : value.text);
    }
  }

  text::JsonWriter json;
  Findings findings;

 private:
  std::string Fail(Error error, const Json& at) {
    findings.Add(std::move(error), at);
    return "null";
  }

  std::string Resolve(const Field& field, const Json& at) {
    const std::size_t limit = program_.limits.max_total_size;
    if (total_size_ > limit) return "null";
    const Outcome outcome = Evaluate(field.expression, platform_, {});
    if (!outcome) return Fail(outcome.error(), at);
    if (!*outcome)
      return Fail(
          Unavailable("Required variable " + *field.expression.LastResort() + " is not set"), at);
    const auto& [text, variable] = **outcome;
    total_size_ += text.size();
    if (total_size_ > limit) {
      return Fail(
          base::LimitError("The values come to more than", text::Counted(limit, "byte"),
                           "max_total_size", "look for a large variable that is used many times"),
          at);
    }
    return Convert(field, text, variable, at);
  }

  std::string Convert(const Field& field, const std::string& value, std::string_view variable,
                      const Json& at) {
    const std::string_view subject = variable.empty() ? "The text" : variable;
    if (field.type == FieldType::kNumber) {
      const auto number = NumberJson(value, field.whole_number);
      return number ? *number : Fail(NotANumber(variable, field.whole_number), at);
    }
    if (field.type == FieldType::kBoolean) {
      if (!value.empty() && value != "true" && value != "false") {
        findings.Add(
            {.kind = ErrorKind::kWarning,
             .message = Concat({subject, " is neither true nor false, so it reads as false"}),
             .hint = "write true or false, in lower case",
             .fatal = false},
            at);
      }
      return value == "true" ? "true" : "false";
    }
    if (text::FindInvalidUtf8(value) == text::kNpos) return text::JsonString(value);
    return Fail({.message = Concat({subject, " is not valid UTF-8, which JSON needs"}),
                 .hint = "encode it, as with base64"},
                at);
  }

  const Program& program_;
  const Platform& platform_;
  std::size_t next_field_ = 0;
  std::size_t total_size_ = 0;
};

}  // namespace

tl::expected<Resolved, LoadError> Config::Evaluate(const Platform& platform) const {
  Resolver resolver(*program_, platform);
  resolver.Write(program_->document);
  if (!resolver.findings.failure.errors.empty())
    return tl::make_unexpected(resolver.findings.failure);
  return Resolved{resolver.json.Finish(), std::move(resolver.findings.warnings)};
}

}  // namespace dotenv::config
