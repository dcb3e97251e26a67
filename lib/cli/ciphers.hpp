#pragma once

#include <memory>

#include "dotenv/cipher.hpp"

// In a tool that was built without OpenSSL, these refuse all work and say why.
namespace dotenv::cli {

std::shared_ptr<const Decryptor> ToolDecryptor();
std::shared_ptr<const Encryptor> ToolEncryptor();

}  // namespace dotenv::cli
