#pragma once

#include <forward_list>
#include <span>
#include <tl/expected.hpp>

#include "eval/scope.hpp"
#include "sources/unsealer.hpp"

namespace dotenv::eval {

/// Turns the sealed definitions of one load into what the evaluator runs.
class Decryption {
 public:
  Decryption(Load& load, sources::Unsealer& unsealer) : load_(load), unsealer_(unsealer) {}

  /// Every node has the offset of the whole value. Without nodes it gives `kUnknown`, or `kFailed`
  /// and has reported why.
  tl::expected<std::span<const syntax::Node>, State> NodesOf(const Definition& definition);

  /// Checks the SOPS files that no value came from, and reports the warnings about key files.
  void Finish();

 private:
  void AuditOverridden();
  void NoteUnparsed(std::string_view key, std::string_view value, Site site);

  Load& load_;
  sources::Unsealer& unsealer_;
  std::forward_list<base::Table<syntax::Node>> node_tables_;
};

}  // namespace dotenv::eval
