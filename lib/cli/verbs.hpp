#pragma once

#include "cli/command_line.hpp"

// Each declares its options, parses them, does its work and returns the exit status.
namespace dotenv::cli {

int Print(CommandLine& line);
int Get(CommandLine& line);
int Run(CommandLine& line);
int GithubEnv(CommandLine& line);
int Trace(CommandLine& line);
int Check(CommandLine& line);
int Explain(CommandLine& line);
int Diff(CommandLine& line);
int Set(CommandLine& line);
int Unset(CommandLine& line);
int Encrypt(CommandLine& line);
int Decrypt(CommandLine& line);
int Rotate(CommandLine& line);
int Sync(CommandLine& line);
int Compare(CommandLine& line);
int Convert(CommandLine& line);
int Resolve(CommandLine& line);
int Punktum(CommandLine& line);

}  // namespace dotenv::cli
