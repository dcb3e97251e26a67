#pragma once

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>
#include <string>
#include <string_view>

#define EXPECT(...) compat::Expect(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)

namespace compat {

inline void Expect(bool holds, const char* condition, const char* file, int line) {
  if (holds) return;
  std::fprintf(stderr, "%s:%d: expected %s\n", file, line, condition);
  std::exit(1);
}

inline bool Has(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

template <typename T>
std::string Printed(const T& value) {
  std::ostringstream out;
  out << value;
  return out.str();
}

inline void Write(const std::filesystem::path& path, std::string_view content) {
  std::filesystem::create_directories(std::filesystem::absolute(path).parent_path());
  std::ofstream(path, std::ios::binary) << content;
}

inline std::string Here(const char* name) {
  return (std::filesystem::current_path() / name).string();
}

/// Runs `test` in an empty working directory, and gives the program's exit status.
template <typename Test>
int Run(Test test) noexcept {
  namespace fs = std::filesystem;
  try {
    const fs::path scratch =
        fs::temp_directory_path() / ("dotenv-compat-" + std::to_string(std::random_device()()));
    fs::create_directory(scratch);
    fs::current_path(scratch);
    test();
    fs::remove_all(scratch);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}

}  // namespace compat
