#pragma once

#include <dotenv/encryption.hpp>
#include <filesystem>
#include <string>
#include <vector>

#include "secrecy/key_pairs.hpp"
#include "support/program.hpp"
#include "text/chars.hpp"

namespace dotenv::test {

struct EncryptSandbox : ToolSandbox {
  /// Without the lines that `encrypt` put on top, and with `…` for each ciphertext.
  std::string Outline(std::string_view name = ".env") const {
    std::string text = Read(name);
    if (const std::size_t top = text.find("# Anyone"); top != text::kNpos) {
      const std::size_t end = text.find('\n', text.find('\n', text.find('\n', top) + 1) + 1);
      text.erase(top, end + 1 - top);
    }
    for (std::size_t pos = 0; (pos = text.find("encrypted:B")) != text::kNpos;)
      text.replace(pos, text.find_first_of("'\"", pos) - pos, "…");
    return text;
  }
  DotEnv Loaded() const { return Load({.decryptor = StandardDecryptor()}); }
  std::string Value(std::string_view key) const { return Loaded().GetValue(key, "absent"); }

  /// Writes the file, and has the tool encrypt all of it.
  void Encrypt(std::string_view text, const std::string& name = ".env") const {
    Write(name, text);
    BOOST_REQUIRE(Tool({"encrypt", "-f", name}).status == 0);
  }
  /// In the order of the file.
  std::vector<std::string> PrivateKeys(std::string_view name = ".env.keys") const {
    std::vector<std::string> keys;
    secrecy::ForEachPrivateKey(
        Read(name), [&](auto /*name*/, std::string_view key) { keys.emplace_back(key); });
    return keys;
  }
  /// Removes the key file, and gives its first key.
  std::string TakeKey(std::string_view name = ".env.keys") const {
    std::string key = PrivateKeys(name).at(0);
    std::filesystem::remove(name);
    return key;
  }
  void WritePrivately(std::string_view name, std::string_view text) const {
    Write(name, text);
    std::filesystem::permissions(name, std::filesystem::perms(0600));
  }
  /// The first line of a file that starts so, with its line break.
  std::string Line(std::string_view start, std::string_view name = ".env") const {
    const std::string text = Read(name);
    const std::size_t begin = text.find(text::Concat({"\n", start})) + 1;
    return text.substr(begin, text::LineEnd(text, begin) + 1 - begin);
  }
};

}  // namespace dotenv::test
