// Config expressions, alone and in JSON documents.

#include <dotenv/config_expression.hpp>

#include "target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dotenv;
  using config::Config;
  const fuzz::Input input(data, size);
  const auto compiled =
      input.Bit(2)
          ? Config::CompileExpression(input.text, static_cast<config::FieldType>(input.choice & 3))
          : Config::CompileJson(input.text);
  if (!compiled) {
    fuzz::RequireInert(RenderDiagnostics(compiled.error().errors));
    return 0;
  }
  fuzz::RequireInert(compiled->EmitJavaScript());
  fuzz::RequireInert(compiled->EmitStandaloneJavaScript());

  DotEnv env;
  static_cast<void>(env.LoadString("A=/a/\nON=true", {.environment = fuzz::FixedEnvironment()}));
  const auto resolved = compiled->Evaluate(config::HostPlatform(env));
  if (!resolved) return 0;
  for (const std::string& name : compiled->RequiredVariables())
    fuzz::Require(!name.empty(), "a variable has a name");
  // Its strings may look like expressions, so only the JSON itself must be right.
  const auto again = Config::CompileJson(resolved->json);
  fuzz::Require(again || !again.error().errors.front().message.starts_with("Malformed JSON"),
                "the result is JSON");
  return 0;
}
