#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/edit_flags.hpp"

// What there is to say about an edit. It all comes from real loads of the edited text: `after` is
// what `EditFlags::Rehearse` gives once the file is written.
namespace dotenv::cli {

/// The errors that setting the key would bring, because another of its names has a value in the
/// same file. The file is not touched.
std::vector<Error> RivalsOfNewValue(const EditFlags& flags, std::string_view key,
                                    std::string_view value);

/// What overrides the new value, what is wrong with it, and what else has gone wrong since.
std::vector<Error> EffectsOfSet(const EditFlags& flags, const Snapshot& after,
                                std::string_view key);
/// What still gives the key a value, and what has gone wrong since.
std::vector<Error> EffectsOfUnset(const EditFlags& flags, const Snapshot& after,
                                  std::string_view key);
/// The definitions that the added keys override, with any profile whose load reads the file.
std::vector<Error> EffectsOfSync(const EditFlags& flags, const std::vector<std::string>& added);

}  // namespace dotenv::cli
