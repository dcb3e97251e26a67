#pragma once

#include <filesystem>
#include <optional>
#include <set>

#include "cli/load_flags.hpp"
#include "dotenv/edit.hpp"
#include "sources/load.hpp"

namespace dotenv::cli {

/// The options of the verbs that edit one file. They accept the other load options where those do
/// no harm, so that a script can give every verb the same ones.
class EditFlags {
 public:
  /// A verb that also loads the whole configuration takes every layer's options.
  enum class Reads { kOneFile, kConfiguration };

  explicit EditFlags(CommandLine& command_line, Reads reads = Reads::kOneFile);

  /// The exit status, if the verb should stop here. The argument may be the target of a flag.
  std::optional<int> Parse(const bool& takes_many_files = false);

  const std::filesystem::path& File() const { return file_; }
  const LoadFlags& Load() const { return load_; }
  EditOptions Options() const;
  /// The same with the private keys that `--set` and the file's neighbours give.
  EditOptions OptionsWithKeys() const;
  /// Which of a file's keys are secret or public, by the options, its own annotations, and the
  /// schema or else the `.env.example` beside it. Only `secret_keys` and `public_keys` count.
  LoadOptions MarksFor(const std::filesystem::path& file) const;

  /// The user's options with those annotations, and without `--schema` the parents' examples too.
  LoadOptions AnnotatedOptions() const;
  /// The load that reads the file, by those options: with every layer if it is one, else alone. It
  /// runs no command, and leaves unknown what it has no key for. `profile` replaces the file's own.
  Snapshot Rehearse(const std::string& profile = "") const;
  /// What that gave when this was first called, which must be before the edit.
  const Snapshot& Before() const;
  /// The same load of the file with nothing above or below it.
  Snapshot RehearseAlone(const sources::Rehearsal& rehearsal = {}) const;
  /// The other profiles whose loads read the file.
  std::set<std::string> OtherProfiles() const;

 private:
  std::string OptionThatPointsElsewhere() const;
  std::vector<Schema> AnnotationsFor(const std::filesystem::path& file, bool warns) const;
  Snapshot RehearseWith(LoadOptions options, bool with_layers,
                        const sources::Rehearsal& rehearsal) const;
  std::string Profile() const;
  bool IsLayer() const;

  CommandLine& line_;
  Reads reads_;
  LoadFlags load_;
  std::filesystem::path file_;
  mutable std::optional<Snapshot> before_;
};

}  // namespace dotenv::cli
