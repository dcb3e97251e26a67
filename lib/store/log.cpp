#include "store/log.hpp"

#include <algorithm>

#include "text/chars.hpp"
#include "text/escape.hpp"
#include "text/utf8.hpp"

namespace dotenv::store {
namespace {

// In the order of `TraceKind`.
constexpr std::string_view kTracePrefixes[] = {
    "considered: ",
    "loaded: ",
    "missing: ",
    "ignored: ",
    "exec: ",
    "skip existing env: ",
    "skip store due to fatal errors: ",
    "search limited: ",
};

}  // namespace

void Log::Trace(TraceKind kind, std::string_view path, std::string_view detail,
                std::string_view key) {
  if (store_.trace.empty()) store_.trace.reserve(4);
  const bool about_path = detail.empty() && kind != TraceKind::kExec;
  store_.trace.push_back({.kind = kind,
                          .path = std::string(path),
                          .text = text::Concat({kTracePrefixes[static_cast<std::size_t>(kind)],
                                                text::Printable(about_path ? path : detail)}),
                          .key = text::Abbreviate(key)});
}

void Log::TraceFailed(const Definition& definition) {
  const Source& source = store_.SourceOf(definition);
  const std::string line = std::to_string(source.PositionAt(definition.statement->begin).line);
  Trace(TraceKind::kSkipFailed, source.path,
        text::Concat({text::Abbreviate(definition.Key()), " (", source.path, ":", line, ")"}),
        definition.Key());
}

void Log::Report(Error error, Site site) {
  store_.ok = store_.ok && !error.fatal;
  if (!HasRoom(error.fatal)) return CountOmitted(1);
  ++kept_[error.fatal ? 1 : 0];
  if (site.source == kNoId) {
    site.source = static_cast<std::uint32_t>(store_.sources.size());
  } else {
    error = store_.sources[site.source]->Locate(std::move(error), site.offset);
  }
  entries_.push_back({{site.source, site.offset}, std::move(error)});
}

void Log::Finish() {
  std::stable_sort(entries_.begin(), entries_.end(),
                   [](const Entry& a, const Entry& b) { return a.order < b.order; });
  std::size_t room_for_others = max_errors_ - kept_[1];
  for (Entry& entry : entries_) {
    if (!entry.error.fatal && room_for_others == 0) {
      CountOmitted(1);
      continue;
    }
    if (!entry.error.fatal) --room_for_others;
    store_.errors.push_back(std::move(entry.error));
  }
}

}  // namespace dotenv::store
