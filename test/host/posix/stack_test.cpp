#include <pthread.h>

#include <dotenv/config_expression.hpp>

#include "support/program.hpp"
#include "support/shapes.hpp"

#ifdef DOTENV_HAS_ENCRYPTION
#include "encryption/go_pattern.hpp"
#endif

namespace dotenv::test {

// Its verdicts are "ok", "stack" or another message.
struct DeepSandbox : ToolSandbox {
  static constexpr std::size_t kDeepest = 1000;
#ifdef __SANITIZE_ADDRESS__
  static constexpr std::size_t kShallow = 2;  // its frames are ten times as large
#else
  static constexpr std::size_t kShallow = 12;
#endif

  DeepSandbox() { limits.max_nesting = limits.max_include_depth = 1024; }

  /// On as little stack as musl gives a thread.
  static std::string OnSmallStack(std::function<std::string()> work) {
    std::string result;
    std::function<void()> run = [&] { result = work(); };
    const auto start = [](void* call) -> void* {
      (*static_cast<std::function<void()>*>(call))();
      return nullptr;
    };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_t thread{};
    BOOST_REQUIRE(pthread_attr_setstacksize(&attributes, std::size_t{128} << 10) == 0 &&
                  pthread_create(&thread, &attributes, start, &run) == 0);
    pthread_join(thread, nullptr);
    pthread_attr_destroy(&attributes);
    return result;
  }

  template <typename Result>
  static std::string Verdict(const Result& result) {
    if (result) return "ok";
    const std::string& message = result.error().errors.at(0).message;
    return message.ends_with("this thread's stack allows") ? "stack" : message;
  }

  std::string Loaded(const std::string& text, Dialect dialect = Dialect::kNative) const {
    return OnSmallStack(
        [&] { return Verdict(DotEnv(limits).LoadString(text, Isolated({.dialect = dialect}))); });
  }

  static std::string Nested(const char* open, const char* inner, const char* close,
                            std::size_t depth) {
    return Repeat(open, depth).append(inner).append(Repeat(close, depth));
  }

  static std::string Expression(std::size_t depth) {
    return "A=$[" + Nested("1||1&&1==1<1+1*(", "1", ")", depth) + "]";
  }
};

BOOST_FIXTURE_TEST_SUITE(stack, DeepSandbox)

BOOST_AUTO_TEST_CASE(ADeepValueIsRefused) {
  for (const auto& [depth, verdict] : {std::pair{kShallow, "ok"}, {kDeepest, "stack"}}) {
    BOOST_TEST(Loaded(Expression(depth)) == verdict);
    BOOST_TEST(Loaded("A=" + Nested("$[", "1", "]", depth)) == verdict);
    for (const Dialect dialect : {Dialect::kPosix, Dialect::kCompose, Dialect::kPunktum})
      BOOST_TEST(Loaded("A=" + Nested("${B:-", "x", "}", depth), dialect) == verdict);
  }
}

BOOST_AUTO_TEST_CASE(IncludesAndValuesShareTheStack) {
  const auto include = [](std::size_t file) { return "#include \"" + std::to_string(file) + "\""; };
  for (std::size_t file = 1; file <= 200; ++file) Write(std::to_string(file), include(file - 1));
  Write("0", "A=1");
  BOOST_TEST(Loaded(include(6)) == "ok");
  BOOST_TEST(Loaded(include(200)) == "stack");
  Write("0", Expression(kDeepest));
  for (std::size_t depth = 0; depth < 120; ++depth) BOOST_TEST(Loaded(include(depth)) == "stack");
}

BOOST_AUTO_TEST_CASE(AConfigurationIsCheckedOnEachThreadThatUsesIt) {
  const DotEnv env;
  for (const std::string& json :
       {Nested("{\"a\":", "\"x\"", "}", 600), "\"" + Nested("($A || ", "x", ")", 400) + "\""}) {
    const auto compile = [&] { return config::Config::CompileJson(json, {.limits = limits}); };
    BOOST_TEST(OnSmallStack([&] { return Verdict(compile()); }) == "stack");
    const config::Config compiled = compile().value();
    const auto evaluate = [&] { return Verdict(compiled.Evaluate(config::HostPlatform(env))); };
    BOOST_TEST(evaluate() == "ok");
    BOOST_TEST(OnSmallStack(evaluate) == "stack");
    const auto emit = [&] { return compiled.EmitJavaScript(); };
    BOOST_TEST(Lacks(emit(), "throw new Error"));
    BOOST_TEST(Contains(OnSmallStack(emit), "throw new Error(\"Nesting is deeper"));
  }
}

#ifdef DOTENV_HAS_ENCRYPTION
BOOST_AUTO_TEST_CASE(ALongPatternOfSopsIsRefused) {
  const auto matched = [](const std::string& pattern) -> std::string {
    const auto matches = encryption::CompileGoPattern(pattern);
    return !matches ? "refused" : matches("token") == true ? "found" : "absent";
  };
  const std::string usual = "(?i)^(password|secret|token|api_key|private_key|credentials)$";
  BOOST_TEST(OnSmallStack([&] { return matched(usual); }) == "found");
  for (const std::string& pattern : {Repeat("a?", 1500), Nested("(", "t", ")", 400)}) {
    BOOST_TEST(OnSmallStack([&] { return matched(pattern); }) == "refused");
    BOOST_TEST(matched(pattern) == "found");
  }
}
#endif

// qemu-user gives the main thread 8 MiB whatever the limit is.
#ifndef DOTENV_UNDER_QEMU
BOOST_AUTO_TEST_CASE(TheMainThreadHasWhatItsLimitAllows) {
  Write("f", Expression(400));
  const auto with = [this](const std::string& kib) {
    return Execute({"/bin/sh", "-c",
                    "ulimit -s " + kib + R"(; "$0" get A -f f --limit max_nesting=1024)",
                    DOTENV_TOOL});
  };
  BOOST_TEST(with("8000").out == "true\n");
  BOOST_TEST(Contains(with("200").err, "this thread's stack allows"));
}
#endif

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
