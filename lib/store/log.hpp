#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include "store/store.hpp"

namespace dotenv::store {

/// An offset in one of the store's sources.
struct Site {
  std::uint32_t source = kNoId;
  std::uint32_t offset = 0;
};

/// What an error says instead, if the key at its site turns out to be at least this secret.
struct Rewording {
  secrecy::Level level = secrecy::Level::kText;
  std::string message{};
  std::string hint{};  ///< empty to keep the error's own
};

/// What becomes of an excusable finding.
enum class Verdict : std::uint8_t { kKeep, kNotice, kDrop };

/// Writes one load's trace and errors into its store. What is secret is known only when the load is
/// complete, so it chooses their words then.
class Log {
 public:
  Log(Store& store, std::size_t max_errors) : store_(store), max_errors_(max_errors) {}

  /// The event's line is "KIND: " and then `detail`, or `path` if there is no detail.
  void Trace(TraceKind kind, std::string_view path, std::string_view detail = {},
             std::string_view key = {});
  /// For a definition that failed, or is unknown.
  void TraceFailed(const Definition& definition);
  /// The event is `kIgnored` with a key: a new kind would break a released program's `switch`.
  void TraceIgnoredVariable(std::string_view name, const Definition& winner);
  /// For an override, or a value from a program's own source.
  void TraceLiteral(const Definition& definition);
  /// If the key turns out to be secret, the event shows only `first_word`.
  void TraceCommand(Site site, std::string_view line, std::string_view first_word);

  /// Without a source, the error keeps the file that it names. The last rewording that fits is
  /// used.
  void Report(Error error, Site site = {}, std::vector<Rewording> rewordings = {});
  /// The same for a finding that need not stop a typed load: one that concerns only the value at
  /// its site, or, with no site, a working directory that cannot be searched.
  void ReportExcusable(Error error, Site site, std::vector<Rewording> rewordings = {});
  /// Reports it without `fail_on_warning`. That is for a file that is passed over in a directory
  /// which others control, and for findings to which that option has been applied already.
  void ReportAsItIs(Error error) { Keep({std::move(error), {}}); }
  /// Reports it only if the key at the site turns out to be secret.
  void ReportIfSecret(Error error, Site site) {
    only_in_secret_.push_back({std::move(error), site});
  }
  /// Reports the diagnostics of the store's source `id`.
  void ReportSyntax(std::uint32_t id);
  void CountOmitted(std::size_t count) { store_.diagnostics.omitted_errors += count; }
  /// Whether `Report` would keep such an error or warning, and not only count it.
  bool HasRoom(bool fatal) const { return kept_[fatal ? 0 : 1] < max_errors_; }

  /// Whether the load fails even if all that is excusable is excused.
  bool IsLost() const { return is_lost_; }
  /// Asks `judge` about each excusable finding. It excuses none if some were only counted, because
  /// those may be the ones that matter.
  void Excuse(const std::function<Verdict(Site site)>& judge);

  /// Puts the errors in file order. Past the limit, the more severe ones are kept first.
  void Finish();

 private:
  struct Entry {
    Error error;
    Site site;
    std::vector<Rewording> rewordings{};
    bool is_excusable = false;
    bool was_warning = false;
  };

  struct CommandEvent {
    std::size_t index;
    Site site;
    std::string first_word;
  };

  void ApplyPolicyAndKeep(Entry entry);
  void Keep(Entry entry);
  void SettleSecrecy();
  secrecy::Level LevelAt(Site site) const;
  Error ChooseWording(Entry entry) const;
  void FinishTrace();

  Store& store_;
  std::size_t max_errors_;
  bool is_lost_ = false;
  std::size_t kept_[3] = {};  // errors, warnings and notices
  std::multimap<std::pair<std::uint32_t, std::uint32_t>, Entry> entries_;  // in file order
  std::vector<Entry> only_in_secret_;
  std::vector<CommandEvent> commands_;
  std::vector<std::pair<std::size_t, Definition>> failures_;  // with their events' indexes
  secrecy::Ledger secrecy_;  // of the keys that these entries and events are about
};

/// What `fail_on_warning` makes of a warning. A notice stays as it is.
Error AsFailure(Error warning);
/// The same finding as a notice.
Error AsNotice(Error finding);

/// For a statement whose key is really a piece of a secret. It shows nothing of the line.
Error SecretPieceWarning(const Source& source, std::size_t offset);

}  // namespace dotenv::store
