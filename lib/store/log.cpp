#include "store/log.hpp"

#include <algorithm>
#include <utility>

#include "store/secrecy_facts.hpp"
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

std::string TraceLine(TraceKind kind, std::string_view detail) {
  return text::Concat({kTracePrefixes[static_cast<std::size_t>(kind)], text::Printable(detail)});
}

std::string PlaceOf(const Store& store, const Definition& definition) {
  const Source& source = store.SourceOf(definition);
  const int line = source.PositionAt(definition.statement->begin).line;
  return line > 0 ? source.path + ":" + std::to_string(line) : source.path;
}

std::size_t SeverityIndex(const Error& error) { return error.fatal ? 0 : error.notice ? 2 : 1; }

}  // namespace

void Log::Trace(TraceKind kind, std::string_view path, std::string_view detail,
                std::string_view key) {
  if (store_.diagnostics.trace.empty()) store_.diagnostics.trace.reserve(4);
  const bool about_path = detail.empty() && kind != TraceKind::kExec;
  store_.diagnostics.trace.push_back({.kind = kind,
                                      .path = std::string(path),
                                      .text = TraceLine(kind, about_path ? path : detail),
                                      .key = text::Abbreviate(key)});
}

void Log::TraceFailed(const Definition& definition) {
  failures_.emplace_back(store_.diagnostics.trace.size(), definition);
  store_.diagnostics.trace.push_back(
      {definition.state == State::kUnknown ? TraceKind::kIgnored : TraceKind::kSkipFailed,
       store_.SourceOf(definition).path});
}

void Log::TraceIgnoredVariable(std::string_view name, const Definition& winner) {
  const std::string key = text::Abbreviate(name);
  const std::string place = PlaceOf(store_, winner);
  store_.diagnostics.trace.push_back({.kind = TraceKind::kIgnored,
                                      .path = std::string(kEnvironmentPath),
                                      .text = text::Printable(text::Concat(
                                          {"ignored env: ", key, " (overridden by ", place, ")"})),
                                      .key = key});
}

void Log::TraceLiteral(const Definition& definition) {
  const std::string key = text::Abbreviate(definition.Key());
  const std::string line =
      store_.LayerOf(definition) == Layer::kOverrides
          ? "override: " + key
          : text::Concat({"source: ", key, " (", PlaceOf(store_, definition), ")"});
  store_.diagnostics.trace.push_back({.kind = TraceKind::kLoaded,
                                      .path = store_.SourceOf(definition).path,
                                      .text = text::Printable(line),
                                      .key = key});
}

void Log::TraceCommand(Site site, std::string_view line, std::string_view first_word) {
  commands_.push_back({store_.diagnostics.trace.size(), site, std::string(first_word)});
  Trace(TraceKind::kExec, store_.sources[site.source]->path, line);
}

void Log::Report(Error error, Site site, std::vector<Rewording> rewordings) {
  ApplyPolicyAndKeep({std::move(error), site, std::move(rewordings)});
}

void Log::ReportExcusable(Error error, Site site, std::vector<Rewording> rewordings) {
  ApplyPolicyAndKeep({std::move(error), site, std::move(rewordings), true});
}

void Log::ApplyPolicyAndKeep(Entry entry) {
  Error& error = entry.error;
  entry.was_warning = !error.fatal && !error.notice && store_.policy.fails_on_warning;
  error.fatal = error.fatal || entry.was_warning;
  Keep(std::move(entry));
}

void Log::Keep(Entry entry) {
  const Site site = entry.site;
  store_.diagnostics.ok = store_.diagnostics.ok && !entry.error.fatal;
  is_lost_ = is_lost_ || (entry.error.fatal && !entry.is_excusable);
  std::size_t& kept = kept_[SeverityIndex(entry.error)];
  if (kept >= max_errors_) return CountOmitted(1);
  ++kept;
  const auto next_source = static_cast<std::uint32_t>(store_.sources.size());
  entries_.emplace(std::pair(site.source == kNoId ? next_source : site.source, site.offset),
                   std::move(entry));
}

void Log::ReportSyntax(std::uint32_t id) {
  syntax::Document& document = store_.sources[id]->document;
  for (syntax::Diagnostic& each : std::exchange(document.diagnostics, {})) {
    Entry entry{.error = {.kind = each.kind,
                          .message = std::move(each.message),
                          .hint = std::move(each.hint),
                          .fatal = each.fatal},
                .site = {id, each.offset},
                .is_excusable = each.kind == ErrorKind::kWarning};
    if (!each.message_in_secret.empty())
      entry.rewordings.push_back({.message = std::move(each.message_in_secret)});
    each.only_in_secret ? only_in_secret_.push_back(std::move(entry))
                        : ApplyPolicyAndKeep(std::move(entry));
  }
  CountOmitted(document.omitted_diagnostics);
}

void Log::Excuse(const std::function<Verdict(Site site)>& judge) {
  if (store_.diagnostics.omitted_errors > 0) return;
  const auto stays = [&](Entry& entry) {
    const Verdict verdict = entry.is_excusable ? judge(entry.site) : Verdict::kKeep;
    if (verdict == Verdict::kNotice) {
      entry.error = AsNotice(std::move(entry.error));
      entry.was_warning = false;
      // No field says whether the line is a secret, and a service that starts will log this.
      for (Rewording& rewording : entry.rewordings) rewording.level = secrecy::Level::kPublic;
    }
    return verdict != Verdict::kDrop;
  };
  for (Entry& entry : std::exchange(only_in_secret_, {})) {
    if (stays(entry)) only_in_secret_.push_back(std::move(entry));
  }
  std::fill(std::begin(kept_), std::end(kept_), 0);
  store_.diagnostics.ok = true;
  for (auto& [order, entry] : std::exchange(entries_, {})) {
    if (stays(entry)) Keep(std::move(entry));
  }
}

void Log::Finish() {
  SettleSecrecy();
  for (Entry& entry : only_in_secret_) {
    if (LevelAt(entry.site) >= secrecy::Level::kText) ApplyPolicyAndKeep(std::move(entry));
  }
  std::size_t room = max_errors_;
  for (std::size_t& kept : kept_) {
    kept = std::min(kept, room);
    room -= kept;
  }
  for (auto& [order, entry] : entries_) {
    std::size_t& left = kept_[SeverityIndex(entry.error)];
    if (left == 0) {
      CountOmitted(1);
      continue;
    }
    --left;
    const bool was_warning = entry.was_warning;
    Error error = ChooseWording(std::move(entry));
    store_.diagnostics.errors.push_back(was_warning ? AsFailure(std::move(error))
                                                    : std::move(error));
  }
  FinishTrace();
}

void Log::SettleSecrecy() {
  std::vector<std::string_view> keys;
  const auto add = [&](Site site) {
    if (site.source == kNoId) return;
    const syntax::Statement* statement = store_.sources[site.source]->StatementAt(site.offset);
    if (statement != nullptr) keys.push_back(statement->key);
  };
  for (const auto& [order, entry] : entries_) add(entry.site);
  for (const Entry& entry : only_in_secret_) add(entry.site);
  for (const CommandEvent& command : commands_) add(command.site);
  for (const auto& failure : failures_) keys.push_back(failure.second.Key());
  if (!keys.empty()) secrecy_ = SettleSecrecyOf(store_, keys);
}

// Text that belongs to no key may be anything, so it counts as secret.
secrecy::Level Log::LevelAt(Site site) const {
  const syntax::Statement* statement = store_.sources[site.source]->StatementAt(site.offset);
  return statement != nullptr ? secrecy_.LevelOf(statement->key) : secrecy::Level::kText;
}

Error Log::ChooseWording(Entry entry) const {
  Error& error = entry.error;
  if (entry.site.source == kNoId) return std::move(error);
  const secrecy::Level level = LevelAt(entry.site);
  for (Rewording& rewording : entry.rewordings) {
    if (level < rewording.level) continue;
    error.message = std::move(rewording.message);
    if (!rewording.hint.empty()) error.hint = std::move(rewording.hint);
  }
  const Source& source = *store_.sources[entry.site.source];
  if (level < secrecy::Level::kName) return source.Locate(std::move(error), entry.site.offset);
  Error hidden = SecretPieceWarning(source, entry.site.offset);
  hidden.kind = error.kind;
  hidden.fatal = error.fatal;
  hidden.notice = error.notice;
  // A message may name the key, and a short key cannot be told from its other words.
  const std::string_view key = source.StatementAt(entry.site.offset)->key.substr(0, 8);
  if ((error.message + error.hint).find(key) == text::kNpos) hidden.message = error.message;
  return hidden;
}

void Log::FinishTrace() {
  for (const CommandEvent& command : commands_) {
    const secrecy::Level level = LevelAt(command.site);
    if (level < secrecy::Level::kText) continue;
    store_.diagnostics.trace[command.index].text =
        TraceLine(TraceKind::kExec, level == secrecy::Level::kName ? kMask : command.first_word);
  }
  for (const auto& [index, definition] : failures_) {
    TraceEvent& event = store_.diagnostics.trace[index];
    event.key = text::Abbreviate(secrecy_.ShownName(definition.Key()));
    const std::string detail = text::Concat({event.key, " (", PlaceOf(store_, definition), ")"});
    event.text = definition.state == State::kUnknown
                     ? "unknown without a key: " + text::Printable(detail)
                     : TraceLine(event.kind, detail);
  }
}

Error AsFailure(Error warning) {
  if (warning.notice) return warning;
  warning.fatal = true;
  warning.hint += " (fail_on_warning makes this an error)";
  return warning;
}

Error AsNotice(Error finding) {
  finding.kind = ErrorKind::kWarning;
  finding.fatal = false;
  finding.notice = true;
  return finding;
}

Error SecretPieceWarning(const Source& source, std::size_t offset) {
  Error warning =
      source.Locate({.kind = ErrorKind::kWarning,
                     .message = "This reads as a key, but looks like part of a secret value",
                     .hint = "put the whole value in quotes that this dialect has, or on one line",
                     .fatal = false,
                     .key = std::string(kMask)},
                    offset);
  warning.excerpt = kMask;
  return warning;
}

}  // namespace dotenv::store
