#include "syntax/builder.hpp"

#include <utility>

#include "base/limits.hpp"
#include "syntax/command_names.hpp"
#include "text/chars.hpp"
#include "text/encoding.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax {

void Builder::Begin(std::string_view key, std::size_t begin, std::size_t value_begin) {
  current_ = {.key = Keep(key),
              .first_node = Narrow(document_.nodes.size()),
              .begin = Narrow(begin),
              .value_begin = Narrow(value_begin)};
  depth_ = 0;
  counts_at_begin_ = counts_;
}

void Builder::End(std::size_t value_end) {
  if (Broken()) {
    Cancel();
  } else if (document_.nodes.size() == current_.first_node) {
    current_.literal = TakeText();
  } else {
    FlushText();
    current_.node_count = Narrow(document_.nodes.size()) - current_.first_node;
  }
  current_.value_end = Narrow(std::min(value_end, source_.size()));
  document_.statements.push_back(current_);
}

void Builder::Cancel() {
  document_.nodes.resize(current_.first_node);
  pending_view_ = {};
  pending_copy_.clear();
}

void Builder::Text(std::string_view text) {
  if (text.empty()) return;
  if (pending_copy_.empty() && text::IsViewOf(source_, text) &&
      (pending_view_.empty() || pending_view_.data() + pending_view_.size() == text.data())) {
    pending_view_ = {text.data() - pending_view_.size(), pending_view_.size() + text.size()};
    return;
  }
  pending_copy_.append(std::exchange(pending_view_, {})).append(text);
}

std::string_view Builder::TakeText() {
  if (pending_copy_.empty()) return pending_view_.empty() ? "" : std::exchange(pending_view_, {});
  const std::string_view text = arena_.Copy(pending_copy_);
  pending_copy_.clear();
  return text;
}

void Builder::FlushText() {
  if (const std::string_view text = TakeText(); !text.empty()) {
    document_.nodes.push_back({.offset = current_.value_begin, .text = text});
  }
}

std::size_t Builder::Emit(Node node, std::size_t offset) {
  FlushText();
  node.offset = Narrow(offset);
  node.text = Keep(node.text);
  document_.nodes.push_back(node);
  return document_.nodes.size() - 1;
}

void Builder::JumpHere(std::size_t index) {
  FlushText();
  document_.nodes[index].jump = Narrow(document_.nodes.size());
}

void Builder::Reference(std::string_view name, std::size_t offset) {
  Emit({.kind = NodeKind::kReference, .text = name}, offset);
}

std::size_t Builder::BeginWord(std::string_view name, Operator op, bool empty_is_unset,
                               std::size_t offset) {
  const std::size_t reference =
      Emit({.kind = NodeKind::kReference, .op = op, .empty_is_unset = empty_is_unset, .text = name},
           offset);
  if (op == Operator::kRequire || op == Operator::kAssign) Emit({.kind = NodeKind::kOpen}, offset);
  return reference;
}

void Builder::EndWord(std::size_t reference) {
  const Node node = document_.nodes[reference];
  if (node.op == Operator::kRequire || node.op == Operator::kAssign) {
    const NodeKind kind = node.op == Operator::kRequire ? NodeKind::kRequire : NodeKind::kAssign;
    Emit({.kind = kind, .text = node.text}, node.offset);
  }
  JumpHere(reference);
}

void Builder::Command(std::string_view command, std::size_t offset) {
  for (const std::string_view name : NamesInCommand(command, options_.cmd_shell)) {
    Emit({.kind = NodeKind::kPass, .text = name}, offset);
  }
  Emit({.kind = NodeKind::kCommand, .text = command}, offset);
}

bool Builder::Enter(std::size_t offset) {
  const bool is_within_limit = ++depth_ <= options_.max_nesting;
  if (is_within_limit && !stack_.IsLow()) return true;
  current_.kind = StatementKind::kBroken;
  constexpr std::string_view kHint = "split the value into several keys";
  const Error error =
      is_within_limit ? base::StackError(kHint) : base::NestingError(options_.max_nesting, kHint);
  Report(offset, error.kind, error.fatal, error.message, error.hint);
  return false;
}

bool Builder::Fail(std::size_t offset, std::string_view message, std::string_view hint) {
  current_.kind = StatementKind::kBroken;
  Report(offset, ErrorKind::kParse, !options_.lenient, message, hint);
  return false;
}

bool Builder::FailQuoting(std::size_t offset, std::string_view message, std::string_view quote,
                          std::string_view hint) {
  const std::size_t index = document_.diagnostics.size();
  Fail(offset, quote.empty() ? message : text::Concat({message, " ", quote}), hint);
  if (index < document_.diagnostics.size())
    document_.diagnostics[index].message_in_secret = message;
  return false;
}

void Builder::FailUndecodable(std::size_t offset) {
  const Error error = text::UndecodableError();
  Fail(offset, error.message, error.hint);
}

bool Builder::Forgive(std::size_t offset, std::string_view message, std::string_view hint) {
  if (!options_.lenient) return Fail(offset, message, hint);
  Report(offset, ErrorKind::kParse, false, message, hint);
  return true;
}

void Builder::Warn(std::size_t offset, std::string_view message, std::string_view hint) {
  Report(offset, ErrorKind::kWarning, false, message, hint);
}

void Builder::WarnIfSecret(std::size_t offset, std::string_view message, std::string_view hint) {
  ++counts_.only_in_secret;
  document_.diagnostics.push_back({.offset = Narrow(offset),
                                   .kind = ErrorKind::kWarning,
                                   .fatal = false,
                                   .message = std::string(message),
                                   .hint = std::string(hint),
                                   .only_in_secret = true});
}

void Builder::WarnSkipped(std::size_t offset) {
  Warn(offset, "This is no assignment in this dialect, and its tool skips it in silence",
       "write KEY=value, or start the line with #");
}

void Builder::ForgetDiagnostics() {
  counts_ = counts_at_begin_;
  document_.diagnostics.resize(counts_.kept[0] + counts_.kept[1] + counts_.only_in_secret);
  document_.omitted_diagnostics = counts_.omitted;
}

// Each severity has its own allowance, so that warnings never crowd out the first fatal error.
void Builder::Report(std::size_t offset, ErrorKind kind, bool fatal, std::string_view message,
                     std::string_view hint) {
  std::size_t& kept = counts_.kept[fatal ? 1 : 0];
  if (kept >= options_.max_diagnostics) {
    document_.omitted_diagnostics = ++counts_.omitted;
    return;
  }
  ++kept;
  document_.diagnostics.push_back({.offset = Narrow(offset),
                                   .kind = kind,
                                   .fatal = fatal,
                                   .message = std::string(message),
                                   .hint = std::string(hint)});
}

std::string Builder::KeyName() const {
  return current_.key.empty() ? "the text" : text::Abbreviate(current_.key);
}

}  // namespace dotenv::syntax
