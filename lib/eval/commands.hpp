#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "eval/scope.hpp"

namespace dotenv::eval {

/// Runs the `$(…)` of one load, and reports how they went.
class Commands {
 public:
  explicit Commands(Load& load) : load_(load) {}

  /// The text that stands for the command, or nothing after a fatal error.
  std::optional<std::string> Run(std::string_view command, Site site,
                                 std::vector<host::Environment::Variable> variables);

  /// Anyone with the public key can hide a command in an encrypted file, so none runs there.
  bool MayRunIn(std::uint32_t source) const {
    return load_.options.allow_command_subst && !load_.store.sources[source]->IsBehindCiphertext();
  }

 private:
  using Invocation = sources::LoadContext::Invocation;

  std::optional<std::string> Execute(const Invocation& invocation, Site site,
                                     std::vector<host::Environment::Variable> variables);
  bool MustHideErrors(std::string_view command, Site site,
                      std::vector<host::Environment::Variable> variables);
  void Report(Site site, bool fatal, std::string message, std::string hint);

  Load& load_;
  std::optional<secrecy::Ledger> secrecy_;  // as far as it was known at the first command
  // A file may be included twice. Its commands are reported again only for other values.
  std::map<Invocation, std::optional<std::string>> results_;
};

}  // namespace dotenv::eval
