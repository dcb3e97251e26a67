// A struct, the schema that it gives, and its example file in both styles must judge each
// configuration alike: in what they accept, in what they notice, and in what they keep secret.

#include <dotenv/typed.hpp>
#include <set>

#include "support/property.hpp"
#include "support/sandbox.hpp"
#include "text/chars.hpp"

namespace dotenv::test {
namespace agreement {

using namespace std::chrono_literals;

struct Login {
  std::string user;
  Secret<int> pin;
};

void Describe(Binder& fields, Login& login) {
  fields.Required("USER", login.user).Optional("PIN", login.pin, {.aliases = {"CODE"}});
}

struct Server {
  int port = 1;
  std::chrono::seconds wait = 2s;
  std::optional<Login> login;
  std::map<std::string, int> limits;
};

void Describe(Binder& fields, Server& server) {
  fields.Required("PORT", server.port, {.min = 1, .deprecated = {"SOCKET"}, .fixed = true})
      .Optional("WAIT", server.wait, {.max = 1min, .unit = 10s})
      .Optional("B_WAIT", server.wait)
      .Group("", server.login)
      .Map("MAX_", server.limits);
}

struct Whole {
  int count = 0;
  ByteSize size{1500};
  std::vector<std::chrono::milliseconds> steps;
  std::map<std::string, int> weights;
  Secret<int> code;
  std::map<std::string, int> quotas;
  std::vector<Server> list;
  std::map<std::string, Server> named;
  std::optional<Server> spare;
  int lower = 0;
};

void Describe(Binder& fields, Whole& all) {
  fields
      .Optional("COUNT", all.count,
                {.aliases = {"TOTAL"}, .deprecated = {"SUM"}, .from_file = true})
      .Optional("SIZE", all.size, {.min = ByteSize{1500}, .unit = ByteSize{1000}})
      .Optional("STEPS", all.steps, {.unit = 1ms, .separator = " "})
      .Optional("WEIGHTS", all.weights, {.separator = ';'})
      .Optional("CODE", all.code, {.deprecated = {"WORD"}})
      .Map("QUOTA_", all.quotas, {.aliases = {"CAP_"}, .from_file = true})
      .Group("L_", all.list)
      .Group("M_", all.named)
      .Group("O_", all.spare)
      .Optional("M_OWN_PORT", all.count)
      .Optional("lower", all.lower, {.aliases = {"low"}})
      .Ignore("M_THEIR_*");
}

std::string AnyKey() {
  const std::string prefix = OneOf(
      {"", "", "", "L_0_", "L_0_", "L_1_", "L_01_", "M_A_", "M_A_B_", "M_OWN_", "M_THEIR_", "O_"});
  if (prefix.empty()) {
    return OneOf({"COUNT", "TOTAL", "SUM", "COUNT_FILE", "SUM_FILE", "SIZE", "STEPS", "WEIGHTS",
                  "CODE", "WORD", "WORD_FILE", "QUOTA_A", "CAP_A", "CAP_A_FILE", "lower", "low"});
  }
  return prefix + OneOf({"PORT", "PORT", "PORT", "SOCKET", "WAIT", "USER", "PIN", "CODE",
                         "CODE_FILE", "MAX_A"});
}

std::string AnyValueFor(const std::string& key) {
  if (key.ends_with("_FILE")) return OneOf({"", "two", "two", "word", "lost"});
  return OneOf({"2", "2", "2", "2", "3", "3", "", "", "0", "7", "1.5", "20s", "2 3", "2,3",
                "a=1;b=2", ";", "x"});
}

std::string AnyFile() {
  std::string text;
  for (int lines = *rc::gen::resize(100, rc::gen::inRange(0, 4)); lines > 0; --lines) {
    const std::string key = AnyKey();
    text += text::Concat({key, "='", AnyValueFor(key), "'\n"});
  }
  return text;
}

// The keys that fail or are deprecated, and those that are secret.
std::set<std::string> Verdict(const std::vector<Error>& findings, const DotEnv& env) {
  std::set<std::string> verdict;
  for (const Error& each : findings) {
    if (each.fatal) verdict.insert("fails: " + each.key);
    if (each.message.find("deprecated") != text::kNpos) verdict.insert("old: " + each.key);
  }
  for (const auto& [key, value] : env.AsDictionary()) {
    if (!value.empty()) verdict.insert(text::Concat({key, "=", *env.Explain(key).value}));
  }
  return verdict;
}

}  // namespace agreement

BOOST_FIXTURE_TEST_CASE(schema_agreement, Sandbox) {
  using agreement::Whole;
  Write("two", "2\n");
  Write("word", "x");
  Write("plain", RenderExample<Whole>());
  Write("commented", RenderExample<Whole>({.comment_optional = true}));
  const Schema schemas[] = {SchemaOf<Whole>(), Schema::Load("plain").value(),
                            Schema::Load("commented").value()};
  for (const Schema& schema : schemas) BOOST_TEST(Problems(schema.warnings) == "");

  BOOST_TEST(Holds([&] {
    Write(".env", agreement::AnyFile());
    Write(".env.local", agreement::AnyFile());
    variables.clear();
    if (*rc::gen::arbitrary<bool>()) {
      const std::string key = agreement::AnyKey();
      variables[key] = agreement::AnyValueFor(key);
    }
    const LoadOptions options = Isolated({.environment_wins = *rc::gen::arbitrary<bool>(),
                                          .ignore_empty_variables = *rc::gen::arbitrary<bool>()});
    RC_LOG() << Read(".env") << "--\n" << Read(".env.local");
    DotEnv typed({.parent_depth = 0});
    const bool is_accepted = dotenv::Load<Whole>(typed, ".", options).has_value();
    RC_TAG(is_accepted);
    for (const Schema& schema : schemas) {
      LoadOptions told = options;
      schema.AddTo(told);
      const DotEnv checked = Load(told);
      RC_ASSERT(agreement::Verdict(Check(checked.GetSnapshot(), schema), checked) ==
                agreement::Verdict(typed.GetErrors(), typed));
    }
  }));
}

}  // namespace dotenv::test
