// A SOPS file whose key is at hand. The first bit chooses whether the text is the whole file, or
// lines to write: `KEY=value` is plain, `KEY:type:value` is encrypted, and `#` or `sops_` stays.
// The third bit takes the key away.

#include "syntax/sops.hpp"

#include <dotenv/encryption.hpp>

#include "support/sops_writer.hpp"
#include "target.hpp"

namespace {

using namespace dotenv;

std::string Written(std::string_view lines, bool mac_only_encrypted) {
  test::SopsWriter writer(mac_only_encrypted);
  text::ForEachPiece(lines, '\n', [&](std::string_view line) {
    const std::size_t sign = line.find_first_of("=:");
    const std::size_t type_end = line.find(':', sign + 1);
    if (sign == text::kNpos || line.starts_with('#') || line.starts_with("sops_")) {
      writer.Line(line);
    } else if (line[sign] == '=' || type_end == text::kNpos) {
      writer.Plain(line.substr(0, sign), line.substr(sign + 1));
    } else {
      writer.Encrypted(line.substr(0, sign), line.substr(type_end + 1),
                       text::Slice(line, sign + 1, type_end));
    }
  });
  return writer.Finish();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const fuzz::Input input(data, size);
  const std::string file =
      input.Bit(0) ? Written(input.text, input.Bit(1)) : std::string(input.text);
  if (!syntax::IsSopsFile(file) && !syntax::IsSopsJson(file)) return 0;
  DotEnv env(fuzz::kSmall);
  const std::map<std::string, std::string> variables{
      {"SOPS_AGE_KEY", std::string(test::kAgeIdentity)}};
  const LoadOptions options{.environment = variables,
                            .decryptor = input.Bit(2) ? nullptr : StandardDecryptor(),
                            .without_keys = input.Bit(2)};
  static_cast<void>(env.LoadString(file, options));
  fuzz::Exercise(env.GetSnapshot(), Dialect::kNative);
  return 0;
}
