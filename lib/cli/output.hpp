#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "dotenv/report.hpp"
#include "host/console.hpp"

namespace dotenv::cli {

/// Returns `status`, or a failing one if standard output did not take the text.
int PrintResult(std::string_view text, int status = 0);
void PrintError(std::string_view text);

/// For a `--format` name. Paths are relative to the working directory.
ReportOptions ReportOptionsFor(std::string_view format, host::Stream stream);

/// To standard error.
void PrintDiagnostics(const std::vector<Error>& errors, std::size_t omitted = 0);
/// Returns `kConfigurationFault`.
int PrintFailure(const LoadError& failure);

/// For what is found after a load: prints it, and says whether the verb may go on. With
/// `--fail-on-warning` a warning stops it too.
bool ReportFindings(std::vector<Error> found, bool fails_on_warning);
bool ReportFindings(std::vector<Error> found, const Snapshot& snapshot);

/// About a key that an output cannot carry as it is.
Error KeyProblem(std::string_view key, std::string_view problem, std::string_view hint, bool fatal);

/// For problems that name the snapshot's keys, one of which may really be a piece of a secret.
std::vector<Error> WithSecretNamesHidden(std::vector<Error> problems, const Snapshot& snapshot);

/// The stored values without the aliases and each `KEY_FILE` that has had its say, which would
/// contradict their keys once they are in one file.
std::vector<Snapshot::Entry> EntriesToWrite(const Snapshot& snapshot);

}  // namespace dotenv::cli
