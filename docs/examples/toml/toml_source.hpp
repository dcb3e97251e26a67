#pragma once

#include <toml++/toml.h>

#include <charconv>
#include <cstring>
#include <dotenv/source.hpp>
#include <fstream>
#include <locale>
#include <sstream>

/// A TOML file as a layer: `[db] pool = 8` is `DB_POOL`, and an array is a list.
class TomlSource final : public dotenv::Source {
 public:
  using Values = std::vector<dotenv::SourceValue>;

  explicit TomlSource(const std::filesystem::path& file) : file_(std::filesystem::absolute(file)) {}

  std::string Name() const override { return file_.string(); }

  tl::expected<Values, dotenv::Error> Read() const override {
    std::ifstream in(file_, std::ios::binary);
    if (in.peek() == EOF)  // an empty one is being written, and must not select the defaults
      return tl::make_unexpected(dotenv::Error{.message = "it is empty or cannot be read"});
    try {
      Values values;
      Flatten(toml::parse(in), "", values);
      return values;
    } catch (const toml::parse_error& error) {  // its description may quote a secret
      const int line = static_cast<int>(error.source().begin.line);
      return tl::make_unexpected(dotenv::Error{.line = line, .message = "invalid TOML"});
    }
  }

  // Unlike a file's time, its text shows every change.
  std::string Version() const override {
    std::ostringstream text;
    text << std::ifstream(file_, std::ios::binary).rdbuf();
    return std::to_string(std::hash<std::string>()(text.str()));
  }

 private:
  static void Flatten(const toml::table& table, const std::string& prefix, Values& values) {
    for (const auto& [name, node] : table) {
      std::string key = prefix;
      for (const char c : name.str())
        key += c == '-' ? '_' : std::toupper(c, std::locale::classic());
      if (node.is_table()) {
        Flatten(*node.as_table(), key + "_", values);
      } else {
        const int line = static_cast<int>(node.source().begin.line);
        values.push_back({.key = key, .value = TextOf(node), .line = line});
      }
    }
  }

  static std::string TextOf(const toml::node& node) {
    if (node.is_string()) return node.as_string()->get();
    std::ostringstream text;
    if (node.is_floating_point()) {  // toml++ would write 1.1 as 1.1000000000000001
      char digits[32] = {};
      std::to_chars(digits, std::end(digits) - 1, node.as_floating_point()->get());
      text << digits << (std::strpbrk(digits, ".en") != nullptr ? "" : ".0");
    } else if (const toml::array* items = node.as_array()) {
      toml::array texts;
      for (const toml::node& item : *items) texts.push_back(TextOf(item));
      text << toml::json_formatter(texts);
    } else if (node.is_integer() || node.is_table()) {
      text << toml::json_formatter(node);  // decimal, however it was written
    } else {
      text << toml::toml_formatter(node);
    }
    return text.str();
  }

  std::filesystem::path file_;
};
