#pragma once

#include <fstream>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "support/sandbox.hpp"

namespace dotenv::test {

struct Outcome {
  int status = 0;  ///< 128 plus the signal, if one ended it
  std::string out{};
  std::string err{};

  nlohmann::json Json() const { return nlohmann::json::parse(out); }
};

/// Runs a program in the working directory with `variables` and what the platform needs. Its
/// standard streams are the files that `streams` starts the names of, with "in", "out" and "err".
int RunProgram(const std::vector<std::string>& command, const Variables& variables,
               const std::string& streams);

/// A sandbox that runs programs.
class ToolSandbox : public Sandbox {
 public:
  Outcome Execute(const std::vector<std::string>& command, std::string_view input = "") const {
    Write("streams/in", input);
    const int status = RunProgram(command, variables, Path("streams") + "/");
    return {status, Read("streams/out"), Read("streams/err")};
  }

  Outcome Tool(const std::vector<std::string>& arguments, std::string_view input = "") const {
    std::vector<std::string> command{DOTENV_TOOL};
    command.insert(command.end(), arguments.begin(), arguments.end());
    return Execute(command, input);
  }

  /// The tool, as a command for itself to run. Under Wine its own path is on no drive.
  static std::string ToolAsCommand() {
    if (!kWindows) return DOTENV_TOOL;
    if (!std::filesystem::exists("tool.exe")) std::filesystem::copy_file(DOTENV_TOOL, "tool.exe");
    return "./tool.exe";
  }
};

/// The lines of a file in test/data.
inline std::vector<std::string> RecordedCases(const std::string& name) {
  std::ifstream file(DOTENV_TEST_DATA "/" + name + ".jsonl");
  std::vector<std::string> lines;
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  BOOST_REQUIRE(!lines.empty());
  return lines;
}

inline std::string Text(const nlohmann::json& value) { return value.get<std::string>(); }

}  // namespace dotenv::test
