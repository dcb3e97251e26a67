#include <algorithm>

#include "host/directory.hpp"
#include "json_config/program.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"

namespace dotenv::config {
namespace {

using Kind = Expression::Kind;
using text::Concat;
using text::JsonString;

// They do what `HostPlatform`, `Platform::JoinPath` and `NumberJson` do.
constexpr std::string_view kInlineRuntime =
    R"js(const envOr = (name, fallback) => process.env[name] ?? fallback;
function env(name) {
  const value = process.env[name];
  if (value === undefined) throw new Error(`Required variable ${name} is not set`);
  return value;
}
const outdir = () => process.env.SHOVEL_OUTDIR || defaultOutdir;
const tmpdir = async () => (await import("node:os")).tmpdir();
const homedir = async () => (await import("node:os")).homedir();
const joinPath = (...parts) => parts.filter(Boolean).join("/").replace(/([^:]\/)\/+/g, "$1");
function number(text, whole, field) {
  const value = Number(text);
  const isDecimal = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i.test(text);
  if (!isDecimal || !Number.isFinite(value) || (whole && !Number.isInteger(value))) {
    throw new Error(`${field} is not a ${whole ? "whole " : ""}number`);
  }
  if (!/[.e]/i.test(text) && !Number.isSafeInteger(value)) {
    throw new Error(`${field} has more digits than JavaScript keeps`);
  }
  return value;
}
)js";

// Written any other way, `__proto__` would set the object's prototype.
std::string PropertyName(std::string_view key) {
  if (key == "__proto__") return Concat({"[", JsonString(key), "]"});
  return text::IsName(key) ? std::string(key) : JsonString(key);
}

class Emitter {
 public:
  Emitter(const Program& program, bool checks_numbers)
      : program_(program), checks_numbers_(checks_numbers) {}

  void Write(const Json& value, std::size_t depth) {
    if (value.kind == Json::Kind::kString) {
      code_ += Typed(program_.fields[next_field_++], value.key);
    } else if (value.kind == Json::Kind::kOther) {
      code_ += value.text;
    } else if (!IsTooDeep()) {
      const bool is_object = value.kind == Json::Kind::kObject;
      code_ += is_object ? '{' : '[';
      for (const Json& child : value.children) {
        code_.append("\n").append(2 * depth + 2, ' ');
        if (is_object) code_.append(PropertyName(child.key)).append(": ");
        Write(child, depth + 1);
        code_ += ',';
      }
      if (!value.children.empty()) code_.append("\n").append(2 * depth, ' ');
      code_ += is_object ? '}' : ']';
    }
  }

  // Emitting cannot fail, so where it ran out of stack, the module does.
  std::string Export() const {
    if (!is_too_deep_) return Concat({"export default ", code_, ";\n"});
    return Concat(
        {"throw new Error(", JsonString(base::StackError("").message), ");\nexport default {};\n"});
  }

  bool uses_homedir = false;

 private:
  bool IsTooDeep() { return is_too_deep_ = is_too_deep_ || stack_.IsLow(); }

  std::string Typed(const Field& field, std::string_view key) {
    std::string text = Term(field.expression, true);
    if (field.type == FieldType::kNumber && checks_numbers_) {
      return Concat({"number(", text, field.whole_number ? ", true, " : ", false, ",
                     JsonString(key.empty() ? "A value" : key), ")"});
    }
    if (field.type == FieldType::kNumber) return Concat({"Number(", text, ")"});
    return field.type == FieldType::kBoolean ? text + " === \"true\"" : text;
  }

  // Unless `required`, it gives `undefined` when its variables are unset.
  std::string Term(const Expression& expression, bool required) {
    std::string base = Base(expression, required);
    if (expression.suffix.empty()) return base;
    std::string segments;
    for (const std::string& segment : expression.suffix) segments += ", " + JsonString(segment);
    if (required || expression.LastResort() == nullptr)
      return Concat({"joinPath(", base, segments, ")"});
    return Concat(
        {"((base) => base === undefined ? base : joinPath(base", segments, "))(", base, ")"});
  }

  std::string Base(const Expression& expression, bool required) {
    switch (expression.kind) {
      case Kind::kVariable:
        return Concat({required ? "env(" : "envOr(", JsonString(expression.text),
                       required ? ")" : ", undefined)"});
      case Kind::kOutDir:
        return "outdir()";
      case Kind::kTmpDir:
        return "await tmpdir()";
      case Kind::kHomeDir:
        uses_homedir = true;
        return "await homedir()";
      case Kind::kGroup:
        return IsTooDeep() ? "" : Group(expression.alternatives, required);
      default:
        return JsonString(expression.text);
    }
  }

  // `envOr` evaluates its fallback first, so it takes only one that cannot throw. `??` is lazy.
  std::string Group(const std::vector<Expression>& alternatives, bool required) {
    const Expression& last = alternatives.back();
    std::vector<std::string> parts;
    for (const Expression& each : alternatives) {
      const bool takes_last = &each + 1 == &last && each.kind == Kind::kVariable &&
                              each.suffix.empty() && last.kind != Kind::kGroup &&
                              last.kind != Kind::kVariable && last.kind != Kind::kHomeDir;
      if (takes_last) {
        parts.push_back(Concat({"envOr(", JsonString(each.text), ", ", Term(last, true), ")"}));
        break;
      }
      parts.push_back(Term(each, required && &each == &last));
    }
    return parts.size() == 1 ? parts.front() : Concat({"(", text::Join(parts, " ?? "), ")"});
  }

  const Program& program_;
  bool checks_numbers_;
  std::string code_;
  std::size_t next_field_ = 0;
  host::StackGuard stack_;
  bool is_too_deep_ = false;
};

}  // namespace

std::string Config::EmitJavaScript(std::string_view runtime_module) const {
  Emitter emitter(*program_, false);
  emitter.Write(program_->document, 0);
  return Concat({"import { env, envOr, outdir, tmpdir, joinPath",
                 emitter.uses_homedir ? ", homedir" : "", " } from ", JsonString(runtime_module),
                 ";\n\n", emitter.Export()});
}

std::string Config::EmitStandaloneJavaScript(const std::filesystem::path& out_dir) const {
  Emitter emitter(*program_, true);
  emitter.Write(program_->document, 0);
  const std::string given = host::ToUtf8(out_dir);
  const std::string directory =
      given.empty() ? "." : host::Absolute(given, host::kValuePaths).value_or(given);
  return Concat({"const defaultOutdir = ", JsonString(directory), ";\n", kInlineRuntime, "\n",
                 emitter.Export()});
}

}  // namespace dotenv::config
