#include "cli/cipher_edit.hpp"

#include "cli/output.hpp"
#include "host/path.hpp"
#include "report/diagnostics.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"
#include "text/number.hpp"

namespace dotenv::cli {

std::optional<int> ParseKeys(CommandLine& line, EditFlags& flags,
                             const std::vector<std::string>& keys) {
  if (const auto stop = flags.Parse()) return stop;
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

int Conclude(const tl::expected<CipherEdit, LoadError>& edit, std::string_view done,
             bool were_named, const EditFlags& flags) {
  if (!edit) return PrintFailure(edit.error());
  PrintNotices(*edit);
  const bool is_strict = were_named || flags.Load().Options().fail_on_warning;
  return PrintResult(text::Concat({done, " ", text::Counted(edit->changed.size(), "value"), "\n"}),
                     is_strict && !edit->left_alone.empty() ? kConfigurationFault : kFine);
}

}  // namespace dotenv::cli
