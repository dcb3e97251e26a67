#pragma once

#include <forward_list>
#include <optional>
#include <span>

#include "eval/names.hpp"
#include "sources/collector.hpp"
#include "sources/unsealer.hpp"

namespace dotenv::eval {

/// Turns the sealed definitions of one load into what the evaluator runs.
class Decryption {
 public:
  explicit Decryption(sources::SourceCollector& collector)
      : collector_(collector),
        load_(collector.Load()),
        unsealer_(load_.options.decryptor.get(), load_.store.environment.Raw(), load_.limits,
                  collector.Links()) {}

  /// Reports the failure, if it gives nothing. Every node has the offset of the whole value.
  std::optional<std::span<const syntax::Node>> NodesOf(const Definition& definition);

  /// Checks the SOPS files that no value came from, and tells the load of the key files.
  void Finish();

 private:
  sources::SourceCollector& collector_;
  Load& load_;
  sources::Unsealer unsealer_;
  std::forward_list<base::Table<syntax::Node>> node_tables_;
};

}  // namespace dotenv::eval
