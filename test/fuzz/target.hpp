#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <dotenv/check.hpp>
#include <dotenv/dotenv.hpp>
#include <dotenv/edit.hpp>
#include <dotenv/report.hpp>

#include "text/utf8.hpp"

namespace dotenv::fuzz {

inline void Require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "It should hold that %s\n", what);
  std::abort();
}

/// An input's first byte chooses options, and the rest is its text.
struct Input {
  Input(const std::uint8_t* data, std::size_t size)
      : choice(size > 0 ? data[0] : 0U),
        text(size > 0 ? reinterpret_cast<const char*>(data) + 1 : "", size > 0 ? size - 1 : 0) {}

  bool Bit(int index) const { return (choice >> index & 1) != 0; }

  /// For a target that takes any dialect: the text's first byte chooses it, and leaves the text.
  Dialect TakeDialect() {
    const std::vector<Dialect> all = AllDialects();
    if (text.empty()) return all.front();
    const auto byte = static_cast<unsigned char>(text.front());
    text.remove_prefix(1);
    return all[byte % all.size()];
  }

  unsigned choice;
  std::string_view text;
};

inline constexpr Limits kSmall{
    .max_files = 32, .max_value_size = 1 << 14, .max_total_size = 1 << 18, .max_errors = 20};

inline std::map<std::string, std::string> FixedEnvironment() {
  return {{"OUTER", "outer"}, {"EMPTY", ""}, {"N", "7"}};
}

inline void RequireInert(const std::string& output) {
  Require(text::FindInvalidUtf8(output) == std::string::npos &&
              output.find_first_of("\x1B\r") == std::string::npos,
          "output is printable UTF-8");
}

/// Runs all that reads a load's result.
inline void Exercise(const Snapshot& snapshot, Dialect dialect) {
  for (const Error& error : snapshot.GetErrors()) {
    Require(!error.hint.empty() && error.line > 0, "an error has a place and a hint");
  }
  RequireInert(RenderTrace(snapshot) + RenderDiagnostics(Check(snapshot)) +
               RenderKeyTable(snapshot));
  const std::vector<std::string_view> keys = snapshot.DefinedKeys();
  if (!keys.empty()) RequireInert(RenderExplanation(snapshot.Explain(keys.back())));

  const auto file = Serialize(snapshot.Entries(), dialect);
  if (!file) return;
  DotEnv again;
  Require(again.LoadString(
              *file, {.dialect = dialect, .environment = FixedEnvironment(), .no_decrypt = true}) &&
              again.GetSnapshot().Entries() == snapshot.Entries(),
          "what is written reads back");
}

}  // namespace dotenv::fuzz
