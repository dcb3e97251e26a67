// The evaluator's part that words its errors. One that shows text of a value also
// says how to word it for a secret.

#include "base/limits.hpp"
#include "eval/evaluator.hpp"
#include "store/key_names.hpp"
#include "text/chars.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace dotenv::eval {
namespace {

using secrecy::Level;
using text::Concat;

constexpr std::size_t kKeysShownOfCycle = 16;

std::string KeyName(const Definition& definition) {
  return definition.Key().empty() ? "the text" : text::Abbreviate(definition.Key());
}

// Some dialects take any text between the braces as a name.
bool IsShowable(std::string_view name) {
  return !name.empty() && name.size() <= 200 &&
         text::SkipWhile(name, 0, text::IsKeyChar) == name.size();
}

// An empty `name` is one that must not be shown.
Error UndefinedError(std::string_view key, std::string_view name, bool is_identifier, bool strict) {
  const std::string_view noun = is_identifier ? "identifier" : "variable";
  const std::string_view shown = name.empty() ? "NAME" : name;
  Error error{.kind = strict ? ErrorKind::kStrict : ErrorKind::kWarning, .fatal = strict};
  error.hint = name.empty()
                   ? "put the value in single quotes to keep every character, or define the name"
                   : Concat({"define ", name, ", write ${", name,
                             ":-} if it may be unset, or use single quotes"});
  if (strict) {
    error.message =
        Concat({"Undefined ", noun, name.empty() ? " in " : " ", name.empty() ? key : name});
    if (!is_identifier)
      error.message +=
          Concat({" (no default). Use ${", shown, ":-fallback} to provide a default."});
  } else if (name.empty()) {
    error.message = Concat({"Part of ", key, " reads as an undefined ", noun, " and was dropped"});
  } else {
    error.message = Concat({"Undefined ", noun, " ", name, " expands to nothing in ", key});
  }
  return error;
}

}  // namespace

void Evaluator::ReportUndefined(std::string_view name, const Node& node, bool is_identifier) {
  const bool strict = load_.options.strict_undefined;
  const std::string_view key = Current().Key();
  if (!strict && !name.empty() && text::Equals(name, key, store_.ignore_case)) return;
  if (strict) frames_.back().will_fail = true;
  if (!load_.log.HasRoom(strict)) return load_.log.CountOmitted(1);

  // A name that has a `_FILE` is a real one, and so no part of a secret.
  const std::string file_hint =
      store::HintAtUnreadFile(store_.outer != nullptr ? *store_.outer : store_, name);
  const auto error = [&](bool named) {
    Error worded = UndefinedError(KeyName(Current()), named && IsShowable(name) ? name : "",
                                  is_identifier, strict);
    if (!file_hint.empty()) worded.hint = file_hint;
    return worded;
  };
  const Error in_secret = error(name == key || !file_hint.empty());
  load_.log.ReportExcusable(error(true), SiteOf(node),
                            {{Level::kValue, in_secret.message, in_secret.hint}});
}

Evaluator::Flow Evaluator::FailRequired(const Node& node) {
  const bool word_has_uses = uses_.size() > marks_.back().use_count;
  const std::string word = TakeMarked();
  const std::string named =
      Concat({"Required variable ", text::Abbreviate(node.text), " is unset or empty"});
  const std::string unnamed =
      Concat({"A variable that ", KeyName(Current()), " requires is unset or empty"});
  const std::string file_hint = store::HintAtUnreadFile(store_, node.text);
  return Fail(node,
              {.kind = ErrorKind::kStrict,
               .message = word.empty() ? named : Concat({named, ": ", text::Abbreviate(word)}),
               .hint = file_hint.empty() ? "define it in a file or in the environment" : file_hint},
              {{word_has_uses ? Level::kValue : Level::kText, named},
               {Level::kText, node.text == Current().Key() ? named : unnamed}});
}

Evaluator::Flow Evaluator::FailCycle(std::uint32_t id, const Node& node) {
  std::size_t first = frames_.size() - 1;
  while (frames_[first].id != id) --first;
  std::string message = "Variable cycle: ";
  for (std::size_t i = first; i < frames_.size(); ++i) {
    if (i - first < kKeysShownOfCycle || i + 1 == frames_.size()) {
      message += KeyName(store_.definitions[frames_[i].id]) + " -> ";
    } else if (i - first == kKeysShownOfCycle) {
      message += "... -> ";
    }
  }
  return Fail(node, {.kind = ErrorKind::kCycle,
                     .message = message + KeyName(store_.definitions[id]),
                     .hint = "give one of these keys a value that does not need the others"});
}

Error Evaluator::SizeError(const Definition& definition, std::size_t size) const {
  const Limits& limits = load_.limits;
  constexpr std::string_view kHint = "look for references that multiply a value";
  if (size > limits.max_value_size) {
    return base::LimitError("The value of " + KeyName(definition) + " is larger than",
                            text::Counted(limits.max_value_size, "byte"), "max_value_size", kHint);
  }
  return base::LimitError("With " + KeyName(definition) + ", the values come to more than",
                          text::Counted(limits.max_total_size, "byte"), "max_total_size", kHint);
}

Evaluator::Flow Evaluator::FailTooLarge(std::size_t size, const Node& node) {
  return Fail(node, SizeError(Current(), size));
}

void Evaluator::Refuse(Definition& definition, std::size_t size) {
  definition.state = State::kFailed;
  load_.log.Report(SizeError(definition, size),
                   {definition.source, definition.statement->value_begin});
  load_.log.TraceFailed(definition);
}

void Evaluator::Warn(const Node& node, std::string_view before_key, std::string_view after_key,
                     std::string_view hint) {
  load_.log.ReportExcusable({.kind = ErrorKind::kWarning,
                             .message = Concat({before_key, KeyName(Current()), after_key}),
                             .hint = std::string(hint),
                             .fatal = false},
                            SiteOf(node));
}

Evaluator::Flow Evaluator::Fail(const Node& node, Error error,
                                std::vector<store::Rewording> rewordings) {
  load_.log.Report(std::move(error), SiteOf(node), std::move(rewordings));
  return Flow::kFail;
}

}  // namespace dotenv::eval
