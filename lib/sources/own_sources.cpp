// Reads the layers that a program adds itself, and holds them to the rules of any other.

#include <algorithm>
#include <optional>
#include <utility>

#include "base/limits.hpp"
#include "host/deadline.hpp"
#include "secrecy/names.hpp"
#include "secrecy/shapes.hpp"
#include "sources/providers.hpp"
#include "text/chars.hpp"
#include "text/number.hpp"
#include "text/scan.hpp"
#include "text/utf8.hpp"

namespace dotenv {

detail::Source::~Source() = default;

bool detail::Source::IsCancelled() { return host::IsCancelled(); }

namespace sources {
namespace {

// What an exception says stays out of the error, because it may quote a value.
SourceReading ReadSource(const Source* source) {
  SourceReading reading{.name = "<source>",
                        .values = tl::make_unexpected(Error{.message = "it is a null pointer"})};
  if (source == nullptr) return reading;
  try {
    if (std::string name = source->Name(); !name.empty()) reading.name = std::move(name);
    // A change between these two calls then causes one reload too many, and not one too few.
    if (DependencyScope::IsOpen()) reading.version = VersionOf(*source).value_or("");
    reading.values = source->Read();
  } catch (...) {
    reading.values = tl::make_unexpected(Error{.kind = ErrorKind::kIo,
                                               .message = "it threw an exception",
                                               .hint = "return an error from its Read to say why"});
  }
  return reading;
}

std::optional<Error> WhyUnusable(const SourceReading& reading, const Limits& limits) {
  if (!reading.values) {
    Error error = reading.values.error();
    error.message = text::Concat({"Cannot read the source ", reading.name,
                                  error.message.empty() ? "" : ": ", error.message});
    if (error.kind == ErrorKind::kWarning) error.kind = ErrorKind::kIo;
    if (error.line > 0) error.column = std::max(error.column, 1);
    error.fatal = true;
    error.notice = false;
    return error;
  }
  std::size_t size = 0;
  for (const SourceValue& each : *reading.values) size += each.key.size() + each.value.size();
  if (size <= limits.max_total_size) return std::nullopt;
  return base::LimitError("The source " + reading.name + " gives more than",
                          text::Counted(limits.max_total_size, "byte"), "max_total_size",
                          "let it give only this program's keys");
}

// A slip in writing to a store can put a value into its key.
std::string ShownInvalidKey(const SourceValue& value) {
  const std::string_view key = value.key;
  const std::size_t fault = text::SkipKeyChars(key, 0);
  const std::string_view start = key.substr(0, fault);
  if (secrecy::HasSecretShape(key)) return std::string(kMask);
  const bool may_hold_secret = value.secret || key.find_first_of("=\n") != text::kNpos ||
                               secrecy::NameSaysSecret(start, key.substr(fault));
  if (!may_hold_secret || fault + 1 >= key.size()) return text::Abbreviate(key);
  return text::Concat(
      {text::Abbreviate(key.substr(0, fault + (text::IsAscii(key[fault]) ? 1 : 0))), kMask});
}

// `earlier` is the value that had the same key, or null.
std::optional<Error> CheckKey(const SourceReading& reading, const SourceValue& value,
                              const SourceValue* earlier) {
  const std::string_view key = value.key;
  const bool is_valid =
      text::IsNameStart(text::At(key, 0)) && text::SkipKeyChars(key, 0) == key.size();
  if (is_valid && earlier == nullptr) return std::nullopt;
  const std::string shown = is_valid ? text::Abbreviate(key) : ShownInvalidKey(value);
  Error error{
      .file = value.origin, .line = value.line, .column = value.line > 0 ? 1 : 0, .key = shown};
  if (!is_valid) {
    error.message =
        text::Concat({"The source ", reading.name, " gives the invalid key \"", shown, "\""});
    error.hint = "a key starts with a letter or _, and goes on with letters, digits, _, . or -";
  } else {
    error.message =
        text::Concat({"The source ", reading.name, " gives ", shown, " more than once"});
    error.hint = text::Concat({"remove this one, or ", text::Abbreviate(earlier->key), " at ",
                               earlier->origin,
                               earlier->line > 0 ? ":" + std::to_string(earlier->line) : ""});
  }
  return error;
}

void AddValues(SourceCollector& collector, SourceReading& reading, store::Layer layer,
               std::uint32_t place) {
  Load& load = collector.CurrentLoad();
  std::vector<SourceValue>& values = *reading.values;
  base::KeyIndex seen(load.store.ignore_case);
  std::string_view last_origin;
  bool names_file = false;
  for (std::uint32_t i = 0; i < values.size(); ++i) {
    SourceValue& value = values[i];
    if (value.origin.empty()) value.origin = reading.name;
    const std::uint32_t earlier = seen.Assign(value.key, i);
    if (auto error =
            CheckKey(reading, value, earlier != base::kNoId ? &values[earlier] : nullptr)) {
      load.log.Report(std::move(*error));
      continue;
    }
    if (std::exchange(last_origin, value.origin) != value.origin) {
      const auto info = host::kNativePaths.IsAbsolute(value.origin)
                            ? host::Stat(value.origin)
                            : tl::make_unexpected(host::Failure());
      names_file = info && info->type == host::FileType::kRegular;
    }
    collector.AddValue(layer, value, place);
    load.store.sources.back()->names_file = names_file;
    load.log.TraceLiteral(load.store.definitions.back());
  }
}

}  // namespace

bool ReadOwnSources(Load& load) {
  bool are_usable = true;
  for (const RankedSource& each : load.options.sources) {
    const auto [known, is_new] = load.context.source_readings.try_emplace(each.source.get());
    SourceReading& reading = known->second;
    if (is_new) reading = ReadSource(each.source.get());
    if (each.source != nullptr && DependencyScope::IsOpen()) {
      Dependency& dependency = load.context.DependOn(reading.name);
      dependency.listing = reading.version;
      dependency.own_source = each.source;
      dependency.has_failed = !reading.values;
    }
    std::optional<Error> error = WhyUnusable(reading, load.limits);
    if (!error) continue;
    are_usable = false;
    load.log.Trace(TraceKind::kConsidered, reading.name);
    load.log.Trace(TraceKind::kIgnored, reading.name);
    if (error->file.empty()) error->file = reading.name;
    load.log.Report(std::move(*error));
  }
  return are_usable;
}

void AddOwnSources(SourceCollector& collector, Rank rank) {
  constexpr store::Layer kLayers[] = {store::Layer::kBelowFiles, store::Layer::kAboveFiles,
                                      store::Layer::kAboveEnvironment};
  Load& load = collector.CurrentLoad();
  for (std::uint32_t place = 0; place < load.options.sources.size(); ++place) {
    const RankedSource& each = load.options.sources[place];
    if (each.rank != rank) continue;
    SourceReading& reading = load.context.source_readings.at(each.source.get());
    load.log.Trace(TraceKind::kConsidered, reading.name);
    load.log.Trace(TraceKind::kLoaded, reading.name);
    AddValues(collector, reading, kLayers[static_cast<std::size_t>(rank)], place);
  }
}

}  // namespace sources
}  // namespace dotenv
