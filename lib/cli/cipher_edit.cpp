#include "cli/cipher_edit.hpp"

#include "cli/output.hpp"
#include "eval/scope.hpp"
#include "host/path.hpp"
#include "report/diagnostics.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"
#include "text/number.hpp"

namespace dotenv::cli {

KeyFlags::KeyFlags(CommandLine& line, const std::string& without_keys) {
  line.Positionals("KEYS", keys,
                   "Names, or patterns such as 'DB_*'. Without them, " + without_keys);
  line.ListOption(
      "--exclude", "PATTERN",
      [this](const std::string& pattern) {
        excluded.push_back(pattern);
        return pattern.empty() ? "expected a key or a pattern" : "";
      },
      "Leave these keys as they are; repeatable");
}

std::optional<int> KeyFlags::Check(const CommandLine& line) const {
  for (const std::string& key : keys) {
    const std::string hint = text::IsName(key) ? "" : HintForPath(key);
    if (!hint.empty()) return line.Reject("expected keys; " + hint);
  }
  return std::nullopt;
}

void PrintNotices(const CipherEdit& edit) {
  PrintDiagnostics(edit.left_alone);
  if (!edit.key_file.empty()) {
    PrintError(text::Concat(
        {"A new private key is in ",
         report::DisplayLine(edit.key_file, 0, ReportOptionsFor("text", host::Stream::kError)),
         ". Keep a copy, and keep it out of git: add ",
         text::Printable(host::kNativePaths.FileName(edit.key_file)), "* to .gitignore.\n"}));
  }
  PrintDiagnostics(edit.warnings);
}

void PrintUnseenLines(const EditFlags& flags) {
  std::vector<Error> notices = flags.Rehearse().GetErrors();
  std::erase_if(notices, [&](const Error& each) {
    return each.hint != eval::kHintAtUnseenLine ||
           !host::IsSameFile(each.file, host::ToUtf8(flags.File()));
  });
  PrintDiagnostics(notices);
}

int Conclude(const tl::expected<CipherEdit, LoadError>& edit, std::string_view done,
             bool were_named, const EditFlags& flags) {
  if (!edit) return PrintFailure(edit.error());
  PrintNotices(*edit);
  const bool is_strict = were_named || flags.Load().Options().fail_on_warning;
  return PrintResult(text::Concat({done, " ", text::Counted(edit->changed.size(), "value"), "\n"}),
                     is_strict && !edit->left_alone.empty() ? kConfigurationFault : kFine);
}

}  // namespace dotenv::cli
