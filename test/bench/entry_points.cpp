#include "entry_points.hpp"

#include <dotenv/check.hpp>
#include <dotenv/compare.hpp>
#include <dotenv/config_expression.hpp>
#include <dotenv/diff.hpp>
#include <dotenv/dotenv.hpp>
#include <dotenv/edit.hpp>
#include <dotenv/github.hpp>
#include <dotenv/redact.hpp>
#include <dotenv/report.hpp>
#include <dotenv/sync.hpp>
#include <dotenv/typed.hpp>
#include <fstream>
#include <stdexcept>

#include "support/fake_source.hpp"
#include "support/shapes.hpp"
#include "support/toy_cipher.hpp"

namespace dotenv::bench {
namespace {

namespace fs = std::filesystem;
using Size = std::size_t;
using test::Numbered;

std::string Keys(Size n) {
  return Numbered("K@_PASSWORD=hunter-@-2\nK@=a:${K@_PASSWORD}\n", n / 2);
}

// With `%` for an annotation's `@`.
std::string Annotated(std::string_view pattern, Size n) {
  return text::ReplaceAll(Numbered(pattern, n), "%", "@");
}

// Half of them are among `Keys`.
std::string Example(Size n) { return Annotated("# %sensitive\nK@=\n", n); }

fs::path Write(const fs::path& file, const std::string& text) {
  std::ofstream(file, std::ios::binary) << text;
  return file;
}

DotEnv Loaded(const std::string& text) {
  DotEnv env;
  if (!env.LoadString(text)) throw std::runtime_error("the load failed");
  return env;
}

// For a call that takes the loaded keys.
template <typename Call>
auto OnKeys(Call call) {
  return [call](Size n) -> Work {
    return [call, keys = Loaded(Keys(n)).GetSnapshot()] { return call(keys); };
  };
}

// For one that takes a file of them.
template <typename Call>
auto OnFile(Call call) {
  return [call](Size n) -> Work {
    return [call, file = Write(".env", Keys(n))] { return static_cast<bool>(call(file)); };
  };
}

// For one that takes the keys, and a schema that fits them badly.
template <typename Call>
auto OnSchema(Call call) {
  return [call](Size n) -> Work {
    const Schema schema = Schema::Load(Write("example", Example(n))).value();
    LoadOptions options;
    schema.AddTo(options);
    DotEnv env;
    if (!env.LoadFiles({Write(".env", Keys(n) + Numbered("EXTRA@_FILE=\n", n / 2))}, options))
      throw std::runtime_error("the load failed");
    return [call, schema, keys = env.GetSnapshot()] { return call(keys, schema); };
  };
}

auto OneLoadPerKey(const LoadOptions& options) {
  return [options](Size n) -> Work {
    return [options, n] {
      DotEnv env;
      for (Size i = 0; i < n; ++i) {
        if (!env.LoadString(text::Concat({"K", std::to_string(i), "=value"}), options))
          return false;
      }
      return env.GetValue("K0") == "value";
    };
  };
}

// The real cipher's cost for each value would hide any other.
class ToyEncryptor final : public Encryptor {
 public:
  Text NewPrivateKey() const override { return std::string(64, 'a'); }
  Text PublicKeyOf(std::string_view key) const override { return "02" + std::string(key); }
  Text Encrypt(std::string_view /*key*/, std::string_view text) const override {
    return test::ToyCipher::Seal(text);
  }
};

EditOptions WithCipher() {
  return {.encryptor = std::make_shared<ToyEncryptor>(),
          .decryptor = std::make_shared<test::ToyCipher>()};
}

fs::path EncryptedKeys(Size n) {
  EncryptValues(Write(".env", Keys(n)), {}, WithCipher()).value();
  return ".env";
}

struct Mapped {
  std::map<std::string, Secret<std::string>> values;
};

void Describe(Binder& fields, Mapped& config) { fields.Map("K", config.values); }

struct Member {
  int port = 0;
  Secret<std::string> login;
  std::string url;
  std::map<std::string, int> quotas;
};

void Describe(Binder& fields, Member& member) {
  fields.Required("PORT", member.port, {.deprecated = {"OLD"}, .fixed = true})
      .Optional("LOGIN", member.login)
      .Warn(member.port == 1, "PORT", "it is unusual")
      .Optional("URL", member.url)
      .Map("QUOTA_", member.quotas, {.fixed = true});
}

struct Listed {
  std::vector<Member> members;
};

void Describe(Binder& fields, Listed& config) { fields.Group("M_", config.members); }

// For a call that takes the layers of a list of groups.
template <typename Call>
auto OnList(Call call) {
  return [call](Size n) -> Work {
    Write(".env",
          Numbered("M_@_OLD=2\nM_@_LOGIN=hunter-@\nM_@_URL=${M_@_PORT}\nM_@_QUOTA_A=1\n", n / 4));
    return call;
  };
}

// The key of each field is `stem` and a number.
template <typename Field>
auto BindFields(const char* stem, bool are_set) {
  return [=](Size n) -> Work {
    return [=, env = Loaded(Numbered("K@=value\n", n))] {
      Binder binder(env);
      std::vector<Field> fields(n);
      for (Size i = 0; i < n; ++i) binder.Required(stem + std::to_string(i), fields[i]);
      return binder.Finish().has_value() == are_set;
    };
  };
}

template <typename Value>
auto Convert(const char* item) {
  return [item](Size n) -> Work {
    return [env = Loaded(text::Concat({"A=", Numbered(item, n), "a=z"}))] {
      return env.Get<Value>("A").has_value();
    };
  };
}

std::vector<EntryPoint> Loading() {
  return {
      {"LoadFiles", OnFile([](const fs::path& file) { return DotEnv().LoadFiles({file}); })},
      {"LoadLayered", OnFile([](const fs::path&) { return DotEnv().LoadLayered("."); })},
      {"a source",
       [](Size n) -> Work {
         std::vector<SourceValue> values;
         for (Size i = 0; i < n; ++i) values.push_back({"K" + std::to_string(i), "value"});
         return [options = LoadOptions{.sources = {{test::SourceOf(values)}}}] {
           return DotEnv().LoadString("", options).has_value();
         };
       }},
      {"LoadKeyDirectory",
       [](Size n) -> Work {
         const fs::path directory = text::Concat({"keys", std::to_string(n)});
         if (fs::create_directory(directory)) {
           for (Size i = 0; i < n; ++i)
             Write(directory / text::Concat({"K", std::to_string(i)}), "value");
         }
         return [=] { return DotEnv().LoadKeyDirectory(directory).has_value(); };
       },
       1000},
      {"LoadString for each key", OneLoadPerKey({})},
      {"the same as a service", OneLoadPerKey({.secret_keys = {"K*"}, .environment_wins = true})},
      {"a warning after quoted lines",
       [](Size n) -> Work {
         return [text = Numbered("K@='a\nb'\nE@=\n", n / 2) + "LAST=${NOPE}"] {
           DotEnv env;
           return env.LoadString(text) && env.GetErrors().size() == 1;
         };
       }},
      {"a warning for each key",
       [](Size n) -> Work {
         return [text = Numbered("K@=${NOPE@}\n", n)] {
           return DotEnv().LoadString(text).has_value();
         };
       }},
      {"overrides",
       [](Size n) -> Work {
         return [options = LoadOptions{.overrides = Loaded(Keys(n)).AsDictionary()}] {
           return DotEnv().LoadString("", options).has_value();
         };
       }},
      {"ciphertext",
       [](Size n) -> Work {
         return [file = EncryptedKeys(n)] {
           return DotEnv().LoadFiles({file}, {.decryptor = WithCipher().decryptor}).has_value();
         };
       },
       10'000},
      {"LiveConfig", OnFile([](const fs::path& file) {
         LiveConfig live([&](DotEnv& env) { return env.LoadFiles({file}); });
         return live.Reload() && live.Reload();
       })},
      {"Load<Config>", OnFile([](const fs::path&) { return Load<Mapped>(); })},
      {"Live with a list of groups", OnList([] {
         Live<Listed> live;
         return live.Reload() && live.Reload() &&
                !RenderSettings<Listed>(live.CurrentSnapshot()).empty();
       }),
       4000},
      {"a Reader for each entry", OnList([] {
         Live<Listed> live;
         if (!live.Reload()) return false;
         std::vector<Live<Listed>::Reader> readers(live.Current()->members.size(),
                                                   Live<Listed>::Reader(live));
         const auto is_current = [&](auto& each) {
           return &each.Current() == live.Current().get();
         };
         return std::all_of(readers.begin(), readers.end(), is_current) && live.Reload() &&
                std::all_of(readers.begin(), readers.end(), is_current);
       }),
       4000},
      {"Check with patterns", OnList([] {
         LoadOptions options;
         SchemaOf<Listed>().AddTo(options);
         DotEnv env;
         return env.LoadLayered(".", options) &&
                !Check(env.GetSnapshot(), SchemaOf<Listed>()).empty();
       }),
       4000},
  };
}

std::vector<EntryPoint> Reading() {
  return {
      {"AsDictionary",
       [](Size n) -> Work {
         return [env = Loaded(Keys(n))] { return !env.AsDictionary().empty(); };
       }},
      {"Expand",
       [](Size n) -> Work {
         return [env = Loaded(Keys(n)), text = Numbered("${K@}", n / 2)] {
           return env.Expand(text).has_value();
         };
       }},
      {"Get of a list", Convert<std::vector<std::string>>("item-@,")},
      {"Get of a list with quotes", Convert<std::vector<std::string>>(R"(x="a,@",it's,)")},
      {"Get of a map", Convert<std::map<std::string, std::string>>("item-@=x,")},
      {"Binder", BindFields<std::string>("K", true)},
      {"Binder with secrets", BindFields<Secret<std::string>>("K", true)},
      {"Binder with absent keys", BindFields<Secret<std::string>>("J", false)},
      {"Bind<Config>", OnKeys([](const Snapshot& keys) { return Bind<Mapped>(keys).has_value(); })},
      {"Binder with stray keys",
       [](Size n) -> Work {
         return [n, env = Loaded(Numbered("G_K@=value\n", n))] {
           Binder binder(env);
           std::vector<std::string> fields(n);
           for (Size i = 0; i < n; ++i) binder.Optional("J" + std::to_string(i), fields[i]);
           return binder.Warnings().empty();
         };
       }},
      {"Load<Config> with lines to excuse",
       [](Size n) -> Work {
         Write(".env",
               Numbered("K@=${A@:-}\nA@=\nB@=${A@}\n", n / 3) + Numbered("C@=${NOPE}\n", n / 40));
         return [] {
           DotEnv env({.parent_depth = 0});
           return Load<Mapped>(env, ".", RecommendedOptions()).has_value();
         };
       }},
      {"SecretValues and Redactor", OnKeys([](const Snapshot& keys) {
         Redactor redactor(SecretValues(keys));
         std::string out;
         for (const auto& entry : keys.Entries()) redactor.Feed(entry.second, out);
         redactor.Finish(out);
         return out.find("hunter") == std::string::npos;
       })},
      {"ExportForGithub",
       OnKeys([](const Snapshot& keys) { return ExportForGithub(keys).has_value(); })},
      {"Config",
       [](Size n) -> Work {
         const auto object = [n](const char* member) {
           return text::Concat({"{", Numbered(member, n / 2), "}"});
         };
         Write("types.json",
               text::Concat({"{\"properties\":", object(R"("f@": {"type": "string"},)"), "}"}));
         return [env = Loaded(Keys(n)), json = object(R"("f@": "$K@",)")] {
           const auto config = config::Config::CompileJson(json, {.schema_file = "types.json"});
           return config && config->Evaluate(config::HostPlatform(env)) &&
                  !config->EmitJavaScript().empty();
         };
       }},
  };
}

std::vector<EntryPoint> Reporting() {
  return {
      {"Explain for each key", OnKeys([](const Snapshot& keys) {
         const auto names = keys.DefinedKeys();
         return std::all_of(names.begin(), names.end(),
                            [&](std::string_view key) { return keys.Explain(key).secret; });
       })},
      {"RenderKeyTable",
       OnKeys([](const Snapshot& keys) { return !RenderKeyTable(keys).empty(); })},
      {"Check and RenderDiagnostics", OnSchema([](const Snapshot& keys, const Schema& schema) {
         return !RenderDiagnostics(Check(keys, schema)).empty();
       })},
      {"a schema of prefixes",
       [](Size n) -> Work {
         Write("example", Annotated("# %prefix=K@_ %sensitive\n\n# K@_A=\n\n", n / 2));
         return [text = Numbered("K@_A=x\nK@_B=${K@_A}\n", n / 2)] {
           const Schema schema = Schema::Load("example").value();
           LoadOptions options;
           schema.AddTo(options);
           DotEnv env;
           return env.LoadString(text, options) && Check(env.GetSnapshot(), schema).empty();
         };
       }},
      {"Diff and RenderDiff", OnKeys([](const Snapshot& keys) {
         return !RenderDiff(Diff(keys, Loaded("K0=x").GetSnapshot())).empty();
       })},
      {"DiffToReport",
       [](Size n) -> Work {
         const Snapshot keys = Loaded(Keys(n)).GetSnapshot();
         Write("report.json", RenderKeyTable(keys, {}, {.format = ReportFormat::kJson}));
         return [keys] { return DiffToReport(keys, "report.json").has_value(); };
       }},
      {"CompareDialects", OnFile([](const fs::path& file) {
         return !RenderComparison(CompareDialects({file}).value()).empty();
       })},
  };
}

std::vector<EntryPoint> Writing() {
  return {
      {"Serialize",
       OnKeys([](const Snapshot& keys) { return Serialize(keys.Entries()).has_value(); })},
      {"SetValue", OnFile([](const fs::path& file) { return SetValue(file, "K1", "other"); })},
      {"UnsetValue", OnFile([](const fs::path& file) { return UnsetValue(file, "K1"); })},
      {"AddMissingKeys", OnSchema([](const Snapshot& keys, const Schema& schema) {
         return AddMissingKeys(".env", schema, keys).has_value();
       })},
      {"EncryptValues",
       OnFile([](const fs::path& file) { return EncryptValues(file, {}, WithCipher()); }), 10'000},
      {"SetEncryptedValue",
       [](Size n) -> Work {
         return [file = EncryptedKeys(n)] {
           return SetEncryptedValue(file, "K1", "other", WithCipher()).has_value();
         };
       },
       10'000},
      {"DecryptValues",
       [](Size n) -> Work {
         return [file = EncryptedKeys(n)] {
           return DecryptValues(file, {}, WithCipher()).has_value();
         };
       },
       10'000},
  };
}

}  // namespace

std::vector<EntryPoint> EntryPoints() {
  std::vector<EntryPoint> all;
  for (const auto& group : {Loading(), Reading(), Reporting(), Writing()})
    all.insert(all.end(), group.begin(), group.end());
  return all;
}

}  // namespace dotenv::bench
