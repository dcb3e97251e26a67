#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dotenv::redact {

/// Adds the texts by which a secret can show in a log. None is shorter than `kShortestRedacted`.
void AddForms(std::string_view secret, std::vector<std::string>& forms);

}  // namespace dotenv::redact
