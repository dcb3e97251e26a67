#pragma once

#include <cstddef>
#include <string>

namespace dotenv::base {

/// Overwrites the text in a way that the compiler cannot leave out.
inline void Wipe(std::string& text) {
  volatile char* bytes = text.data();
  for (std::size_t i = 0; i < text.size(); ++i) bytes[i] = 0;
  text.clear();
}

/// Does that at the end of a scope. Until then the text must not grow past its capacity.
class ScopedWipe {
 public:
  explicit ScopedWipe(std::string& text) : text_(text) {}
  ScopedWipe(const ScopedWipe&) = delete;
  ScopedWipe& operator=(const ScopedWipe&) = delete;
  ~ScopedWipe() { Wipe(text_); }

 private:
  std::string& text_;
};

}  // namespace dotenv::base
