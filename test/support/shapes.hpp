#pragma once

#include <cstddef>
#include <dotenv/options.hpp>
#include <string>
#include <string_view>
#include <vector>

// Inputs that a careless parser takes quadratic time or memory for.
namespace dotenv::test {

inline std::string Repeat(std::string_view piece, std::size_t count) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += piece;
  return text;
}

inline std::string After(std::string head, std::string_view piece, std::size_t count) {
  return head += Repeat(piece, count);
}

/// `pattern` many times, with `@` as the line's number and `^` as the next one.
inline std::string Numbered(std::string_view pattern, std::size_t count) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) {
    for (const char c : pattern) {
      text += c == '@' ? std::to_string(i) : c == '^' ? std::to_string(i + 1) : std::string(1, c);
    }
  }
  return text;
}

struct Shape {
  const char* name;
  std::size_t full_size;
  std::string (*make)(std::size_t size);
};

inline std::vector<Shape> Shapes() {
  using Size = std::size_t;
  return {
      {"many keys", 20'000, [](Size n) { return Numbered("KEY_@=value-@\n", n); }},
      {"one long value", 900'000, [](Size n) { return After("A=", "x", n) + "\n"; }},
      {"references in one value", 100'000,
       [](Size n) { return After("A=x\nB=", "${A}", n) + "\n"; }},
      {"forward chain", 50'000, [](Size n) { return Numbered("K@=${K^}\n", n); }},
      {"self-references", 50'000, [](Size n) { return After("A=x\n", "A=${A}x\n", n); }},
      {"prepending self-references", 50'000, [](Size n) { return After("A=x\n", "A=x${A}\n", n); }},
      {"many cycles", 20'000, [](Size n) { return Numbered("A@=${B@}\nB@=${A@}\n", n); }},
      {"errors on one line", 100'000, [](Size n) { return After("A=\"", "${N}", n) + "\"\n"; }},
      {"open braces", 100'000, [](Size n) { return After("A=\"", "${ ", n) + "\"\n"; }},
      {"unterminated quotes", 50'000, [](Size n) { return Numbered("K@=\"x\nL@='y\n", n); }},
      {"escaped quotes", 100'000, [](Size n) { return After("A=\"", "x\\\" y\n", n); }},
      {"unterminated heredocs", 30'000, [](Size n) { return Numbered("K@<<E@\n", n); }},
      {"spaces", 400'000,
       [](Size n) { return After("A=x", " ", n) + "y" + Repeat(" ", n) + "\n"; }},
      {"blank lines", 400'000, [](Size n) { return After("A\n", " \n", n) + "-\n"; }},
      {"backslashes", 400'000, [](Size n) { return After("A=\"", "\\\\", n) + "\"\n"; }},
      {"escaped spaces", 400'000, [](Size n) { return After("A=x", "\\ ", n) + "y\n"; }},
  };
}

inline std::string InDialect(std::string text, Dialect dialect) {
  for (char& c : text) {
    if (c == '\n' && dialect == Dialect::kBinary) c = '\0';
  }
  return text;
}

}  // namespace dotenv::test
