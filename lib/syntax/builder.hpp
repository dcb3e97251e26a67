#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "base/arena.hpp"
#include "host/stack.hpp"
#include "syntax/tree.hpp"
#include "text/chars.hpp"

namespace dotenv::syntax {

struct ParseOptions {
  bool expand_defaults = false;
  bool lenient = false;     ///< syntax errors are not fatal
  std::string_view mode{};  ///< see `DialectRules::mode_variable`
  bool cmd_shell = false;   ///< commands are for `cmd`
  bool no_decrypt = false;  ///< ciphertext is ordinary text
  std::size_t max_nesting = 128;
  std::size_t max_diagnostics = 1000;
};

/// Collects a parser's statements. Text may be passed in views that do not last: what is not a
/// piece of the source is copied.
class Builder {
 public:
  Builder(std::string_view source, const ParseOptions& options, base::Arena& arena,
          Document& document)
      : source_(source), options_(options), arena_(arena), document_(document) {}

  std::string_view Source() const { return source_; }
  const ParseOptions& Options() const { return options_; }

  /// A whole statement whose value, if it has one, is literal.
  void Add(StatementKind kind, std::string_view key, std::string_view literal, std::size_t begin,
           std::size_t value_begin, std::size_t value_end) {
    document_.statements.push_back({.key = Keep(key),
                                    .literal = Keep(literal),
                                    .begin = Narrow(begin),
                                    .value_begin = Narrow(value_begin),
                                    .value_end = Narrow(value_end),
                                    .kind = kind});
  }

  /// `Add` for an assignment whose key and value are known to be views of the source.
  void AddPlain(std::string_view key, std::string_view literal, std::size_t begin,
                std::size_t value_begin, std::size_t value_end) {
    Statement& statement = document_.statements.emplace_back();
    statement.key = key;
    statement.literal = literal;
    statement.begin = Narrow(begin);
    statement.value_begin = Narrow(value_begin);
    statement.value_end = Narrow(value_end);
  }

  /// An assignment is `Begin`, then its parts, then `End` or `Cancel`.
  void Begin(std::string_view key, std::size_t begin, std::size_t value_begin);
  void End(std::size_t value_end);
  void Cancel();

  void Text(std::string_view text);
  void Char(char c) { Text({&c, 1}); }
  void Reference(std::string_view name, std::size_t offset);
  /// Returns the node's index.
  std::size_t Emit(Node node, std::size_t offset);
  void JumpHere(std::size_t index);

  /// The parts between these two are the operator's word.
  std::size_t BeginWord(std::string_view name, Operator op, bool empty_is_unset,
                        std::size_t offset);
  void EndWord(std::size_t reference);

  /// The names that the shell would look up reach it through its environment.
  void Command(std::string_view command, std::size_t offset);

  /// They guard the nesting limit. `Enter` reports it.
  bool Enter(std::size_t offset);
  void Leave() { --depth_; }
  std::size_t Depth() const { return depth_; }
  void RestoreDepth(std::size_t depth) { depth_ = depth; }

  /// Breaks the open assignment, if any. Returns false.
  bool Fail(std::size_t offset, std::string_view message, std::string_view hint);
  /// `quote` is text of the value. It follows the message, unless the value turns out secret.
  bool FailQuoting(std::size_t offset, std::string_view message, std::string_view quote,
                   std::string_view hint);
  /// For a byte that is not text in the file's encoding.
  void FailUndecodable(std::size_t offset);
  /// Like `Fail`, but in lenient mode the assignment stands and it returns true.
  bool Forgive(std::size_t offset, std::string_view message, std::string_view hint);
  void Warn(std::size_t offset, std::string_view message, std::string_view hint);
  /// It is dropped unless the value turns out secret. Give at most a few for one assignment.
  void WarnIfSecret(std::size_t offset, std::string_view message, std::string_view hint);
  /// For a line that the dialect's tool passes over in silence.
  void WarnSkipped(std::size_t offset);
  /// Takes back what was reported since `Begin`, when another error explains it all.
  void ForgetDiagnostics();

  bool Broken() const { return current_.kind == StatementKind::kBroken; }
  /// The open assignment's key as messages show it.
  std::string KeyName() const;

 private:
  static std::uint32_t Narrow(std::size_t offset) { return static_cast<std::uint32_t>(offset); }

  std::string_view Keep(std::string_view text) {
    return text::IsViewOf(source_, text) ? text : arena_.Copy(text);
  }

  std::string_view TakeText();
  void FlushText();
  void Report(std::size_t offset, ErrorKind kind, bool fatal, std::string_view message,
              std::string_view hint);

  std::string_view source_;
  const ParseOptions& options_;
  base::Arena& arena_;
  Document& document_;

  Statement current_;
  std::size_t depth_ = 0;
  host::StackGuard stack_;
  // Pending text is a view of the source until a second piece makes a copy necessary.
  std::string_view pending_view_;
  std::string pending_copy_;

  struct Counts {
    std::size_t kept[2] = {0, 0};  // non-fatal and fatal
    std::size_t only_in_secret = 0;
    std::size_t omitted = 0;
  };
  Counts counts_;
  Counts counts_at_begin_;
};

}  // namespace dotenv::syntax
