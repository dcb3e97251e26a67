// The dialects that have no includes. Commands are off.

#include "api/instance.hpp"
#include "store/secrecy_facts.hpp"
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
  const store::Store& loaded = detail::Access::Of(detail::Access::Of(env).snapshot);
  if (const auto keys = loaded.DefinedKeys(); !keys.empty()) {
    const std::string_view key = keys[size % keys.size()];
    fuzz::Require(
        store::SettleSecrecyOf(loaded, {&key, 1}).HidesName(key) == loaded.Secrecy().HidesName(key),
        "a load's own messages hide the same names as all others");
  }
  fuzz::Exercise(env.GetSnapshot(), dialect);
  return 0;
}
