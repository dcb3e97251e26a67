#pragma once

#include <string>
#include <vector>

#include "cli/command_line.hpp"
#include "cli/output.hpp"

namespace dotenv::cli {

/// `--format` and `--relative`, for a verb whose report names files.
class ReportFlags {
 public:
  ReportFlags(CommandLine& line, std::vector<std::string> formats, const std::string& help) {
    line.Choice("--format", std::move(formats), format_, help);
    line.Flag("--relative", relative_, "Paths from here, in JSON too, so that checkouts agree");
  }
  ReportFlags(const ReportFlags&) = delete;
  ReportFlags& operator=(const ReportFlags&) = delete;

  ReportOptions Options() const {
    ReportOptions options = ReportOptionsFor(format_, host::Stream::kOut);
    options.relative = relative_;
    return options;
  }

 private:
  std::string format_ = "text";
  bool relative_ = false;
};

}  // namespace dotenv::cli
