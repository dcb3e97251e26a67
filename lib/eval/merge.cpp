#include "eval/merge.hpp"

#include <vector>

#include "eval/evaluator.hpp"
#include "eval/indirection.hpp"
#include "eval/scope.hpp"
#include "text/utf8.hpp"

namespace dotenv::eval {
namespace {

using syntax::StatementKind;
using syntax::WhenExisting;

class Merger {
 public:
  Merger(sources::SourceCollector& collector, const SymbolResolver& hook)
      : load_(collector.CurrentLoad()),
        store_(load_.store),
        scope_(load_, hook, &indirection_),
        decryption_(load_, collector.CurrentUnsealer()),
        evaluator_(load_, scope_, &decryption_),
        indirection_(collector, evaluator_, scope_.InOrder()),
        traced_as_existing_(store_.ignore_case) {}

  void Run(std::string_view only_key) {
    // Evaluation may append definitions, which need no second look.
    const auto end = static_cast<std::uint32_t>(store_.definitions.size());
    store_.index.Reserve(end - store_.first_new_definition);
    waiting_.reserve(store_.uses.capacity() - store_.uses.size());
    if (scope_.InOrder()) {
      AdmitTopLayersFirst(store_.first_new_definition, end);
    } else {
      AdmitAll(store_.first_new_definition, end);
    }
    if (!only_key.empty()) return EvaluateKey(only_key);
    for (const store::NamedKey& key : store_.policy.named_keys) indirection_.Settle(key);
    for (const std::uint32_t id : waiting_) {
      const Definition& definition = store_.definitions[id];
      if (definition.shadowed) continue;
      if (definition.state == State::kPending) {
        evaluator_.Evaluate(id);
      } else if (definition.statement->kind == StatementKind::kBroken) {
        load_.log.TraceFailed(definition);
      }
    }
    decryption_.Finish();
  }

 private:
  void EvaluateKey(std::string_view key) {
    if (const store::NamedKey* named = store_.policy.FindNamedKey(key)) indirection_.Settle(*named);
    const Definition* winner = store_.Winner(key);
    if (winner != nullptr && winner->state == State::kPending && !winner->skipped)
      evaluator_.Evaluate(store_.IdOf(*winner));
  }

  // A reference sees the layers above the files even where it sees no later line. With
  // `first_definition_wins`, one below the environment must still wait to learn whether a line
  // beats it.
  void AdmitTopLayersFirst(std::uint32_t begin, std::uint32_t end) {
    std::uint32_t top = end;
    while (top > begin && store_.LayerOf(store_.definitions[top - 1]) > Layer::kFiles) --top;
    base::KeyIndex in_files(store_.ignore_case);
    for (std::uint32_t id = begin; id < top && load_.options.first_definition_wins; ++id)
      in_files.Assign(store_.definitions[id].Key(), id);
    const auto must_wait = [&](const Definition& each) {
      return store_.LayerOf(each) < Layer::kEnvironment && in_files.Find(each.Key()) != kNoId;
    };
    for (std::uint32_t id = top; id < end; ++id) {
      if (!must_wait(store_.definitions[id])) Admit(id);
    }
    AdmitAll(begin, top);
    for (std::uint32_t id = top; id < end; ++id) {
      if (must_wait(store_.definitions[id])) Admit(id);
    }
  }

  void AdmitAll(std::uint32_t begin, std::uint32_t end) {
    const bool may_discard =
        load_.options.do_not_override_existing || load_.options.first_definition_wins;
    for (std::uint32_t id = begin; id < end; ++id) {
      Definition& definition = store_.definitions[id];
      if (may_discard || !definition.statement->IsLiteral()) {
        Admit(id);
      } else {
        evaluator_.Accept(definition, definition.statement->literal);
        store_.Bind(id);
      }
    }
  }

  void Admit(std::uint32_t id) {
    Definition& definition = store_.definitions[id];
    const bool loses = LosesToEarlier(store_, definition);
    if (!loses && IsLeftToEnvironment(store_, definition)) LeaveToEnvironment(definition);
    // The other tools evaluate a whole file first, so an error counts even in a value that loses.
    const bool wanted = (!loses && !definition.skipped) || !load_.rules.merges_first;
    if (definition.state == State::kPending && wanted) Define(id);
    if (loses) store_.definitions[id].state = State::kDropped;
    if (store_.definitions[id].state != State::kDropped) store_.Bind(id);
  }

  void LeaveToEnvironment(Definition& definition) {
    const std::string_view key = definition.Key();
    if (traced_as_existing_.Assign(key, 0) == kNoId) {
      load_.log.Trace(TraceKind::kSkipExisting, store_.SourceOf(definition).path,
                      text::Abbreviate(key), key);
    }
    if (load_.rules.when_existing == WhenExisting::kStoreExisting) return Import(definition);
    definition.skipped = true;
    // What an earlier load stored stays.
    const Definition* earlier = HighestBelow(store_, definition);
    if (earlier != nullptr && earlier->IsStored()) definition.state = State::kDropped;
  }

  void Define(std::uint32_t id) {
    Definition& definition = store_.definitions[id];
    const syntax::Statement& statement = *definition.statement;
    if (statement.kind == StatementKind::kAssign) {
      if (statement.IsLiteral()) return evaluator_.Accept(definition, statement.literal);
      // In any mode, ciphertext waits until its value is needed.
      const bool is_due = scope_.InOrder() && statement.seal == syntax::Seal::kNone;
      return is_due ? evaluator_.Evaluate(id) : waiting_.push_back(id);
    }
    if (statement.kind == StatementKind::kImport) return Import(definition);
    if (statement.kind == StatementKind::kImportOrEmpty ||
        statement.kind == StatementKind::kImportOrAssert) {
      Import(definition);
      if (definition.state != State::kDropped) return;
      return statement.kind == StatementKind::kImportOrEmpty ? evaluator_.Accept(definition, "")
                                                             : AssertDefined(definition);
    }
    if (statement.kind == StatementKind::kUnset) {
      definition.state = State::kUnset;
    } else if (load_.options.lenient) {
      definition.state = State::kDropped;
    } else {
      definition.state = State::kFailed;
      waiting_.push_back(id);
    }
  }

  void Import(Definition& definition) {
    const std::string_view* value = store_.environment.Find(definition.Key());
    definition.state = State::kDropped;
    if (value == nullptr) return;
    definition.first_use = static_cast<std::uint32_t>(store_.uses.size());
    definition.use_count = 1;
    store_.uses.push_back(
        {.name = definition.Key(), .value = *value, .kind = UseKind::kEnvironment});
    evaluator_.Accept(definition, *value);
  }

  void AssertDefined(const Definition& definition) {
    if (store_.Winner(definition.Key()) != nullptr) return;
    load_.log.Report({.message = "export names a key that no earlier line defines",
                      .hint = "give it a value, or write export KEY=\"\" for an empty one",
                      .fatal = !load_.options.lenient},
                     {definition.source, definition.statement->begin});
  }

  Load& load_;
  Store& store_;
  Scope scope_;
  Decryption decryption_;
  Evaluator evaluator_;
  Indirection indirection_;
  base::KeyIndex traced_as_existing_;
  std::vector<std::uint32_t> waiting_;  // evaluated at the end, unless they are shadowed by then
};

}  // namespace

void Merge(sources::SourceCollector& collector, const SymbolResolver& hook,
           std::string_view only_key) {
  Merger(collector, hook).Run(only_key);
}

}  // namespace dotenv::eval
