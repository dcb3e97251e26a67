#include "cli/launch.hpp"

#include "api/instance.hpp"
#include "cli/output.hpp"
#include "host/environment.hpp"
#include "store/key_names.hpp"
#include "text/escape.hpp"

namespace dotenv::cli {

tl::expected<std::vector<std::string>, LoadError> ChildVariables(const Snapshot& snapshot,
                                                                 bool replace) {
  const store::Store& store = detail::Access::Of(snapshot);
  const host::Environment none;
  const host::Environment& inherited = replace ? none : store.environment.Raw();
  std::vector<host::Environment::Variable> loaded = store.AssignmentsFor(inherited);
  // A key that was left to the environment keeps that value even with `replace`.
  store.ForEachWinner([&](const store::Definition& winner) {
    if (!winner.skipped || winner.state == store::State::kUnset) return;
    if (const std::string_view* value = Lookup(store, winner.Key()).value)
      loaded.push_back({winner.Key(), *value});
  });
  LoadError failure;
  for (const auto& [key, value] : loaded) {
    if (host::FitsEnvironment(key, value)) continue;
    failure.errors.push_back(
        KeyProblem(key, "holds NUL, or = in its name, so no environment can hold it",
                   "let the program read it from its file", true));
  }
  if (!failure.errors.empty()) {
    return tl::make_unexpected(LoadError{WithSecretNamesHidden(failure.errors, snapshot)});
  }
  auto variables = host::MergeVariables(inherited.Variables(), loaded);
  std::erase_if(variables, [&](std::string_view each) {
    return store::IsSpentName(store, each.substr(0, each.find('=')));
  });
  return variables;
}

int Launch(const std::vector<std::string>& command, const std::vector<std::string>& variables,
           const host::Filters& filters) {
  const host::Failure failure = filters.out ? host::ExecuteFiltered(command, variables, filters)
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
