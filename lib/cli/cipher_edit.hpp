#pragma once

#include <string_view>

#include "cli/edit_flags.hpp"

// What the verbs that encrypt and decrypt share.
namespace dotenv::cli {

/// The arguments that say which keys. Declare them before the `EditFlags`.
struct KeyFlags {
  /// `without_keys` says, for the help, what no key stands for.
  KeyFlags(CommandLine& line, const std::string& without_keys);

  /// Once the line is parsed: the exit status, if the verb should stop here.
  std::optional<int> Check(const CommandLine& line) const;

  std::vector<std::string> keys;
  std::vector<std::string> excluded;
};

/// Prints its warnings, and the reminder about a new private key.
void PrintNotices(const CipherEdit& edit);

/// Prints a load's notices of lines in the edited file that its ciphertext names but cannot see.
void PrintUnseenLines(const EditFlags& flags);

/// `PrintNotices`, and a summary that starts with `done`. A key that was named, and left alone, is
/// a failure.
int Conclude(const tl::expected<CipherEdit, LoadError>& edit, std::string_view done,
             bool were_named, const EditFlags& flags);

}  // namespace dotenv::cli
