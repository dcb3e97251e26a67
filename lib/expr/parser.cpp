#include "expr/parser.hpp"

#include <algorithm>
#include <iterator>
#include <vector>

#include "text/chars.hpp"
#include "text/number.hpp"

namespace dotenv::expr {
namespace {

struct Operator {
  std::string_view token;
  int precedence;
  Step step;
};

constexpr Operator kOperators[] = {
    {"||", 1, Step::kOr},       {"&&", 2, Step::kAnd},         {"==", 3, Step::kEqual},
    {"!=", 3, Step::kNotEqual}, {"<=", 3, Step::kLessOrEqual}, {">=", 3, Step::kGreaterOrEqual},
    {"<", 3, Step::kLess},      {">", 3, Step::kGreater},      {"+", 4, Step::kAdd},
    {"-", 4, Step::kSubtract},  {"*", 5, Step::kMultiply},     {"/", 5, Step::kDivide},
    {"%", 5, Step::kModulo},
};

struct Word {
  std::string_view name;
  Step step;
};

constexpr Word kFunctions[] = {
    {"env", Step::kEnv},         {"join", Step::kJoin},
    {"dirname", Step::kDirname}, {"basename", Step::kBasename},
    {"abspath", Step::kAbspath}, {"upper", Step::kUpper},
    {"lower", Step::kLower},     {"trim", Step::kTrim},
    {"number", Step::kToNumber}, {"urlencode", Step::kUrlEncode},
};
constexpr Word kLiterals[] = {
    {"true", Step::kTrue}, {"false", Step::kFalse}, {"null", Step::kNull}};

template <std::size_t Size>
const Word* FindWord(const Word (&words)[Size], std::string_view name) {
  const Word* word = std::find_if(words, words + Size, [name](const Word& each) {
    return text::EqualsIgnoringCase(each.name, name);
  });
  return word == words + Size ? nullptr : word;
}

class Parser {
 public:
  explicit Parser(Context& context) : context_(context) {}

  bool ParseBracketed() { return ParseConditional() && Expect(']'); }

 private:
  char NextToken() {
    while (text::IsSpace(context_.Peek())) context_.Advance();
    return context_.Peek();
  }

  bool Accept(char c) {
    if (NextToken() != c) return false;
    context_.Advance();
    return true;
  }

  bool Expect(char c) {
    return Accept(c) || Malformed(text::Concat({"expected '", {&c, 1}, "' or an operator"}));
  }

  bool Malformed(std::string_view what) {
    return context_.Fail(text::Concat({"Malformed expression: ", what}), "",
                         "put text in single quotes, or write \\$ for a dollar sign");
  }

  bool ParseNested() {
    if (!context_.Enter() || !ParseConditional()) return false;
    context_.Leave();
    return true;
  }

  // `a ? b : c ? d : e` is a loop, so a long chain is no nesting.
  bool ParseConditional() {
    std::vector<std::size_t> exits;
    while (true) {
      if (!ParseBinary(1)) return false;
      if (!Accept('?')) break;
      const std::size_t otherwise = context_.Emit(Step::kJumpUnless, "");
      if (!ParseNested() || !Expect(':')) return false;
      exits.push_back(context_.Emit(Step::kJump, ""));
      context_.JumpHere(otherwise);
    }
    for (const std::size_t exit : exits) context_.JumpHere(exit);
    return true;
  }

  // An operator's first character decides its precedence, so one of look-ahead is enough.
  bool ParseBinary(int lowest) {
    if (!ParseUnary()) return false;
    while (true) {
      const char first = NextToken();
      const auto starts = [first](const Operator& each) { return each.token[0] == first; };
      const Operator* op = std::find_if(std::begin(kOperators), std::end(kOperators), starts);
      if (op == std::end(kOperators) || op->precedence < lowest) return true;
      context_.Advance();
      if (op->token.size() == 2 && context_.Peek() == op->token[1]) {
        context_.Advance();
      } else if (op->token.size() == 2) {
        const std::string_view doubled = op->token;
        op = std::find_if(op + 1, std::end(kOperators), starts);
        if (op == std::end(kOperators)) return Malformed(text::Concat({"expected ", doubled}));
      }
      if (!ParseRightSide(*op)) return false;
    }
  }

  bool ParseRightSide(const Operator& op) {
    const bool lazy = op.step == Step::kAnd || op.step == Step::kOr;
    const std::size_t shortcut = lazy ? context_.Emit(op.step, "") : 0;
    if (!ParseBinary(op.precedence + 1)) return false;
    context_.Emit(lazy ? Step::kToBoolean : op.step, "");
    if (lazy) context_.JumpHere(shortcut);
    return true;
  }

  bool ParseUnary() {
    std::string prefixes;
    while (text::IsOneOf(NextToken(), "!-+")) {
      prefixes += context_.Peek();
      context_.Advance();
    }
    // The sign joins a literal, because the lowest integer has no positive twin.
    const bool negative = prefixes.ends_with('-') && text::IsDigit(context_.Peek());
    if (negative) prefixes.pop_back();
    if (!(negative ? ParseNumber("-") : ParsePrimary())) return false;
    for (auto c = prefixes.rbegin(); c != prefixes.rend(); ++c) {
      context_.Emit(*c == '!' ? Step::kNot : *c == '-' ? Step::kNegate : Step::kToNumber, "");
    }
    return true;
  }

  bool ParsePrimary() {
    const char c = context_.Peek();
    if (c == '$') return context_.ReadSubstitution();
    if (c == '\'' || c == '"') return context_.ReadString();
    if (text::IsDigit(c) || c == '.') return ParseNumber("");
    if (text::IsNameStart(c)) return ParseName();
    if (Accept('(')) return ParseNested() && Expect(')');
    return Malformed("expected a number, a string, a name or '('");
  }

  void ReadWhile(bool (*matches)(char), std::string& out) {
    for (; matches(context_.Peek()); context_.Advance()) out += context_.Peek();
  }

  bool ParseNumber(std::string digits) {
    ReadWhile(text::IsDottedNameChar, digits);
    if (text::IsOneOf(digits.back(), "eE") && text::IsOneOf(context_.Peek(), "+-")) {
      digits += context_.Peek();
      context_.Advance();
      ReadWhile(text::IsDottedNameChar, digits);
    }
    if (text::ShapeOf(digits) == text::NumberShape::kNone) return Malformed("invalid number");
    context_.Emit(Step::kNumber, digits);
    return true;
  }

  bool ParseName() {
    std::string name;
    ReadWhile(text::IsDottedNameChar, name);
    if (Accept('(')) return ParseCall(name);
    const Word* literal = FindWord(kLiterals, name);
    context_.Emit(literal != nullptr ? literal->step : Step::kIdentifier, name);
    return true;
  }

  bool ParseCall(std::string_view name) {
    const Word* function = FindWord(kFunctions, name);
    if (function == nullptr) {
      return context_.Fail("Unknown function", name,
                           "the functions are env, join, dirname, basename, abspath, upper, "
                           "lower, trim, urlencode and number");
    }
    const bool is_join = function->step == Step::kJoin;
    std::size_t arguments = 0;
    if (NextToken() != ')') {
      do {
        if (!ParseNested()) return false;
        if (++arguments > 1 && is_join) context_.Emit(Step::kJoin, "");
      } while (Accept(','));
    }
    if (!Expect(')')) return false;
    if (arguments == 0 || (arguments > 1 && !is_join)) {
      return context_.Fail("Wrong number of arguments for function", function->name,
                           "join takes one or more, and every other function takes one");
    }
    context_.Emit(is_join ? Step::kAbspath : function->step, "");
    return true;
  }

  Context& context_;
};

}  // namespace

bool Parse(Context& context) { return Parser(context).ParseBracketed(); }

}  // namespace dotenv::expr
