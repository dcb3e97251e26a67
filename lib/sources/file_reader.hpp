#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "host/file.hpp"
#include "sources/load.hpp"

namespace dotenv::sources {

struct FileRequest {
  enum class Role {
    kLayer,
    kNamed,
    kRequired,  ///< it is named, and must exist
    kInclude,
    kOptionalInclude,
    kValue,
    kNamedByKey,
    kStandardInput
  };

  bool HoldsOneValue() const { return role == Role::kValue || role == Role::kNamedByKey; }

  std::string path{};
  Role role = Role::kLayer;
  std::string real_path{};  ///< what to open, if not `path`
  store::Site site{};       ///< of the directive that asks for it
  bool in_parent = false;   ///< it is a layer of a parent root
  /// Set if such a layer is guarded: besides root and the current user, this owner is trusted.
  std::optional<std::uint32_t> trusted_owner{};
  std::string_view named_by{};  ///< the key, for `kNamedByKey`
};

struct FileContent {
  std::string bytes;
  bool secret = false;    ///< it is a `.env.secret`
  bool repeated = false;  ///< this load has read it before
};

struct FileOutcome {
  std::optional<host::FileInfo> info{};  ///< nothing if there is no such file
  std::optional<FileContent> content{};
};

/// Reads the files of one load through its guards and limits, and traces what became of each.
class FileReader {
 public:
  explicit FileReader(Load& load) : load_(load), links_(load.context.links) {}

  FileOutcome Read(const FileRequest& request);

  /// The files whose includes are being followed, outermost first.
  void Enter(host::FileId id, std::string_view path) { including_.emplace_back(id, path); }
  void Leave() { including_.pop_back(); }

  /// True once a limit on the whole load has been reported. Read no more then.
  bool Exhausted() const { return exhausted_; }

 private:
  using Refusal = tl::unexpected<std::optional<Error>>;

  host::Result<host::InputFile> Open(const FileRequest& request, bool& secret);
  tl::expected<FileContent, std::optional<Error>> Admit(const FileRequest& request,
                                                        host::InputFile& file, bool secret);
  std::optional<Error> CheckCycle(const FileRequest& request, host::FileId id) const;
  std::optional<Error> CheckTotals(const host::FileInfo& info, bool repeated);
  Error ReadError(const FileRequest& request, const host::Failure& failure) const;
  std::optional<host::FileInfo> ReportUnopened(const FileRequest& request,
                                               const host::Failure& failure);
  bool PassesOverDirectory(const FileRequest& request) const;
  void ReportUnsearchable(const FileRequest& request);
  void Refuse(const FileRequest& request, TraceKind outcome, std::optional<Error> error);

  Load& load_;
  PinnedLinks& links_;
  std::vector<std::pair<host::FileId, std::string_view>> including_;
  std::vector<host::FileId> read_;
  std::uint64_t repeated_size_ = 0;
  std::string last_unsearchable_;
  bool exhausted_ = false;
};

/// For a file that is too large or otherwise unreadable.
Error DescribeReadFailure(const std::string& path, const host::Failure& failure,
                          const Limits& limits);

}  // namespace dotenv::sources
