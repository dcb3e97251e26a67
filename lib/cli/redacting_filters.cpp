#include "cli/redacting_filters.hpp"

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "host/environment.hpp"
#include "text/chars.hpp"

namespace dotenv::cli {
namespace {

// Redacts all but the lines that the runner takes as `add-mask` commands.
class RunnerFilter {
 public:
  explicit RunnerFilter(Redactor redactor) : redactor_(std::move(redactor)) {}

  void operator()(std::string_view bytes, std::string& out) {
    if (bytes.empty()) {
      redactor_.Feed(start_, out);
      redactor_.Finish(out);
    }
    while (!bytes.empty()) bytes.remove_prefix(Pass(bytes, out));
  }

 private:
  enum class Place : std::uint8_t { kLineStart, kText, kMaskCommand, kStopCommand };

  static constexpr std::string_view kAddMask = "::add-mask::";
  // The runner then shows commands as text, until one has the name that follows this.
  static constexpr std::string_view kStopCommands = "::stop-commands::";
  static constexpr std::size_t kLongestStopName = 256;

  // These return how many bytes they have used.
  std::size_t Pass(std::string_view bytes, std::string& out) {
    if (place_ == Place::kLineStart) return PassLineStart(bytes.front(), out);
    if (place_ == Place::kText) {
      const std::size_t size = std::min(bytes.find("\n:"), bytes.size() - 1) + 1;
      redactor_.Feed(bytes.substr(0, size), out);
      if (bytes[size - 1] == '\n') place_ = Place::kLineStart;
      return size;
    }
    // The runner ends a line at a lone CR too.
    const std::string_view data = bytes.substr(0, bytes.find_first_of("\r\n"));
    if (place_ == Place::kMaskCommand) {
      out += data;
    } else {
      redactor_.Feed(data, out);
      resume_ += data.substr(0, kLongestStopName - resume_.size());
      if (data.size() < bytes.size()) resume_ = text::Concat({"::", resume_, "::"});
    }
    if (data.size() < bytes.size()) place_ = Place::kText;
    return data.size();
  }

  std::size_t PassLineStart(char c, std::string& out) {
    const std::string longer = start_ + c;
    const bool is_stopped = !resume_.empty();
    const bool may_be_command =
        is_stopped ? resume_.starts_with(longer)
                   : kAddMask.starts_with(longer) || kStopCommands.starts_with(longer);
    if (!may_be_command) {
      redactor_.Feed(std::exchange(start_, ""), out);
      place_ = Place::kText;
      return 0;
    }
    start_ = longer;
    if (is_stopped ? start_ == resume_ : start_ == kStopCommands) {
      redactor_.Feed(std::exchange(start_, ""), out);
      resume_.clear();
      place_ = is_stopped ? Place::kText : Place::kStopCommand;
    } else if (!is_stopped && start_ == kAddMask) {
      redactor_.Finish(out);
      out += std::exchange(start_, "");
      place_ = Place::kMaskCommand;
    }
    return 1;
  }

  Redactor redactor_;
  Place place_ = Place::kLineStart;
  std::string start_;   // of a line, held while it may become a command
  std::string resume_;  // the command that the runner waits for, if commands are stopped
};

// The process's own variables count, and not those that a file sets. `github-env` knows the runner
// by GITHUB_ENV alone.
bool RunnerReadsOutput() {
  const host::Environment variables = host::Environment::OfProcess();
  const auto value_of = [&](std::string_view name) {
    return variables.Find(name, host::kVariableNamesIgnoreCase).value_or("");
  };
  return (value_of("GITHUB_ACTIONS") == "true" || !value_of("GITHUB_ENV").empty()) &&
         !host::GoesToFile(host::Stream::kOut);
}

}  // namespace

host::Filters RedactingFilters(const std::vector<SecretValue>& secrets) {
  Redactor redactor(secrets);
  const host::Filter plain = [redactor](std::string_view bytes, std::string& out) mutable {
    if (bytes.empty()) return redactor.Finish(out);
    redactor.Feed(bytes, out);
  };
  return {RunnerReadsOutput() ? RunnerFilter(redactor) : plain, plain};
}

}  // namespace dotenv::cli
