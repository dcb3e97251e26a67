#include "cli/launch.hpp"

#include "api/instance.hpp"
#include "cli/output.hpp"
#include "host/environment.hpp"
#include "store/file_keys.hpp"
#include "text/escape.hpp"

namespace dotenv::cli {

tl::expected<std::vector<std::string>, LoadError> ChildVariables(const Snapshot& snapshot,
                                                                 bool replace) {
  const auto process = host::Environment::OfProcess();
  std::vector<host::Environment::Variable> loaded;
  LoadError failure;
  for (const std::string_view key : snapshot.DefinedKeys()) {
    // A key that was skipped for the environment's value keeps that value even with `replace`.
    auto value = snapshot.Find(key);
    if (!value) value = process.Find(key, host::kVariableNamesIgnoreCase);
    if (value && host::FitsEnvironment(key, *value)) {
      loaded.push_back({key, *value});
    } else if (value) {
      failure.errors.push_back(
          KeyProblem(key, "holds NUL, or = in its name, so no environment can hold it",
                     "let the program read it from its file", true));
    }
  }
  if (!failure.errors.empty()) {
    return tl::make_unexpected(LoadError{WithSecretNamesHidden(failure.errors, snapshot)});
  }
  auto variables =
      host::MergeVariables(replace ? host::Environment().Variables() : process.Variables(), loaded);
  std::erase_if(variables, [&](std::string_view each) {
    return store::IsSpentFileKey(detail::Access::Of(snapshot), each.substr(0, each.find('=')));
  });
  return variables;
}

int Launch(const std::vector<std::string>& command, const std::vector<std::string>& variables,
           const host::Filter& filter) {
  const host::Failure failure = filter ? host::ExecuteFiltered(command, variables, filter)
                                       : host::Execute(command, variables);
  if (failure.fault == host::Fault::kDamaged) {
    PrintError("dotenvctl: cannot pass on the command's output: " + failure.reason + "\n");
    return kLaunchFailed;
  }
  PrintError("dotenvctl: cannot run " + text::Printable(command.front()) + ": " + failure.reason +
             "\n");
  return failure.fault == host::Fault::kMissing ? kNotFound : kNotExecutable;
}

}  // namespace dotenv::cli
