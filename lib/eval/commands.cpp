#include "eval/commands.hpp"

#include "host/command.hpp"
#include "store/secrecy_facts.hpp"
#include "syntax/command_names.hpp"
#include "text/chars.hpp"
#include "text/number.hpp"
#include "text/utf8.hpp"

namespace dotenv::eval {
namespace {

using End = host::CommandResult::End;

// It also stops at `=`, because `PASSWORD=x program` starts with a value.
std::string_view FirstWord(std::string_view command) {
  command = text::Trim(command, text::IsSpace);
  return command.substr(0, command.find_first_of(" \t\n=;|&<>("));
}

std::string_view Chomp(std::string_view output) {
  if (output.ends_with('\n')) output.remove_suffix(1);
  if (output.ends_with('\r')) output.remove_suffix(1);
  return output;
}

}  // namespace

std::optional<std::string> Commands::Run(std::string_view command, Site site,
                                         std::vector<host::Environment::Variable> variables) {
  if (!MayRunIn(site.source)) {
    load_.store.sources[site.source]->IsBehindCiphertext()
        ? Report(site, false, "No command of an encrypted file runs, so $(...) stays as text",
                 "put the value in single quotes, or the command in a plain file")
        : Report(site, false, "Command substitution is disabled, so $(...) stays as text",
                 "set allow_command_subst (--allow-commands), or put the value in single quotes");
    return text::Concat({"$(", command, ")"});
  }
  std::map<std::string, std::string> values;
  for (const auto& [name, value] : variables) values.emplace(name, value);
  const auto [result, is_new] =
      results_.try_emplace({load_.store.sources[site.source]->path, site.offset,
                            std::string(command), std::move(values)});
  if (is_new) result->second = Execute(result->first, site, std::move(variables));
  return result->second;
}

std::optional<std::string> Commands::Execute(const Invocation& invocation, Site site,
                                             std::vector<host::Environment::Variable> variables) {
  const std::string& command = std::get<2>(invocation);
  const Limits& limits = load_.limits;
  const host::Environment& environment = load_.store.environment.Raw();
  const bool hides_errors = MustHideErrors(command, site, variables);
  const host::Deadline deadline(limits.command_timeout);
  load_.log.TraceCommand(site, host::EffectiveCommandLine(command, environment),
                         FirstWord(command));

  const auto [known, is_first_run] = load_.context.command_results.try_emplace(
      invocation, host::CommandResult{End::kNotStarted, 0, "a value that it names holds NUL"});
  host::CommandResult& result = known->second;
  const bool passable = std::all_of(variables.begin(), variables.end(), [](const auto& each) {
    return host::FitsEnvironment(each.name, each.value);
  });
  if (passable && is_first_run) {
    result = host::RunCommand({.text = command,
                               .environment = &environment,
                               .loaded = std::move(variables),
                               .max_output = limits.max_command_output,
                               .discard_stderr = hides_errors},
                              deadline);
  }

  if (result.end == End::kExited || result.end == End::kSignalled) {
    if (result.code != 0) {
      Report(
          site, false,
          (result.end == End::kExited ? "Command exited with status "
                                      : "Command was killed by signal ") +
              std::to_string(result.code),
          hides_errors
              ? "run it by hand to see why; its error output may hold a secret, so it is not shown"
              : "run it by hand to see why");
    }
    if (load_.rules.command_output == syntax::CommandOutput::kChomped) {
      return std::string(Chomp(result.text));
    }
    return std::string(result.code == 0 ? text::Trim(result.text, text::IsSpace) : "");
  }
  if (result.end == End::kTimedOut) {
    Report(site, true,
           "Command ran longer than the limit of " +
               std::to_string(limits.command_timeout.count()) +
               " ms (command_timeout) and was killed",
           "see that it waits for no input, or raise the limit");
  } else if (result.end == End::kTooMuchOutput) {
    Report(site, true,
           "Command printed more than the limit of " +
               text::Counted(limits.max_command_output, "byte") +
               " (max_command_output) and was killed",
           "filter its output, or raise the limit");
  } else {
    Report(site, true, "Command was not started: " + result.text,
           "check the values that it names, and the process's resource limits");
  }
  return std::nullopt;
}

bool Commands::MustHideErrors(std::string_view command, Site site,
                              std::vector<host::Environment::Variable> variables) {
  const Store& store = load_.store;
  for (const std::string_view name : syntax::NamesInCommand(command, host::kShellIsCmd)) {
    if (const std::string_view* value = store.environment.Find(name))
      variables.push_back({name, *value});
  }
  if (!secrecy_) secrecy_ = store::SettleSecrecy(store);
  const Source& source = *store.sources[site.source];
  const syntax::Statement* statement = source.StatementAt(site.offset);
  return secrecy_->HidesCommandErrors(statement != nullptr ? statement->key : "", command,
                                      source.secret, variables);
}

void Commands::Report(Site site, bool fatal, std::string message, std::string hint) {
  Error error{.kind = ErrorKind::kCommand,
              .message = std::move(message),
              .hint = std::move(hint),
              .fatal = fatal};
  fatal ? load_.log.Report(std::move(error), site)
        : load_.log.ReportExcusable(std::move(error), site);
}

}  // namespace dotenv::eval
