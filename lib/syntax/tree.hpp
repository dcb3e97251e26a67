#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/arena.hpp"
#include "dotenv/error.hpp"
#include "expr/step.hpp"

// What every dialect's parser produces. Views point into the file's text or the load's arena, and
// offsets count bytes of that text.
namespace dotenv::syntax {

/// A value's tree is stored flat, in the order of evaluation, so that the evaluator needs no
/// recursion and can leave a value halfway to evaluate one that it needs.
enum class NodeKind : std::uint8_t {
  kText,
  kReference,  ///< the name `text`; with an operator, its word follows and ends at `jump`
  kOpen,       ///< what is built from here goes to the next of the five below, not to the value
  kRequire,    ///< fails with that as its message; `text` is the missing name
  kAssign,     ///< stores that under the name `text`, and keeps it
  kString,     ///< makes that a string operand
  kOperand,    ///< makes that an operand of whichever type it reads as
  kStep,       ///< `step` of an expression
  kResult,     ///< moves the top operand into the text
  kPass,       ///< the next command's environment gets the name `text`
  kCommand,
  kLiteralFallback,  ///< warns that the fallback being used holds an unexpanded construct
  kInvalid,          ///< fails with the message `text`
};

enum class Operator : std::uint8_t { kNone, kDefault, kAlternate, kRequire, kAssign };

struct Node {
  NodeKind kind = NodeKind::kText;
  Operator op = Operator::kNone;
  bool empty_is_unset = false;  ///< the operator has a colon
  expr::Step step = expr::Step::kNull;
  std::uint32_t offset = 0;
  std::uint32_t jump = 0;  ///< an index among the document's nodes
  std::string_view text{};
};

/// The name that `nodes[index]` looks up, if it does so and the name is written out.
inline std::optional<std::string_view> NameLookedUp(std::span<const Node> nodes,
                                                    std::size_t index) {
  const Node& node = nodes[index];
  if (node.kind == NodeKind::kReference || node.kind == NodeKind::kPass ||
      node.step == expr::Step::kIdentifier) {
    return node.text;
  }
  const bool has_literal_argument =
      node.step == expr::Step::kEnv && index >= 3 && nodes[index - 3].kind == NodeKind::kOpen &&
      nodes[index - 2].kind == NodeKind::kText && nodes[index - 1].kind == NodeKind::kString;
  return has_literal_argument ? std::optional(nodes[index - 2].text) : std::nullopt;
}

enum class StatementKind : std::uint8_t {
  kAssign,
  kBroken,          ///< an assignment with a syntax error: it hides lower definitions
  kImport,          ///< takes the key from the environment, if that has it
  kImportOrEmpty,   ///< the same, else the key is empty
  kImportOrAssert,  ///< the same, else an error unless the key is defined
  kUnset,           ///< removes the key, and references to it give nothing
  kInclude,         ///< of the path `literal`
  kIncludeIfExists,
};

/// What stands between a statement's `literal` and its value.
enum class Seal : std::uint8_t {
  kNone,
  kSopsPlain,  ///< nothing but the file's MAC
  kSops,
  kStraySops,        ///< SOPS's ciphertext in a file that is not SOPS's
  kDotenvx,          ///< the decrypted text is the value
  kDotenvxTemplate,  ///< the decrypted text may have references
};

struct Statement {
  bool IsLiteral() const {
    return kind == StatementKind::kAssign && seal == Seal::kNone && node_count == 0;
  }
  bool IsEncrypted() const { return seal >= Seal::kSops; }
  bool IsBareKey() const { return kind >= StatementKind::kImport && kind <= StatementKind::kUnset; }

  std::string_view key{};
  std::string_view literal{};  ///< the value, when it has no nodes
  std::uint32_t first_node = 0;
  std::uint32_t node_count = 0;
  std::uint32_t begin = 0;        ///< at the key, or at `export`
  std::uint32_t value_begin = 0;  ///< the value as written, with its quotes and without a comment
  std::uint32_t value_end = 0;
  StatementKind kind = StatementKind::kAssign;
  Seal seal = Seal::kNone;
};

struct Diagnostic {
  std::uint32_t offset = 0;
  ErrorKind kind = ErrorKind::kParse;
  bool fatal = true;
  std::string message{};
  std::string hint{};
  std::string message_in_secret{};  ///< if `message` shows some of the value's text
  bool only_in_secret = false;
};

struct Document {
  base::Table<Statement> statements;  ///< in file order
  base::Table<Node> nodes;
  std::vector<Diagnostic> diagnostics{};  ///< in no order; the log puts them in that of the file
  std::size_t omitted_diagnostics = 0;
  bool is_sops = false;

  std::span<const Node> NodesOf(const Statement& statement) const {
    return std::span(nodes).subspan(statement.first_node, statement.node_count);
  }
};

}  // namespace dotenv::syntax
