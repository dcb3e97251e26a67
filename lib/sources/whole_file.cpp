#include "sources/whole_file.hpp"

#include "base/failure.hpp"
#include "base/limits.hpp"
#include "host/directory.hpp"
#include "host/path.hpp"
#include "sources/file_reader.hpp"

namespace dotenv::sources {

tl::expected<WholeFile, LoadError> ReadWholeFile(const std::filesystem::path& file,
                                                 const Limits& limits) {
  const std::string given = host::ToUtf8(file);
  const bool is_input = given == "-";
  std::string path = is_input ? "<stdin>" : host::Absolute(given).value_or(given);
  const host::Deadline deadline(is_input ? std::chrono::milliseconds::max() : limits.fifo_timeout);
  auto input = is_input ? host::InputFile::StandardInput() : host::InputFile::Open(path);
  if (!input) return base::FailWith(DescribeReadFailure(path, input.error(), limits));
  auto bytes = input->ReadAll(base::Clamp(limits).max_file_size, deadline);
  if (!bytes) return base::FailWith(DescribeReadFailure(path, bytes.error(), limits));
  return WholeFile{std::move(path), std::move(*bytes)};
}

bool IsReadOnce(const std::filesystem::path& file) {
  return file == "-" ||
         host::Stat(host::ToUtf8(file)).value_or(host::FileInfo{}).type == host::FileType::kStream;
}

}  // namespace dotenv::sources
