// One load for each line. A small load onto many keys borrows their tables unless a snapshot holds
// them, and both ways must give the same result.

#include <sstream>

#include "support/shapes.hpp"
#include "target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dotenv;
  const fuzz::Input input(data, size);
  // A NUL may make it UTF-16, which would hide an include.
  if (input.text.find("#include") != std::string_view::npos ||
      input.text.find('\0') != std::string_view::npos) {
    return 0;
  }
  const LoadOptions options{.do_not_override_existing = input.Bit(0),
                            .case_sensitive_keys = !input.Bit(1),
                            .strict_undefined = input.Bit(2),
                            .streaming_evaluation = input.Bit(3),
                            .expand_defaults = input.Bit(4),
                            .environment = fuzz::FixedEnvironment(),
                            .first_definition_wins = input.Bit(5),
                            .environment_wins = input.Bit(6)};
  static const std::string many_keys = test::Numbered("K@=x\n", 100);
  DotEnv lending(fuzz::kSmall);
  fuzz::Require(lending.LoadString(many_keys, options).has_value(), "plain keys load");
  DotEnv copying = lending;
  std::istringstream lines{std::string(input.text)};
  for (std::string line; std::getline(lines, line);) {
    const Snapshot held = copying.GetSnapshot();
    fuzz::Require(lending.LoadString(line, options).has_value() ==
                      copying.LoadString(line, options).has_value(),
                  "both loads end alike");
  }
  const Snapshot lent = lending.GetSnapshot();
  const Snapshot copied = copying.GetSnapshot();
  fuzz::Require(lent.Entries() == copied.Entries(), "both have the same values");
  for (const auto& [key, value] : copied.Entries())
    fuzz::Require(copied.Find(key) == value, "each key is found");
  fuzz::Require(RenderKeyTable(lent) == RenderKeyTable(copied),
                "both have the same origins and masks");
  return 0;
}
