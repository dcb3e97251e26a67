#pragma once

#include <cstddef>
#include <iosfwd>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "dotenv/export.hpp"

namespace dotenv {

struct ByteSize;

enum class ErrorKind { kParse, kStrict, kCycle, kIo, kSecurity, kCommand, kWarning };

/// One problem. No field holds the text of a value, so it is safe to log.
struct Error {
  std::string file{};  ///< absolute; empty when the problem is in no file
  int line = 0;        ///< from 1; 0 for the file as a whole
  int column = 0;      ///< from 1, in characters
  ErrorKind kind = ErrorKind::kParse;
  std::string message{};
  std::string hint{};
  bool fatal = true;
  std::string key{};      ///< the key concerned, or the JSON pointer of a config expression
  std::string excerpt{};  ///< the source line with its value masked
  bool notice = false;    ///< a `kWarning` that may be meant; `fail_on_warning` passes over it
};

/// The fatal errors of an operation that reports them all at once.
struct LoadError {
  std::vector<Error> errors{};
  std::size_t omitted = 0;  ///< problems past `Limits::max_errors`
};

enum class TraceKind {
  kConsidered,
  kLoaded,
  kMissing,
  kIgnored,
  kExec,
  kSkipExisting,
  kSkipFailed,
  kSearchLimited,
};

/// One step of a load. Like an `Error`, it holds no value.
struct TraceEvent {
  TraceKind kind = TraceKind::kConsidered;
  std::string path{};
  std::string text{};  ///< the whole line, such as "loaded: /srv/app/.env"
  std::string key{};
};

/// The lower-case names that JSON output uses.
DOTENV_API std::string_view ToString(ErrorKind kind);
DOTENV_API std::string_view ToString(TraceKind kind);

/// These escape control characters, and write no final newline.
DOTENV_API std::ostream& operator<<(std::ostream& out, ErrorKind kind);
DOTENV_API std::ostream& operator<<(std::ostream& out, TraceKind kind);
DOTENV_API std::ostream& operator<<(std::ostream& out, const Error& error);
DOTENV_API std::ostream& operator<<(std::ostream& out, const LoadError& error);
DOTENV_API std::ostream& operator<<(std::ostream& out, const TraceEvent& event);

namespace detail {

/// Whether fmt prints it as its `format_as` says.
template <typename T>
inline constexpr bool kPrintsAsText = std::is_same_v<T, Error> || std::is_same_v<T, LoadError> ||
                                      std::is_same_v<T, TraceEvent> || std::is_same_v<T, ByteSize>;

DOTENV_API std::string Printed(const Error& error);
DOTENV_API std::string Printed(const LoadError& error);
DOTENV_API std::string Printed(const ByteSize& size);
inline std::string Printed(const TraceEvent& event) { return event.text; }

}  // namespace detail

/// The same text, for fmt and spdlog. Before version 10, fmt needs <dotenv/fmt.hpp> too.
template <typename T, std::enable_if_t<detail::kPrintsAsText<T>, int> = 0>
std::string format_as(const T& printable) {
  return detail::Printed(printable);
}

}  // namespace dotenv

#include "dotenv/standard_library.hpp"

#ifdef FMT_VERSION
#include "dotenv/fmt.hpp"
#endif
