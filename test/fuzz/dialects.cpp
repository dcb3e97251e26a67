// The fourteen other dialects, which have no includes. Commands are off.

#include "target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dotenv;
  const fuzz::Input input(data, size);
  if (input.ChosenDialect() == Dialect::kNative) return 0;
  DotEnv env(fuzz::kSmall);
  static_cast<void>(env.LoadString(input.text, {.do_not_override_existing = input.Bit(4),
                                                .strict_undefined = input.Bit(5),
                                                .dialect = input.ChosenDialect(),
                                                .environment = fuzz::FixedEnvironment(),
                                                .lenient = input.Bit(6),
                                                .first_definition_wins = input.Bit(7)}));
  fuzz::Exercise(env.GetSnapshot(), input.ChosenDialect());
  return 0;
}
