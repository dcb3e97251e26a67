#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

namespace dotenv::secrecy {

/// Whether the text holds a secret whatever its key is called. It takes linear time.
bool HasSecretShape(std::string_view value);

// The shapes one by one, for those who need to know where the secret stands.

/// `user:password@host` or `scheme://token@host`.
bool HasCredentialBeforeHost(std::string_view value);

/// Whether this name of a parameter or member says that its value is secret.
bool NamesInnerSecret(std::string_view name, std::string_view value);

/// Is given what introduces a secret, as a view of the text, and the offset at which the secret or
/// the blanks and quotes before it start. It returns true to end the search, which then does too.
using SecretVisitor = std::function<bool(std::string_view name, std::size_t pos)>;

/// In a connection string, a query, JSON, a header, or lines that an open quote swallowed.
bool FindSecretAssignment(std::string_view value, const SecretVisitor& visit);

/// "Bearer NEXT", "Basic NEXT", "--password NEXT", and a well-known token, whose name is empty.
bool FindSecretWord(std::string_view value, const SecretVisitor& visit);

}  // namespace dotenv::secrecy
