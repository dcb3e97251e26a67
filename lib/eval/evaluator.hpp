#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "eval/commands.hpp"
#include "eval/decryption.hpp"
#include "eval/scope.hpp"
#include "eval/value_grower.hpp"
#include "expr/value.hpp"

namespace dotenv::eval {

/// Gives definitions their values, and records what each used. It is a stack machine: a value that
/// needs another waits in a frame, so a chain of any length takes no call stack.
class Evaluator {
 public:
  /// Without `decryption`, no definition may be sealed.
  Evaluator(Load& load, Scope& scope, Decryption* decryption = nullptr)
      : load_(load),
        store_(load.store),
        scope_(scope),
        decryption_(decryption),
        commands_(load),
        grower_(load.memory->arena) {}

  /// Afterwards the definition, and each that it needed, is done or failed.
  void Evaluate(std::uint32_t id);

  /// For a value that needs no evaluation.
  void Accept(Definition& definition, std::string_view value) {
    if (value.size() > load_.limits.max_value_size || !Spend(value.size())) {
      return Refuse(definition, value.size());
    }
    definition.value = value;
    definition.state = State::kDone;
  }

 private:
  using Node = syntax::Node;

  enum class Flow { kNext, kWait, kFail };

  // The vectors below are shared by all frames, and each frame owns their ends from these sizes on.
  struct Frame {
    const Node* nodes;
    std::size_t text_base;
    std::uint32_t id;
    std::uint32_t next;
    std::uint32_t end;
    std::uint32_t use_base;
    std::uint32_t mark_base;
    std::uint32_t operand_base;
    std::uint32_t passed_base;
    /// A long previous value of the same key is not copied; it belongs at `splice_offset`.
    std::string_view spliced{};
    std::size_t splice_offset = 0;
    bool will_fail = false;
    bool is_unknown = false;  ///< it fails only for want of a private key
  };

  struct Mark {
    std::size_t text_size;
    std::size_t use_count;
  };

  // evaluator.cpp
  void Push(std::uint32_t id);
  void Unseal(Frame& frame);
  void Pop(bool failed);
  Flow Execute(const Node& node);
  Flow Look(std::string_view name, const Node& node, std::optional<std::string_view>& value);
  Flow LeaveUnknown();
  Flow ExecuteReference(const Node& node);
  Flow ExecuteAssign(const Node& node);
  Flow ExecutePass(const Node& node);
  Flow ExecuteCommand(const Node& node);
  Flow Insert(std::string_view text, const Node& node);
  Flow Append(std::string_view text, const Node& node);
  std::string TakeMarked();
  bool Spend(std::size_t size) {
    if (size > load_.limits.max_total_size - spent_) return false;
    spent_ += size;
    return true;
  }

  // evaluator_steps.cpp
  Flow ExecuteStep(const Node& node);
  Flow PushName(std::string_view name, bool is_literal, const Node& node);
  Flow ExecuteEnv(const Node& node);
  Flow ExecuteJump(const Node& node);
  Flow ExecuteBinary(const Node& node);
  Flow PushResult(expr::Outcome<expr::Value> result, const Node& node);
  expr::Value PopOperand();

  // evaluator_errors.cpp
  void ReportUndefined(std::string_view name, const Node& node, bool is_identifier);
  Flow FailRequired(const Node& node);
  Flow FailCycle(std::uint32_t id, const Node& node);
  Flow FailTooLarge(std::size_t size, const Node& node);
  void Refuse(Definition& definition, std::size_t size);
  Error SizeError(const Definition& definition, std::size_t size) const;
  void Warn(const Node& node, std::string_view before_key, std::string_view after_key,
            std::string_view hint);
  Flow Fail(const Node& node, Error error, std::vector<store::Rewording> rewordings = {});

  Definition& Current() const { return store_.definitions[frames_.back().id]; }
  Site SiteOf(const Node& node) const { return {Current().source, node.offset}; }

  Load& load_;
  Store& store_;
  Scope& scope_;
  Decryption* decryption_;
  Commands commands_;
  ValueGrower grower_;
  std::size_t spent_ = 0;

  std::vector<Frame> frames_;
  std::string text_;
  std::vector<UseRecord> uses_;
  std::vector<Mark> marks_;
  std::vector<expr::Value> operands_;
  std::vector<host::Environment::Variable> passed_;
};

}  // namespace dotenv::eval
