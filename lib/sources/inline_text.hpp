#pragma once

#include <filesystem>
#include <string_view>

#include "host/path.hpp"
#include "secrecy/names.hpp"
#include "sources/provider.hpp"

namespace dotenv::sources {

/// Text in memory. It stands for `file`, if that is not empty.
class InlineText final : public Provider {
 public:
  InlineText(std::string_view text, const std::filesystem::path& file) : text_(text), file_(file) {}

  void Provide(SourceCollector& collector) const override {
    store::Load& load = collector.Load();
    auto path = file_.empty() ? "<string>" : collector.Absolute(host::ToUtf8(file_));
    if (!path) return;
    if (text_.size() > load.limits.max_file_size) {
      load.log.Trace(TraceKind::kIgnored, *path);
      return load.log.Report(DescribeReadFailure(*path, {host::Fault::kTooLarge}, load.limits));
    }
    load.log.Trace(TraceKind::kLoaded, *path);
    const bool secret = secrecy::IsSecretFileName(host::kNativePaths.FileName(*path));
    collector.AddText({.path = std::move(*path), .is_file = !file_.empty(), .secret = secret},
                      std::string(text_));
  }

 private:
  std::string_view text_;
  const std::filesystem::path& file_;
};

}  // namespace dotenv::sources
