#include "eval/evaluator.hpp"

#include "eval/url_credentials.hpp"
#include "text/chars.hpp"

namespace dotenv::eval {
namespace {

using syntax::NodeKind;
using syntax::Operator;

// A shorter previous value is cheaper to copy than to grow in place.
constexpr std::size_t kShortestSplice = 128;

template <typename T>
void Truncate(std::vector<T>& items, std::size_t size) {
  items.erase(items.begin() + static_cast<std::ptrdiff_t>(size), items.end());
}

}  // namespace

void Evaluator::Evaluate(std::uint32_t id) {
  Push(id);
  while (!frames_.empty()) {
    Frame& frame = frames_.back();
    if (frame.next == frame.end) {
      Pop(frame.will_fail);
    } else if (Execute(frame.nodes[frame.next++]) == Flow::kFail) {
      Pop(true);
    }
  }
}

void Evaluator::Push(std::uint32_t id) {
  Definition& definition = store_.definitions[id];
  const syntax::Statement& statement = *definition.statement;
  definition.state = State::kActive;
  const auto size_of = [](const auto& items) { return static_cast<std::uint32_t>(items.size()); };
  frames_.push_back({.nodes = store_.SourceOf(definition).document.nodes.data(),
                     .text_base = text_.size(),
                     .id = id,
                     .next = statement.first_node,
                     .end = statement.first_node + statement.node_count,
                     .use_base = size_of(uses_),
                     .mark_base = size_of(marks_),
                     .operand_base = size_of(operands_),
                     .passed_base = size_of(passed_)});
  if (statement.seal != syntax::Seal::kNone) Unseal(frames_.back());
}

void Evaluator::Unseal(Frame& frame) {
  const auto nodes = decryption_->NodesOf(Current());
  frame.will_fail = !nodes;
  frame.is_unknown = !nodes && nodes.error() == State::kUnknown;
  if (!nodes) return;
  frame.nodes = nodes->data();
  frame.next = 0;
  frame.end = static_cast<std::uint32_t>(nodes->size());
}

void Evaluator::Pop(bool failed) {
  const Frame& frame = frames_.back();
  Definition& definition = Current();
  const std::string_view built = std::string_view(text_).substr(frame.text_base);
  definition.state = !failed ? State::kDone : frame.is_unknown ? State::kUnknown : State::kFailed;
  definition.evaluated = true;
  if (!failed && frame.spliced.empty()) {
    definition.value = load_.memory->arena.Copy(built);
  } else if (!failed) {
    const auto [value, copied] = grower_.Surround(built.substr(0, frame.splice_offset),
                                                  frame.spliced, built.substr(frame.splice_offset));
    definition.value = value;
    if (!Spend(copied)) Refuse(definition, 0);
  }
  definition.first_use = static_cast<std::uint32_t>(store_.uses.size());
  definition.use_count = static_cast<std::uint32_t>(uses_.size() - frame.use_base);
  for (std::size_t i = frame.use_base; i < uses_.size(); ++i) store_.uses.push_back(uses_[i]);
  if (failed) load_.log.TraceFailed(definition);

  text_.resize(frame.text_base);
  Truncate(uses_, frame.use_base);
  Truncate(marks_, frame.mark_base);
  Truncate(operands_, frame.operand_base);
  Truncate(passed_, frame.passed_base);
  frames_.pop_back();
}

Evaluator::Flow Evaluator::Execute(const Node& node) {
  if (node.kind == NodeKind::kText) return Append(node.text, node);
  if (node.kind == NodeKind::kReference) return ExecuteReference(node);
  // After a strict error a value goes on only to report its other undefined names.
  if (frames_.back().will_fail) return Flow::kFail;
  switch (node.kind) {
    case NodeKind::kOpen:
      marks_.push_back({text_.size(), uses_.size()});
      return Flow::kNext;
    case NodeKind::kRequire:
      return FailRequired(node);
    case NodeKind::kAssign:
      return ExecuteAssign(node);
    case NodeKind::kString: {
      using Source = expr::Value::Source;
      const bool is_literal = marks_.back().use_count == uses_.size();
      return PushResult(
          expr::Value::String(TakeMarked(), is_literal ? Source::kLiteral : Source::kComputed),
          node);
    }
    case NodeKind::kOperand:
      return PushResult(expr::Value::Substituted(TakeMarked()), node);
    case NodeKind::kStep:
      return ExecuteStep(node);
    case NodeKind::kResult:
      return Insert(PopOperand().Text(), node);
    case NodeKind::kPass:
      return ExecutePass(node);
    case NodeKind::kCommand:
      return ExecuteCommand(node);
    case NodeKind::kLiteralFallback:
      Warn(node, "A fallback in ", " is literal, so the $ in it was not expanded",
           "set expand_defaults, or write $[ ${A:-${B}} ]; to keep the text, write \\$");
      return Flow::kNext;
    default:
      return Fail(node, {.message = std::string(node.text), .hint = "write $$ for a dollar sign"});
  }
}

// After `kWait` the node runs again, once the definition that it needs is done.
Evaluator::Flow Evaluator::Look(std::string_view name, const Node& node,
                                std::optional<std::string_view>& value) {
  const UseRecord use = scope_.Resolve(name, frames_.back().id);
  const State state =
      use.definition == kNoId ? State::kDone : store_.definitions[use.definition].state;
  if (state == State::kPending) {
    --frames_.back().next;
    Push(use.definition);
    return Flow::kWait;
  }
  uses_.push_back(use);
  if (state == State::kActive) return FailCycle(use.definition, node);
  if (state == State::kFailed) return Flow::kFail;
  if (state == State::kUnknown ||
      (use.kind == UseKind::kUndefined && !store_.diagnostics.unopened_files.empty()))
    return LeaveUnknown();
  if (use.is_ciphertext) return Fail(node, store::EncryptedVariableError(name));
  if (use.kind != UseKind::kUndefined) {
    value = use.definition == kNoId ? use.value : store_.definitions[use.definition].value;
  }
  return Flow::kNext;
}

Evaluator::Flow Evaluator::LeaveUnknown() {
  frames_.back().will_fail = frames_.back().is_unknown = true;
  return Flow::kFail;
}

Evaluator::Flow Evaluator::ExecuteReference(const Node& node) {
  std::optional<std::string_view> value;
  const Flow flow = Look(node.text, node, value);
  Frame& frame = frames_.back();
  // An unknown value goes on too, so that a check finds its other undefined names.
  if (flow == Flow::kFail && frame.is_unknown) {
    if (node.op != Operator::kNone) frame.next = node.jump;
    return Flow::kNext;
  }
  if (flow != Flow::kNext) return flow;
  const bool is_set = value && !(node.empty_is_unset && value->empty());

  if (node.op != Operator::kNone && is_set == (node.op == Operator::kAlternate)) {
    if (!is_set) uses_.back() = {.name = node.text, .kind = UseKind::kFallback};
    uses_.back().only_tested = node.op == Operator::kAlternate || node.op == Operator::kRequire;
    return Flow::kNext;
  }
  if (node.op != Operator::kNone) frame.next = node.jump;
  if (node.op == Operator::kAlternate) return Flow::kNext;
  if (!value) {
    ReportUndefined(node.text, node, false);
    return Flow::kNext;
  }

  const std::uint32_t id = uses_.back().definition;
  if (value->size() >= kShortestSplice && id != kNoId && frame.spliced.empty() &&
      marks_.size() == frame.mark_base &&
      text::Equals(node.text, Current().Key(), store_.ignore_case)) {
    frame.spliced = *value;
    frame.splice_offset = text_.size() - frame.text_base;
    return Append("", node);
  }
  return Insert(*value, node);
}

Evaluator::Flow Evaluator::ExecuteAssign(const Node& node) {
  const std::string_view value = std::string_view(text_).substr(marks_.back().text_size);
  marks_.pop_back();
  if (!Spend(value.size())) return FailTooLarge(0, node);
  const std::uint32_t source = Current().source;
  syntax::Statement& implied = store_.sources[source]->implied[node.offset];
  implied = {
      .key = node.text, .begin = node.offset, .value_begin = node.offset, .value_end = node.offset};
  store_.definitions.push_back({.statement = &implied,
                                .value = load_.memory->arena.Copy(value),
                                .source = source,
                                .order = Current().order,
                                .state = State::kDone,
                                .evaluated = true});
  store_.Bind(static_cast<std::uint32_t>(store_.definitions.size() - 1));
  return Flow::kNext;
}

Evaluator::Flow Evaluator::ExecutePass(const Node& node) {
  if (!commands_.MayRunIn(Current().source)) return Flow::kNext;
  std::optional<std::string_view> value;
  if (const Flow flow = Look(node.text, node, value); flow != Flow::kNext) return flow;
  // An undefined name is probably the shell's own variable.
  if (!value) {
    uses_.pop_back();
  } else if (uses_.back().kind != UseKind::kEnvironment) {
    passed_.push_back({node.text, *value});
  }
  return Flow::kNext;
}

Evaluator::Flow Evaluator::ExecuteCommand(const Node& node) {
  Frame& frame = frames_.back();
  std::vector<host::Environment::Variable> variables(
      passed_.begin() + static_cast<std::ptrdiff_t>(frame.passed_base), passed_.end());
  Truncate(passed_, frame.passed_base);
  const auto output = commands_.Run(node.text, SiteOf(node), std::move(variables));
  if (commands_.MayRunIn(Current().source))
    uses_.push_back({.name = "$(...)", .kind = UseKind::kCommand});
  return output ? Insert(*output, node) : Flow::kFail;
}

// For what a `$` construct gives.
Evaluator::Flow Evaluator::Insert(std::string_view text, const Node& node) {
  const Frame& frame = frames_.back();
  const std::string_view before = std::string_view(text_).substr(frame.text_base);
  if (!before.empty() && marks_.size() == frame.mark_base &&
      SplitsUrlCredentials(before, text, {frame.nodes + frame.next, frame.nodes + frame.end},
                           frame.next)) {
    Warn(node, "What goes into the user or password of ",
         " has a character that changes how the URL splits",
         "percent-encode it; in the native format, write $[ urlencode(NAME) ]");
  }
  return Append(text, node);
}

Evaluator::Flow Evaluator::Append(std::string_view text, const Node& node) {
  const Frame& frame = frames_.back();
  const std::size_t size = text_.size() - frame.text_base + frame.spliced.size() + text.size();
  if (size > load_.limits.max_value_size || !Spend(text.size())) return FailTooLarge(size, node);
  text_ += text;
  return Flow::kNext;
}

std::string Evaluator::TakeMarked() {
  std::string marked = text_.substr(marks_.back().text_size);
  text_.resize(marks_.back().text_size);
  marks_.pop_back();
  return marked;
}

}  // namespace dotenv::eval
