#include "eval/merge.hpp"

#include <utility>

#include "eval/conflicts.hpp"
#include "eval/evaluator.hpp"
#include "eval/file_keys.hpp"
#include "eval/scope.hpp"
#include "text/utf8.hpp"

namespace dotenv::eval {
namespace {

using syntax::StatementKind;
using syntax::WhenExisting;

class Merger {
 public:
  Merger(sources::SourceCollector& collector, const host::Environment& existing,
         const SymbolResolver& hook)
      : collector_(collector),
        load_(collector.Load()),
        store_(load_.store),
        existing_(existing),
        scope_(load_, hook),
        decryption_(collector),
        evaluator_(load_, scope_, &decryption_),
        traced_as_existing_(store_.ignore_case) {}

  void Run() {
    // Evaluation may append definitions, which need no second look.
    const auto end = static_cast<std::uint32_t>(store_.definitions.size());
    store_.index.Reserve(end - store_.first_new_definition);
    if (scope_.InOrder()) RevealTopLayers(end);
    stores_every_literal_ =
        !load_.SkipsExisting() && !load_.options.first_definition_wins && first_top_layer_ == kNoId;
    waiting_.reserve(store_.uses.capacity() - store_.uses.size());
    if (store_.file_keys.empty()) {
      AdmitAll(store_.first_new_definition, end);
    } else {
      AdmitWithFileKeys(end);
    }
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
  bool Exists(const Definition& definition) const {
    if (!load_.SkipsExisting() || store_.LayerOf(definition) == Layer::kOverrides) return false;
    const auto value = store_.FindIn(&existing_, definition.Key());
    return value && !store_.RefusesVariable(*value);
  }

  bool HasOrAwaitsValue(std::string_view key) const {
    const Definition* winner = store_.Winner(key);
    return winner != nullptr && !winner->skipped &&
           (winner->IsStored() || (winner->state == State::kPending && store_.IsNew(*winner)));
  }

  void RevealTopLayers(std::uint32_t end) {
    for (std::uint32_t id = end; id > store_.first_new_definition; --id) {
      if (store_.LayerOf(store_.definitions[id - 1]) == Layer::kFiles) break;
      first_top_layer_ = id - 1;
    }
    for (std::uint32_t id = first_top_layer_; id < end; ++id) {
      Definition& definition = store_.definitions[id];
      if (Exists(definition)) continue;
      evaluator_.Accept(definition, definition.statement->literal);
      scope_.RevealEarly(id);
    }
  }

  void AdmitAll(std::uint32_t begin, std::uint32_t end) {
    for (std::uint32_t id = begin; id < end; ++id) {
      if (!AdmitLiteral(id)) Admit(id);
    }
  }

  // The short way, which most definitions take.
  bool AdmitLiteral(std::uint32_t id) {
    Definition& definition = store_.definitions[id];
    if (!stores_every_literal_ || !definition.statement->IsLiteral()) return false;
    evaluator_.Accept(definition, definition.statement->literal);
    store_.Bind(id);
    return true;
  }

  void AdmitWithFileKeys(std::uint32_t end) {
    FileKeys file_keys(collector_, scope_, evaluator_);
    std::uint32_t admitted = store_.first_new_definition;
    for (const FileKeys::Turn& turn : file_keys.Turns()) {
      AdmitAll(std::exchange(admitted, turn.after), turn.after);
      file_keys.Settle(turn.key);
    }
    AdmitAll(admitted, end);
    file_keys.Finish();
  }

  void Admit(std::uint32_t id) {
    Definition& definition = store_.definitions[id];
    const syntax::Statement& statement = *definition.statement;
    const bool loses = load_.options.first_definition_wins &&
                       store_.LayerOf(definition) < Layer::kEnvironment &&
                       HasOrAwaitsValue(statement.key);
    if (!loses && Exists(definition)) LeaveToEnvironment(definition);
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
    if (store_.Find(key)) definition.state = State::kDropped;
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
    const auto value = store_.FindIn(store_.environment.get(), definition.Key());
    definition.state = State::kDropped;
    if (!value) return;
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

  sources::SourceCollector& collector_;
  Load& load_;
  Store& store_;
  const host::Environment& existing_;
  Scope scope_;
  Decryption decryption_;
  Evaluator evaluator_;
  base::KeyIndex traced_as_existing_;
  std::vector<std::uint32_t> waiting_;
  std::uint32_t first_top_layer_ = kNoId;
  bool stores_every_literal_ = false;
};

}  // namespace

void Merge(sources::SourceCollector& collector, const host::Environment& existing,
           const SymbolResolver& hook) {
  Merger(collector, existing, hook).Run();
  Load& load = collector.Load();
  TraceIgnoredVariables(load);
  TraceWinningVariables(load);
  WarnOfHiddenSecrets(load);
  WarnOfMisnamedKeyFiles(load);
}

}  // namespace dotenv::eval
