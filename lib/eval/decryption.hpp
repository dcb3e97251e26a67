#pragma once

#include <forward_list>
#include <optional>
#include <span>

#include "eval/scope.hpp"
#include "sources/unsealer.hpp"

namespace dotenv::eval {

/// Turns the sealed definitions of one load into what the evaluator runs.
class Decryption {
 public:
  Decryption(Load& load, sources::Unsealer& unsealer) : load_(load), unsealer_(unsealer) {}

  /// Reports the failure, if it gives nothing. Every node has the offset of the whole value.
  std::optional<std::span<const syntax::Node>> NodesOf(const Definition& definition);

  /// Checks the SOPS files that no value came from, and reports the warnings about key files.
  void Finish();

 private:
  void NoteUnparsed(std::string_view key, std::string_view value, Site site);

  Load& load_;
  sources::Unsealer& unsealer_;
  std::forward_list<base::Table<syntax::Node>> node_tables_;
};

}  // namespace dotenv::eval
