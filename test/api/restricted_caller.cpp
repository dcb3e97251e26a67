// A caller that is compiled as C++23, with -fno-exceptions and -fno-rtti. It prints each line that
// does not hold.

#include <cstdio>
#include <dotenv/source.hpp>
#include <dotenv/typed.hpp>

#if defined(__cpp_exceptions) || defined(__cpp_rtti)
#error "This program must be compiled without exceptions and RTTI"
#endif

namespace {

int failures = 0;

void Expect(bool holds, int line = __builtin_LINE()) {
  if (holds) return;
  std::printf("line %d does not hold\n", line);
  ++failures;
}

struct Node {
  int port = 1;
  dotenv::Secret<std::string> login;
};

void Describe(dotenv::Binder& fields, Node& node) {
  fields.Optional("PORT", node.port, {.fixed = true}).Required("LOGIN", node.login);
}

struct Values : dotenv::Source {
  std::string Name() const override { return "values"; }
  tl::expected<std::vector<dotenv::SourceValue>, dotenv::Error> Read() const override {
    return std::vector<dotenv::SourceValue>{{"PORT", port}, {"LOGIN", "zebra"}};
  }
  std::string port = "2";
};

}  // namespace

int main() {
  const auto values = std::make_shared<Values>();
  dotenv::LoadOptions options = dotenv::RecommendedOptions();
  options.files.emplace();
  options.sources = {{values, dotenv::Rank::kAboveEnvironment}};
  dotenv::Live<Node> live(".", options);
  Expect(live.Reload().has_value());
  values->port = "3";
  Expect(live.Reload() && live.Current()->port == 2);

  const auto failed = dotenv::LoadFromMap<Node>({{"PORT", "many"}});
  Expect(!failed && failed.error().errors.size() == 2);
  dotenv::DotEnv env;
  Expect(!env.LoadString("A='open") && !env.LoadFiles({"missing"}, {.require_files = true}));
  Expect(!env.Get<int>("A"));

#ifdef __cpp_lib_expected
  const std::expected<Node, dotenv::LoadError> converted = dotenv::ToStdExpected(failed);
  Expect(!converted && converted.error().errors.size() == 2);
  Expect(dotenv::ToStdExpected(env.LoadString("A=5")).has_value());
  Expect(dotenv::ToStdExpected(env.Get<int>("A")) == 5);
#endif
#ifdef __cpp_lib_format
  Expect(std::format("{:>9} {}", live.Current()->login, dotenv::ByteSize{1024}) ==
         " ******** 1KiB");
  Expect(
      std::format("{}", failed.error()).starts_with(std::format("{}", failed.error().errors[0])));
#endif
  return failures;
}
