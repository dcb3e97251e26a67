#include "cli/cipher_edit.hpp"
#include "cli/verbs.hpp"

namespace dotenv::cli {

int Rotate(CommandLine& line) {
  line.Examples(
      "  dotenvctl rotate --profile production\n\n"
      "Give production the new private key before the file. The old key stays in the key file\n"
      "until you delete it, and still opens what is in the history.");
  EditFlags flags(line);
  if (const auto stop = flags.Parse()) return *stop;
  return Conclude(RotateKeys(flags.File(), flags.OptionsWithKeys()), "Rotated", false, flags);
}

}  // namespace dotenv::cli
