#pragma once

#include <string_view>

#include "cli/edit_flags.hpp"

// What the verbs that encrypt and decrypt share.
namespace dotenv::cli {

/// The exit status, if the verb should stop here.
std::optional<int> ParseKeys(CommandLine& line, EditFlags& flags,
                             const std::vector<std::string>& keys);

/// Prints its warnings, and the reminder about a new private key.
void PrintNotices(const CipherEdit& edit);

/// That and a summary that starts with `done`. A key that was named, and left alone, is a failure.
int Conclude(const tl::expected<CipherEdit, LoadError>& edit, std::string_view done,
             bool were_named, const EditFlags& flags);

}  // namespace dotenv::cli
