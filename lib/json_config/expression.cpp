#include "json_config/expression.hpp"

#include <utility>

#include "base/limits.hpp"
#include "host/directory.hpp"
#include "host/stack.hpp"
#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::config {
namespace {

using namespace text;
using Kind = Expression::Kind;
using Parsed = tl::expected<Expression, Error>;

struct Directory {
  std::string_view name;
  Kind kind;
};

constexpr Directory kDirectories[] = {{"__outdir__", Kind::kOutDir},
                                      {"__tmpdir__", Kind::kTmpDir},
                                      {"__homedir__", Kind::kHomeDir},
                                      {"__projectdir__", Kind::kLiteral}};

constexpr std::pair<std::string_view, FieldType> kAnnotations[] = {
    {":number", FieldType::kNumber},
    {":boolean", FieldType::kBoolean},
    {":path", FieldType::kPath},
    {":string", FieldType::kString}};

const Directory* DirectoryAt(std::string_view text, std::size_t pos) {
  for (const Directory& directory : kDirectories) {
    if (HasAt(text, pos, directory.name)) return &directory;
  }
  return nullptr;
}

bool StartsVariable(std::string_view text, std::size_t pos) {
  return At(text, pos) == '$' && (IsNameStart(At(text, pos + 1)) || At(text, pos + 1) == '{');
}

bool IsExpression(std::string_view text) {
  return StartsVariable(text, 0) || DirectoryAt(text, 0) != nullptr ||
         (text.starts_with('(') && IsOneOf(At(text, SkipWhile(text, 1, IsSpace)), "$("));
}

bool IsLiteralChar(char c) { return !IsSpace(c) && !IsOneOf(c, "()|"); }

std::string Unescaped(std::string_view text) {
  return std::string(text.substr(text.starts_with("\\$") ? 1 : 0));
}

Expression Literal(std::string_view text, const ExpressionContext& context) {
  const std::string_view first =
      text.substr(0, SkipWhile(text, 0, [](char c) { return !host::kNativePaths.IsSeparator(c); }));
  if (context.type == FieldType::kPath && (first == "." || first == "..")) {
    return {.text = host::kValuePaths.Resolve(context.project_dir, text)};
  }
  return {.text = Unescaped(text)};
}

class Parser {
 public:
  Parser(std::string_view text, const ExpressionContext& context)
      : text_(text), context_(context) {}

  Parsed ParseAll() {
    Parsed parsed = ParseTerm(0);
    if (parsed && pos_ < text_.size()) {
      return Fail("only /segments and then :number, :boolean or :path may follow, with no spaces");
    }
    return parsed;
  }

 private:
  tl::unexpected<Error> Fail(std::string_view problem) const {
    return tl::make_unexpected(Error{
        .message =
            Concat({"Invalid expression at character ",
                    std::to_string(CountCharacters(text_.substr(0, pos_)) + 1), ": ", problem}),
        .hint =
            "write $NAME/suffix or ($NAME || fallback)/suffix; start with \\$ for a dollar sign"});
  }

  Parsed ParseTerm(std::size_t depth) {
    Parsed term;
    if (At(text_, pos_) == '(') {
      term = ParseGroup(depth + 1);
    } else if (StartsVariable(text_, pos_)) {
      term = ParseVariable();
    } else if (const Directory* directory = DirectoryAt(text_, pos_)) {
      term = ParseDirectory(*directory);
    } else {
      const std::size_t start = std::exchange(pos_, SkipWhile(text_, pos_, IsLiteralChar));
      if (pos_ == start) return Fail("expected a variable or a fallback");
      return Literal(Slice(text_, start, pos_), context_);
    }
    while (term && At(text_, pos_) == '/') {
      const std::size_t start = ++pos_;
      if (StartsVariable(text_, start)) return Fail("a suffix cannot hold a variable");
      pos_ = SkipWhile(text_, start, [](char c) { return IsLiteralChar(c) && c != '/'; });
      if (pos_ == start) return Fail("expected a segment after the /");
      term->suffix.push_back(Unescaped(Slice(text_, start, pos_)));
    }
    return term;
  }

  Parsed ParseVariable() {
    if (At(text_, ++pos_) == '{') return Fail("${...} is not supported");
    const std::size_t end = SkipWhile(text_, pos_, IsNameChar);
    const std::string_view name = Slice(text_, pos_, end);
    if (!IsUpper(name.front()) || name != ToUpper(name)) {
      return Fail("a variable's name starts with a letter and is in upper case");
    }
    pos_ = end;
    return Expression{Kind::kVariable, std::string(name)};
  }

  Parsed ParseDirectory(const Directory& directory) {
    if ((directory.kind == Kind::kTmpDir && !context_.target->has_tmpdir) ||
        (directory.kind == Kind::kHomeDir && !context_.target->has_homedir)) {
      return tl::make_unexpected(
          Error{.kind = ErrorKind::kStrict,
                .message = Concat({directory.name, " is not available on ", context_.target->name}),
                .hint = "use a variable or a fixed path on this platform"});
    }
    pos_ += directory.name.size();
    return Expression{directory.kind,
                      std::string(directory.kind == Kind::kLiteral ? context_.project_dir : "")};
  }

  Parsed ParseGroup(std::size_t depth) {
    if (depth > context_.max_nesting)
      return tl::make_unexpected(base::NestingError(context_.max_nesting, kHintForDeepGroups));
    if (stack_.IsLow()) return tl::make_unexpected(base::StackError(kHintForDeepGroups));
    Expression group{Kind::kGroup};
    bool reachable = true;
    ++pos_;
    for (std::size_t count = 1;; ++count) {
      pos_ = SkipWhile(text_, pos_, IsSpace);
      Parsed term = ParseTerm(depth);
      if (!term) return term;
      const bool may_lead = term->kind == Kind::kVariable || term->kind == Kind::kGroup;
      if (reachable) group.alternatives.push_back(std::move(*term));
      reachable = group.LastResort() != nullptr;

      pos_ = SkipWhile(text_, pos_, IsSpace);
      if (At(text_, pos_) == ')' && count > 1) break;
      if (!HasAt(text_, pos_, "||")) return Fail(count > 1 ? "expected || or )" : "expected ||");
      if (!may_lead) return Fail("only a variable or a group may stand before ||");
      pos_ += 2;
    }
    ++pos_;
    return group;
  }

  std::string_view text_;
  const ExpressionContext& context_;
  host::StackGuard stack_;
  std::size_t pos_ = 0;
};

}  // namespace

tl::expected<ParsedExpression, Error> ParseExpression(std::string_view text,
                                                      const ExpressionContext& context) {
  if (!IsExpression(text)) return ParsedExpression{Literal(text, context), context.type};
  ExpressionContext annotated = context;
  for (const auto& [annotation, type] : kAnnotations) {
    if (!text.ends_with(annotation)) continue;
    text.remove_suffix(annotation.size());
    annotated.type = type;
    break;
  }
  Parsed parsed = Parser(text, annotated).ParseAll();
  if (!parsed) return tl::make_unexpected(std::move(parsed.error()));
  return ParsedExpression{std::move(*parsed), annotated.type};
}

}  // namespace dotenv::config
