#pragma once

#include <toml++/toml.h>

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
    if (!in || !std::filesystem::is_regular_file(file_))
      return tl::make_unexpected(dotenv::Error{.message = "it is no readable file"});
    try {
      Values values;
      Flatten(toml::parse(in), "", values);
      return values;
    } catch (const toml::parse_error& error) {  // its description may quote a secret
      const int line = static_cast<int>(error.source().begin.line);
      return tl::make_unexpected(
          dotenv::Error{.line = line, .column = 1, .message = "invalid TOML"});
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

  // As JSON, a number is decimal however it was written, and an array is a list.
  static std::string TextOf(const toml::node& node) {
    if (node.is_string()) return node.as_string()->get();
    std::ostringstream text;
    node.is_date() || node.is_time() || node.is_date_time() ? text << toml::toml_formatter(node)
                                                            : text << toml::json_formatter(node);
    return text.str();
  }

  std::filesystem::path file_;
};
