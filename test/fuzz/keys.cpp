// The small parsers of the encryption library. The first byte chooses one.

#include "encryption/age.hpp"
#include "encryption/dotenvx.hpp"
#include "encryption/go_pattern.hpp"
#include "secrecy/key_pairs.hpp"
#include "support/sops_writer.hpp"
#include "target.hpp"

namespace {

using namespace dotenv;
using namespace dotenv::encryption;

void ReadAgeFile(std::string_view bytes) {
  static_cast<void>(AgeFile::Parse(bytes));
  const auto file = AgeFile::Parse(test::Armored(bytes));
  const auto identity = FromBech32("age-secret-key-", test::kAgeIdentity);
  const auto file_key = file && identity ? file->UnwrapFileKey(identity->View()) : std::nullopt;
  const auto payload = file_key ? file->OpenPayload(file_key->View()) : std::nullopt;
  fuzz::Require(!payload || payload->View() == test::kSopsDataKey, "no other payload opens");
}

// The first line is the ciphertext, and the rest the key file.
void ReadDotenvx(std::string_view value, std::string_view key_file) {
  const EncryptedFile file{.path = "/.env",
                           .read_key_file = [key_file](const std::string&) { return key_file; }};
  const auto text = WithOpenSsl([&] { return DotenvxFile(file).Decrypt(value); });
  fuzz::Require(text ? *text == "db" : !text.error().hint.empty(), "no other value opens");
}

void ReadCodes(std::string_view text) {
  fuzz::Require(FromBase64(ToBase64(text)) == text, "base64 reads back");
  if (const auto bytes = FromHex(text))
    fuzz::Require(text::EqualsIgnoringCase(ToHex(bytes->View()), text), "hex reads back");
  static_cast<void>(FromBase64(text));
  secrecy::ForEachDecryptionKey(text, [text](std::string_view key) {
    fuzz::Require(text::IsViewOf(text, key), "no key is copied");
  });
  static_cast<void>(FromBech32("age-secret-key-", text));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const fuzz::Input input(data, size);
  const std::string_view first = input.text.substr(0, text::LineEnd(input.text, 0));
  const std::string_view rest = input.text.substr(first.size());
  if (input.choice % 4 == 0) ReadAgeFile(input.text);
  if (input.choice % 4 == 1) ReadDotenvx(first, rest);
  if (input.choice % 4 == 2) ReadCodes(input.text);
  if (input.choice % 4 == 3) {
    if (const Matcher matches = CompileGoPattern(first)) matches(rest);
  }
  return 0;
}
