#include "cli/cipher_edit.hpp"
#include "cli/verbs.hpp"

namespace dotenv::cli {

int Decrypt(CommandLine& line) {
  KeyFlags which(line, "all");
  line.Examples(
      "  dotenvctl decrypt\n"
      "  dotenvctl decrypt -f .env.production PORT\n\n"
      "To read values without changing the file, use print or get.");
  EditFlags flags(line);
  if (const auto stop = flags.Parse()) return *stop;
  if (const auto stop = which.Check(line)) return *stop;
  EditOptions options = flags.OptionsWithKeys();
  options.excluded_keys = which.excluded;
  return Conclude(DecryptValues(flags.File(), which.keys, options), "Decrypted",
                  !which.keys.empty(), flags);
}

}  // namespace dotenv::cli
