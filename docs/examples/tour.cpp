// The smaller parts of the API, as the docs quote them. Run it in docs/examples/shop.

#include <dotenv/check.hpp>
#include <dotenv/compare.hpp>
#include <dotenv/config_expression.hpp>
#include <dotenv/diff.hpp>
#include <dotenv/dotenv.hpp>
#include <dotenv/edit.hpp>
#include <dotenv/redact.hpp>
#include <dotenv/report.hpp>
#include <dotenv/source.hpp>
#include <iostream>

namespace {

void Hook(dotenv::DotEnv& env) {
  env.OnResolveSymbol([](const std::string& name, const std::string& /*file*/) {
    return name == "DEFAULT_REGION" ? std::optional<std::string>("eu-central-1") : std::nullopt;
  });
  std::cout << env.Expand("${DEFAULT_REGION} ${DB_NAME}").value_or("") << '\n';
}

void Diagnostics(const dotenv::DotEnv& env) {
  std::cout << dotenv::RenderTrace(env.GetSnapshot(), {.brief = true, .relative = true});
  std::cout << dotenv::RenderExplanation(env.Explain("DB_NAME"));
  std::cout << dotenv::RenderDiagnostics(dotenv::Check(env.GetSnapshot()));
  std::cout << dotenv::RenderDiff(dotenv::Diff(dotenv::Snapshot(), env.GetSnapshot()));

  dotenv::Redactor redactor(dotenv::SecretValues(env.GetSnapshot()));
  std::string clean;
  redactor.Feed("a piece of a log\n", clean);
  redactor.Finish(clean);
  std::cout << clean;
}

class BuildInfo final : public dotenv::Source {
  std::string Name() const override { return "build info"; }
  tl::expected<std::vector<dotenv::SourceValue>, dotenv::Error> Read() const override {
    return std::vector<dotenv::SourceValue>{{.key = "RELEASE", .value = "1.4.2"}};
  }
};

void Sources() {
  dotenv::LoadOptions options = dotenv::RecommendedOptions();
  options.sources = {{std::make_shared<BuildInfo>(), dotenv::Rank::kBelowFiles}};
  dotenv::DotEnv env;
  if (env.LoadLayered(".", options)) std::cout << dotenv::RenderExplanation(env.Explain("RELEASE"));
}

void Schemas() {
  if (const auto schema = dotenv::Schema::Load(".env.example")) {
    dotenv::LoadOptions options;
    schema->AddTo(options);  // @sensitive, @public and KEY_FILE
    dotenv::DotEnv env;
    static_cast<void>(env.LoadLayered(".", options));  // Check reports its errors too
    std::cout << dotenv::RenderDiagnostics(dotenv::Check(env.GetSnapshot(), *schema));
  }
}

void ConfigExpressions(const dotenv::DotEnv& env) {
  auto config = dotenv::config::Config::CompileJson(R"({"port": "$PORT:number"})");
  if (!config) return;
  auto resolved = config->Evaluate(dotenv::config::HostPlatform(env));
  if (resolved) std::cout << resolved->json;
}

void Comparing() {
  auto comparison = dotenv::CompareDialects({"database.env"});
  if (comparison && !comparison->Agrees()) std::cout << dotenv::RenderComparison(*comparison);
}

void Writing() {
  auto file = dotenv::Serialize({{"GREETING", "two words"}}, dotenv::Dialect::kSystemd);
  if (file) std::cout << *file;
}

}  // namespace

int main() {
  dotenv::DotEnv env;
  if (auto loaded = env.LoadLayered(".", dotenv::RecommendedOptions()); !loaded) {
    std::cerr << loaded.error() << '\n';
    return 1;
  }
  const std::optional<std::string> name = env.TryGetValue("APP_NAME");
  const tl::expected<int, dotenv::Error> port = env.Get<int>("PORT");
  if (name && port) std::cout << *name << " on " << *port << '\n';
  Hook(env);
  Diagnostics(env);
  Schemas();
  Sources();
  ConfigExpressions(env);
  Writing();
  Comparing();
}
