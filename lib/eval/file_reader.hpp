#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "eval/names.hpp"
#include "eval/observation.hpp"
#include "host/file.hpp"

namespace dotenv::eval {

/// FIFOs, devices and standard input can be read only once, even if the load starts again.
using StreamCache = std::map<host::FileId, std::string>;

struct FileRequest {
  enum class Role { kLayer, kNamed, kInclude, kOptionalInclude, kKey, kStandardInput };

  std::string path{};
  Role role = Role::kLayer;
  std::string real_path{};  ///< what to open, if not `path`
  Site site{};              ///< of the directive that asks for it
  /// Set in a parent root: besides root and the current user, this owner is trusted.
  std::optional<std::uint32_t> trusted_owner{};
};

struct FileContent {
  std::string bytes;
  host::FileId id;
  bool secret = false;    ///< it is a `.env.secret`
  bool repeated = false;  ///< this load has read it before
};

/// Reads the files of one load through its guards and limits, and traces what became of each.
class FileReader {
 public:
  FileReader(Load& load, StreamCache& streams, std::vector<Observation>* observations)
      : load_(load), streams_(streams), observations_(observations) {}

  std::optional<FileContent> Read(const FileRequest& request);

  /// The files whose includes are being followed, outermost first.
  void Enter(host::FileId id, std::string_view path) { including_.emplace_back(id, path); }
  void Leave() { including_.pop_back(); }

  /// True once a limit on the whole load has been reported. Nothing more is read then.
  bool Exhausted() const { return exhausted_; }

  /// Notes that the load relies on this generation of a directory that Kubernetes mounted.
  void Pin(const std::string& directory, const std::string& generation);
  /// A directory that has been swapped since, or an empty string.
  std::string SwappedDirectory() const;

  void Observe(Observation observation) const;
  bool Observing() const { return observations_ != nullptr; }

 private:
  using Refusal = tl::unexpected<std::optional<Error>>;

  host::Result<host::InputFile> Open(const FileRequest& request, bool& secret);
  tl::expected<FileContent, std::optional<Error>> Admit(const FileRequest& request,
                                                        host::InputFile& file, bool secret);
  std::optional<Error> CheckCycle(const FileRequest& request, host::FileId id) const;
  std::optional<Error> CheckTotals(const host::FileInfo& info, bool repeated);
  host::Result<std::string> ReadBytes(const FileRequest& request, host::InputFile& file);
  Error ReadError(const FileRequest& request, const host::Failure& failure) const;
  void ReportUnopened(const FileRequest& request, const host::Failure& failure);
  void Refuse(const FileRequest& request, TraceKind outcome, std::optional<Error> error);

  Load& load_;
  StreamCache& streams_;
  std::vector<Observation>* observations_;
  std::vector<std::pair<host::FileId, std::string_view>> including_;
  std::vector<host::FileId> read_;
  std::map<std::string, std::string> generations_;
  std::size_t repeated_size_ = 0;
  bool exhausted_ = false;
};

/// For a file that is too large or otherwise unreadable.
Error DescribeReadFailure(const std::string& path, const host::Failure& failure,
                          const Limits& limits);

}  // namespace dotenv::eval
