#pragma once

#include <string_view>

namespace dotenv::secrecy {

/// Whether the text holds a secret whatever its key is called. It takes linear time.
bool HasSecretShape(std::string_view value);

}  // namespace dotenv::secrecy
