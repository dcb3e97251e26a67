#pragma once

#include <sys/stat.h>

#include <cstdio>
#include <string>

namespace dotenv::bench {

/// The least that any parser must do: read the file, if it exists, and find its lines.
inline std::size_t CountLines(const char* path) {
  std::FILE* input = std::fopen(path, "rb");
  if (input == nullptr) return 0;
  struct stat status {};
  ::fstat(::fileno(input), &status);
  std::string bytes(static_cast<std::size_t>(status.st_size), '\0');
  std::setvbuf(input, nullptr, _IONBF, 0);
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), input));
  std::fclose(input);
  std::size_t lines = 0;
  for (auto pos = bytes.find('\n'); pos != std::string::npos; pos = bytes.find('\n', pos + 1))
    ++lines;
  return lines;
}

}  // namespace dotenv::bench
