// The native format with evaluation. Commands are off, and includes stay in a scratch directory.

#include <fstream>
#include <random>

#include "sources/standalone_file.hpp"
#include "target.hpp"

namespace {

using namespace dotenv;
namespace fs = std::filesystem;

struct Scratch {
  Scratch() {
    fs::create_directory(path);
    std::ofstream(path / "a") << "A=${B}x\nINCLUDED=$A\n";
    std::ofstream(path / "b") << "#include \"a\"\n#include \"b\"\n";
  }
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }

  fs::path path =
      fs::temp_directory_path() / ("dotenv-fuzz-" + std::to_string(std::random_device()()));
};

bool LeavesScratch(std::string_view text) {
  const auto source =
      sources::ParseAlone("", std::string(text), Dialect::kNative, Encoding::kAuto, {});
  const auto& statements = source->document.statements;
  return std::any_of(statements.begin(), statements.end(), [](const syntax::Statement& each) {
    return each.key.empty() && each.literal.find_first_of("/.") != std::string_view::npos;
  });
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const Scratch scratch;
  const fuzz::Input input(data, size);
  // Expanding fallbacks changes where a value ends, and so what is a directive.
  const bool may_include = input.text.find("#include") != std::string_view::npos ||
                           input.text.find('\0') != std::string_view::npos;
  if (LeavesScratch(input.text)) return 0;
  const LoadOptions options{.do_not_override_existing = input.Bit(0),
                            .case_sensitive_keys = !input.Bit(1),
                            .strict_undefined = input.Bit(2),
                            .streaming_evaluation = input.Bit(3),
                            .expand_defaults = input.Bit(4) && !may_include,
                            .environment = fuzz::FixedEnvironment()};
  DotEnv env(fuzz::kSmall);
  for (int load = input.Bit(5) ? 0 : 1; load < 2; ++load) {
    static_cast<void>(env.LoadString(input.text, options, scratch.path / "input"));
  }
  fuzz::Exercise(env.GetSnapshot(), Dialect::kNative);
  static_cast<void>(env.Expand(input.text));
  return 0;
}
