// typed.hpp, bind.hpp, field.hpp, format_value.hpp, secret.hpp, check.hpp and sync.hpp, and what
// convert.hpp, settings.hpp and live_config.hpp gained.

#include <dotenv/bind.hpp>
#include <dotenv/check.hpp>
#include <dotenv/field.hpp>
#include <dotenv/format_value.hpp>
#include <dotenv/secret.hpp>
#include <dotenv/sync.hpp>
#include <dotenv/typed.hpp>
#include <set>
#include <thread>

#include "../d87e31f/expect.hpp"

struct Word {
  std::string text;
};

template <>
struct dotenv::Converter<Word> {
  static Converted<Word> Convert(const RawValue& value) { return Word{std::string(value.text)}; }
  static std::string Format(const Word& word) { return word.text; }
};

namespace {

using namespace compat;
using namespace dotenv;
using namespace std::chrono_literals;
using Names = std::vector<std::string>;
using Variables = std::map<std::string, std::string>;

struct Pool {
  int size = 4;
  std::chrono::milliseconds timeout = 5s;
};

struct Shop {
  Pool pool;
  std::string greeting = "hello";
  Word word{"plain"};
  Secret<std::string> merchant;
  std::map<std::string, int> quotas;
};

void Describe(Binder& fields, Pool& pool) {
  const FieldOptions<int> size{.help = "How many", .min = 1, .max = 9, .allow_empty = false};
  fields.Optional("SIZE", pool.size, size)
      .Optional("TIMEOUT", pool.timeout, {.min = 100ms, .max = 1min});
}

void Describe(Binder& fields, Shop& shop) {
  fields.Group("POOL_", shop.pool)
      .Optional("GREETING", shop.greeting, {.allow_empty = true})
      .Optional("WORD", shop.word)
      .Required("MERCHANT", shop.merchant, {.help = "Ask for one"})
      .Map("QUOTA_", shop.quotas, {.min = 0})
      .Check(shop.greeting != "bye", "GREETING", "expected a welcome");
}

using Loaded = tl::expected<Shop, LoadError>;
static_assert(std::is_same_v<decltype(Load<Shop>()), Loaded>);
static_assert(std::is_same_v<decltype(Load<Shop>(std::declval<DotEnv&>())), Loaded>);
static_assert(std::is_default_constructible_v<Live<Shop>>);
static_assert(!std::is_convertible_v<std::string, Secret<std::string>>);

LoadOptions ForAService(const Variables& environment = {}) {
  LoadOptions options = ServiceOptions();
  options.environment = environment;
  return options;
}

Snapshot Read(std::string_view text, const Variables& environment = {}) {
  DotEnv env;
  EXPECT(env.LoadString(text, {.environment = environment}));
  return env.GetSnapshot();
}

Names KeysOf(const std::vector<Error>& errors) {
  std::set<std::string> keys;
  for (const Error& error : errors) keys.insert(error.key);
  return {keys.begin(), keys.end()};
}

void TypedLoads() {
  Write("shop/.env", "POOL_SIZE=2\nGREETING=\nMERCHANT_FILE=merchant\nQUOTA_EU=7\n");
  Write("shop/merchant", "m-1234\n");
  DotEnv env({.parent_depth = 0});
  const Loaded shop = Load<Shop>(env, "shop", ForAService({{"POOL_TIMEOUT", "1s"}}));
  EXPECT(shop && shop->pool.size == 2 && shop->pool.timeout == 1s && shop->greeting.empty());
  EXPECT(shop->merchant.Reveal() == "m-1234" && shop->quotas.at("EU") == 7);
  EXPECT(shop->word.text == "plain" && env.Explain("MERCHANT").secret);

  LoadOptions options = ForAService();
  options.layer_names = {"compat-shop.env"};
  Write("compat-shop.env", "MERCHANT=m\n");
  EXPECT(Load<Shop>(".", options).value().pool.size == 4);
  Write("compat-shop.env", "MERCHANT=m\nPOOL_SIEZ=2\n");
  EXPECT(!Load<Shop>(".", options));

  EXPECT(LoadFromMap<Shop>({{"MERCHANT", "$m"}}).value().merchant.Reveal() == "$m");
  const Loaded wrong = LoadFromMap<Shop>(
      {{"POOL_SIZE", "10"}, {"POOL_TIMEOUT", "1ms"}, {"GREETING", "bye"}, {"QUOTA_EU", "-1"}});
  EXPECT(!wrong && KeysOf(wrong.error().errors) ==
                       Names{"GREETING", "MERCHANT", "POOL_SIZE", "POOL_TIMEOUT", "QUOTA_EU"});
  EXPECT(Bind<Shop>(Read("MERCHANT=m\nPOOL_SIZE=9")).value().pool.size == 9);
}

void LooseVariables() {
  const Snapshot snapshot = Read("A_POOL_SIZE=3\nA_POOL_SIEZ=4\nA_QUOTA_EU=1");
  Pool pool;
  std::map<std::string, int> quotas{{"US", 2}};
  Binder binder(snapshot, "A_");
  binder.Group("POOL_", pool).Map("QUOTA_", quotas);
  EXPECT(binder.Finish() && pool.size == 3 && quotas.size() == 2);
  EXPECT(KeysOf(binder.Warnings()) == Names{"A_POOL_SIEZ"});
  EXPECT(!binder.Check(pool.size > 3, "POOL_SIZE", "expected more").Finish());
}

class Nothing : public Settings {
 public:
  tl::expected<std::optional<Setting>, Error> FindSetting(std::string_view key) const override {
    return tl::make_unexpected(NotSet(key));
  }
};

void Values() {
  const Snapshot values = Read(R"(SET=b, a,b
MAP=a=1,b=2
JSON_LIST='["a,b", "c"]'
JSON_MAP='{"a": 1}'
TWICE=a=1,a=2
SIZE=64Mi
ZERO=0
DATA=~/data
)",
                               {{"HOME", "/home/shop"}});
  using Numbers = std::map<std::string, int>;
  EXPECT(values.Get<std::set<std::string>>("SET") == std::set<std::string>{"a", "b"});
  EXPECT(values.Get<Numbers>("MAP") == Numbers{{"a", 1}, {"b", 2}});
  EXPECT(values.Get<Numbers>("JSON_MAP") == Numbers{{"a", 1}} && !values.Get<Numbers>("TWICE"));
  EXPECT(values.Get<Names>("JSON_LIST") == Names{"a,b", "c"});
  EXPECT(values.Get<ByteSize>("SIZE") == ByteSize{64 << 20} && ByteSize{1} < ByteSize{2});
  EXPECT(values.Get<std::chrono::milliseconds>("ZERO") == 0ms);
  EXPECT(values.GetPath("DATA") == "/home/shop/data");
  EXPECT(Nothing().Get<int>("GONE").error().key == "GONE");

  const Setting setting{.text = "t", .directory = "/d", .excerpt = "", .home = "/h"};
  const RawValue part = setting.Raw().Part("p");
  EXPECT(part.text == "p" && part.directory == "/d" && part.home == "/h");
  const RawValue raw{.text = "~/x", .directory = "/d", .home = "/h"};
  EXPECT(Converter<std::filesystem::path>::Convert(raw).value() == "/h/x");

  const Secret<int> zero = values.Get<Secret<int>>("ZERO").value();
  EXPECT(zero == Secret<int>() && zero != Secret<int>(1) && zero.Reveal() == 0);
  EXPECT(Printed(zero) == kMask && format_as(zero) == kMask);
}

void DeclaredSchemas() {
  const std::string example = RenderExample<Shop>();
  EXPECT(Has(example, "# How many\n") && Has(example, "\nWORD=plain\n"));
  Write("rendered", example);
  for (const Schema& schema : {SchemaOf<Shop>(), Schema::Load("rendered").value()}) {
    EXPECT(schema.SensitiveKeys() == Names{"MERCHANT"} && schema.prefixes.at(0).key == "QUOTA_");
    EXPECT(Violations(Read("MERCHANT=m\nQUOTA_EU=1"), schema).empty());
    EXPECT(KeysOf(Check(Read("POOL_SIZE=10\nQUOTA_EU=x"), schema)) ==
           Names{"MERCHANT", "POOL_SIZE", "QUOTA_EU"});
  }
}

void SchemasByHand() {
  const auto even = [](const RawValue& value) -> std::optional<std::string> {
    if (value.text.size() % 2 == 0) return std::nullopt;
    return "expected an even length";
  };
  const Schema::Field field{.key = "PAIR",
                            .optional = false,
                            .sensitive = true,
                            .type = "",
                            .choices = {},
                            .line = 1,
                            .min = "",
                            .max = "",
                            .required = true,
                            .allow_empty = false,
                            .is_public = false,
                            .no_file = true,
                            .placeholder = "",
                            .passage = "",
                            .check = even};
  const Schema schema{.file = "",
                      .fields = {field, {.key = "BLANK"}},
                      .warnings = {},
                      .prefixes = {{.key = "X_"}},
                      .allow_empty = true};
  EXPECT(!field.TakesFile() && Violations(Read("PAIR=ab\nBLANK=\nX_1=1"), schema).empty());
  EXPECT(KeysOf(Violations(Read("PAIR=abc\nBLANK="), schema)) == Names{"PAIR"});
}

void AnnotationsAndSync() {
  Write("example",
        "# @type=int @min=1 @max=9 @required\nSIZE=4\n# Ask for one.\n# @sensitive\nMERCHANT=todo\n"
        "# @sensitive @no_file\nCERT=\n# @public @allow_empty\nSITE_TOKEN=\nOUTER=1\n\n# LATER=\n");
  const Schema schema = Schema::Load("example").value();
  const std::vector<Schema::Field>& fields = schema.fields;
  EXPECT(fields.size() == 6 && schema.warnings.empty() && !schema.allow_empty);
  EXPECT(fields[0].min == "1" && fields[0].max == "9" && fields[0].required);
  EXPECT(fields[1].TakesFile() && fields[1].placeholder == "todo");
  EXPECT(Has(fields[1].passage, "# Ask for one.") && fields[2].no_file);
  EXPECT(fields[3].is_public && fields[3].allow_empty && fields[5].optional);

  LoadOptions options{.environment = Variables{{"OUTER", "2"}}};
  schema.AddTo(options);
  EXPECT(options.file_keys == Names{"MERCHANT"} && options.public_keys == Names{"SITE_TOKEN"});

  Write("synced", "SIZE=2\n");
  DotEnv env;
  EXPECT(env.LoadFiles({"synced"}, options));
  const SyncResult expected{.added = {"MERCHANT", "CERT", "SITE_TOKEN"},
                            .in_environment = {"OUTER"}};
  const SyncResult done = AddMissingKeys("synced", schema, env.GetSnapshot()).value();
  EXPECT(done.added == expected.added && done.in_environment == expected.in_environment);
  EXPECT(env.LoadFiles({"synced"}, options) && env.Explain("CERT").secret);
  EXPECT(UnfilledKeys(env.GetSnapshot(), schema) == Names{"MERCHANT", "CERT"});
  EXPECT(AddMissingKeys("synced", schema, env.GetSnapshot(), EditOptions{}).value().added.empty());
}

void Reloading() {
  int failures = 0;
  int recoveries = 0;
  Write("live/.env", "MERCHANT=m\n");
  Live<Shop> live("live", ForAService(),
                  {.limits = {.parent_depth = 0},
                   .on_error = [&](const LoadError& /*error*/) { ++failures; },
                   .settle_time = 1ms,
                   .on_recovery = [&](const Snapshot& /*current*/) { ++recoveries; }});
  EXPECT(live.Current() == nullptr && live.Reload());
  const std::shared_ptr<const Shop> first = live.Current();
  Write("live/.env", "MERCHANT=m\nPOOL_SIZE=10\n");
  EXPECT(!live.Reload() && live.Current() == first && failures == 1 && recoveries == 0);
  Write("live/.env", "MERCHANT=m\nPOOL_SIZE=5\n");
  EXPECT(live.Reload() && recoveries == 1 && live.Current()->pool.size == 5);
  const Snapshot snapshot = live.CurrentSnapshot();
  EXPECT(first->pool.size == 4 && snapshot.Find("POOL_SIZE") == "5");
}

void Watching() {
  Write("watched/.env", "MERCHANT=m\n");
  Live<Shop> live("watched", ForAService(),
                  {.limits = {.parent_depth = 0}, .poll_interval = 1ms, .settle_time = 1ms});
  EXPECT(live.Reload());
  live.Watch();
  Write("watched/.env.local", "POOL_SIZE=6\n");
  // The bound only turns a hang into a failure.
  for (int i = 0; i < 30000 && live.Current()->pool.size != 6; ++i)
    std::this_thread::sleep_for(10ms);
  EXPECT(live.Current()->pool.size == 6);
}

}  // namespace

int main() {
  return compat::Run([] {
    TypedLoads();
    LooseVariables();
    Values();
    DeclaredSchemas();
    SchemasByHand();
    AnnotationsAndSync();
    Reloading();
    Watching();
  });
}
