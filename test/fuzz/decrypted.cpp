// Recognising ciphertext, and expanding and respelling decrypted text. The text's first line is
// encrypted as the key K, and the rest is the file around it, split at its first `~`.

#include "edit/value_parts.hpp"
#include "support/toy_cipher.hpp"
#include "syntax/decrypted_text.hpp"
#include "target.hpp"

namespace {

using namespace dotenv;

std::optional<std::string> ValueIn(const std::string& file) {
  DotEnv env(fuzz::kSmall);
  static_cast<void>(env.LoadString(file, {.environment = fuzz::FixedEnvironment(),
                                          .decryptor = std::make_shared<test::ToyCipher>()}));
  return env.TryGetValue("K");
}

void CheckSpellings(std::string_view text) {
  base::Arena arena;
  const syntax::Document document = syntax::ParseDecrypted("K", text, {}, arena);
  if (document.statements.front().kind == syntax::StatementKind::kBroken) return;
  const edit::Parts parts = edit::PartsOf(document, document.statements.front());
  const auto value = ValueIn("K=" + test::ToyCipher::Seal(text));
  if (const auto again = edit::TextToEncrypt(parts, text))
    fuzz::Require(ValueIn("K=" + test::ToyCipher::Seal(*again)) == value, "it encrypts the same");
  if (const auto plain = edit::NativeSpelling("K", edit::UnlikeCiphertext(parts)))
    fuzz::Require(ValueIn("K=" + *plain) == value, "it decrypts to the same");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const fuzz::Input input(data, size);
  const std::string_view secret = input.text.substr(0, text::LineEnd(input.text, 0));
  const std::string_view rest = input.text.substr(secret.size());
  // No input may name a file.
  if (rest.find("#include") != text::kNpos || rest.find('\0') != text::kNpos) return 0;
  CheckSpellings(secret);

  const std::size_t split = text::FindOrEnd(rest, '~', 0);
  const std::string file = text::Concat(
      {rest.substr(0, split), "\nK=", test::ToyCipher::Seal(secret), "\n#", rest.substr(split)});
  DotEnv env(fuzz::kSmall);
  static_cast<void>(env.LoadString(file, {.do_not_override_existing = input.Bit(0),
                                          .case_sensitive_keys = !input.Bit(1),
                                          .streaming_evaluation = input.Bit(2),
                                          .environment = fuzz::FixedEnvironment(),
                                          .first_definition_wins = input.Bit(3),
                                          .decryptor = std::make_shared<test::ToyCipher>()}));
  fuzz::Exercise(env.GetSnapshot(), Dialect::kNative);
  return 0;
}
