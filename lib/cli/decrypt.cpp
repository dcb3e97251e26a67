#include "cli/cipher_edit.hpp"
#include "cli/verbs.hpp"

namespace dotenv::cli {

int Decrypt(CommandLine& line) {
  std::vector<std::string> keys;
  line.Positionals("KEYS", keys, "Without them, all");
  line.Examples(
      "  dotenvctl decrypt\n"
      "  dotenvctl decrypt -f .env.production PORT\n\n"
      "To read values without changing the file, use print or get.");
  EditFlags flags(line);
  if (const auto stop = ParseKeys(line, flags, keys)) return *stop;
  return Conclude(DecryptValues(flags.File(), keys, flags.OptionsWithKeys()), "Decrypted",
                  !keys.empty(), flags);
}

}  // namespace dotenv::cli
