// The dialects that have no includes. Commands are off.

#include "syntax/dialect.hpp"
#include "target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dotenv;
  fuzz::Input input(data, size);
  const Dialect dialect = input.TakeDialect();
  if (syntax::RulesOf(dialect).has_includes) return 0;
  DotEnv env(fuzz::kSmall);
  static_cast<void>(env.LoadString(input.text, {.do_not_override_existing = input.Bit(0),
                                                .strict_undefined = input.Bit(1),
                                                .dialect = dialect,
                                                .environment = fuzz::FixedEnvironment(),
                                                .lenient = input.Bit(2),
                                                .first_definition_wins = input.Bit(3)}));
  fuzz::Exercise(env.GetSnapshot(), dialect);
  return 0;
}
