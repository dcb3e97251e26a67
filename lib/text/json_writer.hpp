#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "text/escape.hpp"

namespace dotenv::text {

/// Writes indented JSON. Inside an object, call `Key` before each value.
class JsonWriter {
 public:
  JsonWriter& Key(std::string_view key) {
    Raw(JsonString(key));
    out_ += ": ";
    after_key_ = true;
    return *this;
  }

  JsonWriter& String(std::string_view value) { return Raw(JsonString(value)); }
  JsonWriter& Bool(bool value) { return Raw(value ? "true" : "false"); }
  template <typename Integer>
  JsonWriter& Number(Integer value) {
    return Raw(std::to_string(value));
  }

  /// A value that is already in its final form.
  JsonWriter& Raw(std::string_view json) {
    if (!after_key_ && depth_ > 0) {
      if (!is_empty_) out_ += ',';
      NewLine();
    }
    after_key_ = is_empty_ = false;
    out_ += json;
    return *this;
  }

  /// `fill` writes the members or items.
  template <typename Fill>
  JsonWriter& Object(Fill fill) {
    return Nest("{", '}', fill);
  }
  template <typename Fill>
  JsonWriter& Array(Fill fill) {
    return Nest("[", ']', fill);
  }

  /// An array with an object for each item; `fill` writes an item's members.
  template <typename Items, typename Fill>
  JsonWriter& Objects(const Items& items, Fill fill) {
    return Array([&] {
      for (const auto& item : items) Object([&] { fill(item); });
    });
  }

  std::string Finish() { return std::move(out_ += '\n'); }

 private:
  template <typename Fill>
  JsonWriter& Nest(std::string_view open, char close, Fill fill) {
    Raw(open);
    ++depth_;
    is_empty_ = true;
    fill();
    --depth_;
    if (!is_empty_) NewLine();
    is_empty_ = false;
    out_ += close;
    return *this;
  }

  void NewLine() { out_.append(1, '\n').append(depth_ * 2, ' '); }

  std::string out_;
  std::size_t depth_ = 0;
  bool is_empty_ = true;
  bool after_key_ = false;
};

}  // namespace dotenv::text
