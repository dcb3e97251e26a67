// edit.hpp and config_expression.hpp.

#include <dotenv/config_expression.hpp>
#include <dotenv/edit.hpp>

#include "expect.hpp"

namespace {

using namespace compat;
using namespace dotenv;
using config::Config;

class Fixed : public config::Platform {
 public:
  tl::expected<std::optional<std::string>, std::string> Env(std::string_view name) const override {
    return name == "N" ? std::optional<std::string>("7") : std::nullopt;
  }
  Directory OutDir() const override { return "/out"; }
  Directory TmpDir() const override { return "/scratch"; }
  Directory HomeDir() const override { return tl::make_unexpected("nobody lives here"); }
  std::string JoinPath(const std::vector<std::string>& segments) const override {
    return Platform::JoinPath(segments) + "!";
  }
};

class Homeless : public config::HostPlatform {
 public:
  using HostPlatform::HostPlatform;
  Directory HomeDir() const override { return TmpDir(); }
};

void Editing() {
  const EditOptions options{.dialect = Dialect::kCompose,
                            .encoding = Encoding::kAuto,
                            .case_sensitive_keys = false,
                            .limits = {}};
  SetValue("f", "A", "1");
  EXPECT(SetValue("f", "B", "two words", options));
  UnsetValue("f", "GONE");
  EXPECT(UnsetValue("f", "a", options) == true);
  EXPECT(Printed(std::ifstream("f").rdbuf()) == "B='two words'\n");
  EXPECT(Serialize({{"A", "a b"}}) == "A='a b'\n");
  EXPECT(Serialize({{"A", "a b"}}, Dialect::kDocker) == "A=a b\n");
}

void Expressions() {
  const config::Target target{.name = "own", .has_tmpdir = true, .has_homedir = false};
  EXPECT(!config::Target::Named("cloudflare")->has_tmpdir);
  Write("c.json", R"({"n": "$N", "o": "__outdir__/x", "o": "__outdir__/y"})");
  Write("s.json", R"({"properties": {"n": {"type": "number"}}})");
  const config::CompileOptions options{.project_dir = "/project",
                                       .schema_file = "s.json",
                                       .target = target,
                                       .limits = {},
                                       .encoding = Encoding::kAuto};
  const Config::Compiled compiled = Config::CompileFile("c.json", options);
  EXPECT(compiled && compiled->RequiredVariables().at(0) == "N");
  EXPECT(compiled->Warnings().size() == 1);
  const config::Resolved expected{.json = "{\n  \"n\": 7,\n  \"o\": \"/out/y!\"\n}\n",
                                  .warnings = {}};
  EXPECT(compiled->Evaluate(Fixed())->json == expected.json);
  EXPECT(Has(compiled->EmitJavaScript(), "@b9g/platform/runtime"));
  EXPECT(Has(compiled->EmitJavaScript("own"), "from \"own\""));
  EXPECT(!Config::CompileJson(R"(["__homedir__"])")->Evaluate(Fixed()));

  DotEnv env;
  env.LoadString("N=8");
  const Homeless host(env, "/out");
  EXPECT(host.Env("N").value() == "8" && host.OutDir() == "/out" && host.HomeDir());
  const auto json = [&](config::FieldType type) {
    return Config::CompileExpression("$N", type, {})->Evaluate(host)->json;
  };
  EXPECT(json(config::FieldType::kString) == "\"8\"\n" &&
         json(config::FieldType::kNumber) == "8\n");
  EXPECT(json(config::FieldType::kBoolean) == "false\n");
  EXPECT(json(config::FieldType::kPath) == "\"8\"\n");
}

}  // namespace

int main() {
  return Run([] {
    Editing();
    Expressions();
  });
}
