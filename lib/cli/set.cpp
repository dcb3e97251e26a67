#include <algorithm>
#include <functional>

#include "api/instance.hpp"
#include "base/failure.hpp"
#include "cli/cipher_edit.hpp"
#include "cli/edit_effects.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"
#include "edit/selection.hpp"
#include "host/file.hpp"
#include "host/path.hpp"
#include "secrecy/names.hpp"
#include "sources/standalone_file.hpp"
#include "store/log.hpp"
#include "syntax/ciphertext.hpp"
#include "text/chars.hpp"
#include "text/escape.hpp"
#include "text/utf8.hpp"

namespace dotenv::cli {
namespace {

using host::IsSameFile;

// What follows the = is not shown, and neither is what may be a secret in base64.
std::string DescribeAssignment(std::string_view word) {
  const std::string_view name = word.substr(0, word.find('='));
  const bool is_key = text::IsName(name) && !word.ends_with('=');
  return text::Concat({"expected KEY VALUE with no = between them, as in: dotenvctl set ",
                       is_key ? name : "KEY", " VALUE"});
}

// In `API_TOKEN: abc`, the value has run into the key.
LoadError WithoutKeyTail(LoadError failure, std::string_view key) {
  const std::size_t end = key.find_first_of(": \t\n");
  if (end == text::kNpos) return failure;
  for (Error& each : failure.errors) {
    each.message = text::ReplaceAll(each.message, text::Abbreviate(key),
                                    text::Concat({key.substr(0, end + 1), kMask}));
  }
  return failure;
}

// A command that failed gives no input, and that must not erase a secret.
tl::expected<std::string, LoadError> ReadValue(std::string_view key, bool keeps_newline,
                                               const Limits& limits) {
  const auto refuse = [&](std::string_view reason, std::string_view hint) {
    Error error = KeyProblem(key, text::Concat({"was not set: ", reason}), hint, true);
    error.kind = ErrorKind::kIo;
    return base::FailWith(std::move(error));
  };
  std::string input;
  if (host::IsInputTerminal()) {
    auto typed = host::ReadHiddenLine("Value of " + text::Printable(key) + " (not shown): ");
    if (!typed) {
      return refuse("the prompt could not read it, since " + typed.error().reason,
                    "give the value through a pipe or with < FILE");
    }
    if (!typed->empty()) input = *typed + "\n";
  } else {
    auto piped = sources::ReadWholeFile("-", limits);
    if (!piped) return tl::make_unexpected(std::move(piped.error()));
    input = std::move(piped->bytes);
  }
  if (input.empty()) return refuse("there was no input", "to make it empty, give '' as VALUE");
  return keeps_newline ? input : std::string(text::WithoutFinalNewline(input));
}

// The file as it is now, or null.
std::shared_ptr<store::Source> ParseFile(const EditFlags& flags, const EditOptions& options) {
  if (sources::IsReadOnce(flags.File())) return nullptr;
  auto file = sources::ReadWholeFile(flags.File(), options.limits);
  return file ? sources::ParseAlone(file->path, std::move(file->bytes), options.dialect,
                                    options.encoding, options.limits)
              : nullptr;
}

// To override ciphertext with a plain value is what the files that are not committed are for.
bool HidesCiphertext(const Snapshot& loaded, std::string_view key, const store::Source& file) {
  const store::Store& store = detail::Access::Of(loaded);
  const store::Definition* winner = store.Winner(key);
  return !file.path.ends_with(".local") &&
         !secrecy::IsSecretFileName(host::kNativePaths.FileName(file.path)) && winner != nullptr &&
         winner->previous != store::kNoId &&
         store.definitions[winner->previous].statement->IsEncrypted();
}

void WarnIfExposed(const Explanation& now, bool hides_ciphertext, bool is_new,
                   const store::Source& file, const EditFlags& flags) {
  if (now.encrypted || !now.origin || !IsSameFile(now.origin->file, file.path)) return;
  constexpr std::string_view kHint = "run dotenvctl encrypt on it, and next time pass --encrypt";
  if (now.secret && now.value != "" && (hides_ciphertext || syntax::HasPublicKey(file.document)))
    return PrintDiagnostics(
        {KeyProblem(now.key, "is secret, but was written as plain text", kHint, false)});

  const auto& statements = file.document.statements;
  if (!is_new || std::none_of(statements.begin(), statements.end(),
                              std::mem_fn(&syntax::Statement::IsEncrypted)))
    return;
  EditOptions options = flags.Options();
  options.public_keys = flags.MarksFor(flags.File()).public_keys;
  const std::vector<std::string> all;
  const edit::Selection selection(all, options);
  std::vector<std::string_view> plain;
  for (const syntax::Statement& each : statements) {
    if (!each.IsEncrypted() && selection.HasToEncrypt(each)) plain.push_back(each.key);
  }
  if (plain.size() != 1 || plain.front() != now.key) return;
  PrintDiagnostics({store::AsNotice(KeyProblem(
      now.key, "was added as plain text to a file that is otherwise encrypted", kHint, false))});
}

// Whether a line above the key's is ciphertext that may refer to it.
bool FollowsTemplate(std::string_view key, const store::Source& file) {
  bool has_template = false;
  for (const syntax::Statement& each : file.document.statements) {
    if (has_template && each.key == key) return true;
    has_template = has_template || each.seal == syntax::Seal::kDotenvxTemplate;
  }
  return false;
}

}  // namespace

int Set(CommandLine& line) {
  std::optional<std::string> key;
  std::optional<std::string> value;
  bool from_input = false;
  bool keep_newline = false;
  bool encrypt = false;
  line.Positional("KEY", key, true, "Its last definition is changed, or one is added");
  line.Positional("VALUE", value, false, "Literal text; it is quoted as the dialect needs");
  line.Flag("--stdin", from_input,
            "Read the value from standard input, less one final newline, or ask for it");
  line.Flag("--keep-newline", keep_newline, "With --stdin, keep that newline");
  line.Flag("--encrypt", encrypt, "Encrypt it; a key that is encrypted stays so anyway");
  line.Examples(
      "  dotenvctl set PORT 8080\n"
      "  dotenvctl set --profile production DB_HOST db.internal\n"
      "  dotenvctl set -f compose.env --dialect compose -- FLAGS '-v -x'\n"
      "  openssl rand -hex 16 | dotenvctl set -f .env.secret API_TOKEN --stdin");
  EditFlags flags(line);
  if (const auto stop = flags.Parse()) return *stop;
  if (from_input && flags.Load().schema.file == "-")
    return line.Reject("standard input can be either the schema or the value");
  if (key->find('=') != text::kNpos) return line.Reject(DescribeAssignment(*key));
  if (from_input == value.has_value()) {
    return line.Reject(text::Concat({"expected either VALUE or --stdin",
                                     value ? "" : "; put -- before a value that starts with -"}));
  }

  if (from_input) {
    auto input = ReadValue(*key, keep_newline, flags.Load().limits);
    if (!input) return PrintFailure(input.error());
    value = std::move(*input);
  }
  EditOptions options = flags.OptionsWithKeys();
  const bool exists = host::Stat(host::ToUtf8(flags.File())).has_value();
  options.secret = !exists && flags.Before().Explain(*key).secret;
  if (auto rivals = RivalsOfNewValue(flags, *key, *value); !rivals.empty())
    return PrintFailure({std::move(rivals)});
  const auto before = ParseFile(flags, options);
  const auto done =
      encrypt ? SetEncryptedValue(flags.File(), *key, *value, options)
              : SetValue(flags.File(), *key, *value, options).map([] { return CipherEdit(); });
  if (!done) return PrintFailure(WithoutKeyTail(done.error(), *key));
  PrintNotices(*done);
  const Snapshot loaded = flags.Rehearse();
  PrintDiagnostics(EffectsOfSet(flags, loaded, *key));
  const Explanation now = loaded.Explain(*key, {.reveal = true});
  if (const auto after = ParseFile(flags, options)) {
    const bool is_new =
        !before || after->document.statements.size() > before->document.statements.size();
    WarnIfExposed(now, is_new && HidesCiphertext(loaded, *key, *after), is_new, *after, flags);
    if (FollowsTemplate(*key, *after)) PrintUnseenLines(flags);
  }
  return kFine;
}

}  // namespace dotenv::cli
