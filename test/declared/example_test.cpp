#include <dotenv/report.hpp>
#include <set>

#include "support/sandbox.hpp"
#include "support/shop_config.hpp"
#include "text/chars.hpp"

namespace dotenv::test {

using namespace std::chrono_literals;

enum class Mode { kFast, kSafe };

struct Opaque {
  bool operator==(const Opaque&) const = default;
};

struct Defaults {
  std::string text = "two words, $HOME #1 'q'\n";
  double ratio = 0.1;
  float share = 0.3F;
  bool flag = true;
  std::uint64_t large = 18'000'000'000'000'000'000U;
  std::chrono::milliseconds timeout = 90s;
  std::chrono::hours forever = std::chrono::hours::max();
  ByteSize binary{64 << 20};
  ByteSize decimal{2'000'000'000'000};
  Mode mode = Mode::kSafe;
  std::optional<int> absent;
  std::vector<std::string> plain{"a", "b"};
  std::vector<std::string> commas{"a,b", " c"};
  std::set<int> ports{80, 443};
  std::map<std::string, std::string> labels{{"a=b", "c"}};
  std::map<std::string, int> quotas{{"free", 1}};
  Secret<std::string> secret{"zebra"};
  std::vector<Secret<std::string>> secrets{Secret<std::string>("zebra")};
  Opaque opaque;

  bool operator==(const Defaults&) const = default;
};

}  // namespace dotenv::test

template <>
struct dotenv::EnumNames<dotenv::test::Mode> {
  static constexpr std::pair<std::string_view, test::Mode> kNames[] = {
      {"fast", test::Mode::kFast}, {"a, (b\"", test::Mode::kFast}, {"safe", test::Mode::kSafe}};
};

template <>
struct dotenv::Converter<dotenv::test::Opaque> {
  static Converted<test::Opaque> Convert(const RawValue& /*value*/) {
    return tl::make_unexpected("expected nothing");
  }
};

namespace dotenv::test {

void Describe(Binder& fields, Defaults& all) {
  fields
      .Optional("TEXT", all.text,
                {.help = "One\r\n@optional is text\ninclude \"x\"\n\nA=\x1b\nnot @optional"})
      .Optional("RATIO", all.ratio, {.min = 0, .max = 1})
      .Optional("SHARE", all.share)
      .Optional("FLAG", all.flag)
      .Optional("LARGE", all.large)
      .Optional("TIMEOUT", all.timeout, {.min = 1ms, .max = 1h})
      .Optional("FOREVER", all.forever)
      .Optional("BINARY", all.binary)
      .Optional("DECIMAL", all.decimal)
      .Optional("MODE", all.mode)
      .Optional("ABSENT", all.absent)
      .Optional("PLAIN", all.plain)
      .Optional("COMMAS", all.commas)
      .Optional("PORTS", all.ports)
      .Optional("LABELS", all.labels)
      .Map("QUOTA_", all.quotas)
      .Optional("ONE", all.secret)
      .Optional("MANY", all.secrets)
      .Optional("OPAQUE", all.opaque);
}

BOOST_FIXTURE_TEST_SUITE(example, Sandbox)

BOOST_AUTO_TEST_CASE(ItHasHelpDefaultsAndAnnotations) {
  BOOST_TEST(RenderExample<ShopConfig>() == R"(# @optional @type=int @min=0 @max=65535
PORT=8080

# Where PostgreSQL listens
# @optional
DB_HOST=localhost

# @optional @type=int @min=1 @max=64
DB_POOL=8

# @required @sensitive
DB_LOGIN=

# @prefix=FEATURE_ @type=bool
)");
}

BOOST_AUTO_TEST_CASE(ACopyOfItLoadsAsTheDefaults) {
  const std::string example = RenderExample<Defaults>();
  const DotEnv env = Parse(example, ServiceOptions());
  BOOST_TEST(Problems(env) == "");
  BOOST_TEST((Bind<Defaults>(env).value() == Defaults()));
  BOOST_TEST(Values(env) ==
             "TEXT=two words, $HOME #1 "
             "'q'\n|RATIO=0.1|SHARE=0.3|FLAG=true|LARGE=18000000000000000000|TIMEOUT=90s|FOREVER=|"
             "BINARY=64MiB|DECIMAL=2TB|MODE=safe|ABSENT=|PLAIN=a,b|COMMAS=[\"a,b\", \" "
             "c\"]|PORTS=80,443|LABELS={\"a=b\": \"c\"}|ONE=|MANY=|OPAQUE=");
  BOOST_TEST(Contains(example, "\n# QUOTA_free=1\n"));
  BOOST_TEST(Lacks(example, "zebra"));
  BOOST_TEST(Lacks(example, "\x1b"));
}

struct Folders {
  std::string data = "data";
  std::string cache;
  std::string note = "a # @sensitive";
  int lower = 1;
};

void Describe(Binder& fields, Folders& all) {
  fields.Required("DATA", all.data);
  all.cache = all.data + "/cache";
  fields.Optional("CACHE", all.cache).Optional("NOTE", all.note).Optional("lower", all.lower);
}

BOOST_AUTO_TEST_CASE(WithOptionalKeysInCommentsACopyFreezesNoDefault) {
  const std::string example = RenderExample<Folders>({.comment_optional = true});
  BOOST_TEST(example ==
             "# @required\nDATA=\n\n# @optional\n# CACHE=data/cache\n\n# @optional\n# NOTE=\n\n"
             "# lower=1 # @optional @type=int(32)\n");
  BOOST_TEST(Bind<Folders>(Parse(example + "DATA=/srv")).value().cache == "/srv/cache");
}

std::string Summary(const Schema& schema) {
  std::ostringstream out;
  for (const auto* fields : {&schema.fields, &schema.prefixes}) {
    for (const Schema::Field& field : *fields) {
      out << field.key << ' ' << field.optional << field.sensitive << field.no_file
          << field.required << field.allow_empty << ' ' << field.type << ' '
          << text::Join(field.choices, "|") << ' ' << field.min << ".." << field.max << '\n';
    }
  }
  return out.str();
}

BOOST_AUTO_TEST_CASE(ReadAsASchemaItIsTheStructsSchema) {
  Write("commented", RenderExample<Defaults>({.comment_optional = true}));
  BOOST_TEST(Summary(Schema::Load("commented").value()) == Summary(SchemaOf<Defaults>()));
  Write("defaults", RenderExample<Defaults>());
  const Schema read = Schema::Load("defaults").value();
  BOOST_TEST(Problems(read.warnings) == "");
  BOOST_TEST(Summary(read) == Summary(SchemaOf<Defaults>()));
  BOOST_TEST((read.SensitiveKeys() == std::vector<std::string>{"ONE", "MANY"}));
}

BOOST_AUTO_TEST_CASE(BothSchemasRejectWhatTheLoadRejects) {
  Write("shop", RenderExample<ShopConfig>());
  Write("login", "x");
  const std::pair<const char*, const char*> rows[] = {
      {"DB_LOGIN=x\nPORT=65535\nDB_POOL=64\nFEATURE_A=on", ""},
      {"DB_LOGIN_FILE=login\nPORT=", ""},
      {"DB_LOGIN=x\nPORT=65536\nDB_POOL=65\nFEATURE_A=2", "parse!@2:6 parse!@3:9 parse!@4:11"},
      {"DB_LOGIN=", "parse!@1:10"}};
  for (const auto& [text, problems] : rows) {
    const Snapshot snapshot = Parse(text).GetSnapshot();
    const auto bound = Bind<ShopConfig>(snapshot);
    BOOST_TEST((bound ? "" : Problems(bound.error().errors)) == problems);
    BOOST_TEST(Problems(Check(snapshot, SchemaOf<ShopConfig>())) == problems);
    BOOST_TEST(Problems(Check(snapshot, Schema::Load("shop").value())) == problems);
  }
  BOOST_TEST(Problems(Check(Parse("OPAQUE=x\nPORTS=a\nLARGE=18000000000000000000").GetSnapshot(),
                            SchemaOf<Defaults>())) == "parse!@2:7 parse!@1:8");
}

struct Picky {
  int count = 0;
  unsigned amount = 0;
  std::vector<std::uint8_t> octets;
  std::map<std::string, Mode> modes;
  std::chrono::seconds wait{};
  float share = 0;
  std::string note;
  Secret<std::string> token;
  std::string token_file;
};

void Describe(Binder& fields, Picky& all) {
  fields.Optional("COUNT", all.count, {.min = 0})
      .Optional("AMOUNT", all.amount)
      .Optional("OCTETS", all.octets)
      .Optional("MODES", all.modes)
      .Optional("WAIT", all.wait)
      .Optional("SHARE", all.share)
      .Required("NOTE", all.note, {.allow_empty = true})
      .Optional("TOKEN", all.token)
      .Optional("TOKEN_FILE", all.token_file);
}

BOOST_AUTO_TEST_CASE(TheWrittenTypesTakeJustWhatTheFieldsTake) {
  Write("picky", RenderExample<Picky>());
  const Schema read = Schema::Load("picky").value();
  BOOST_TEST(Summary(read) == Summary(SchemaOf<Picky>()));
  BOOST_TEST(Problems(Violations(Parse("").GetSnapshot(), read)).starts_with("strict!"));
  for (const Schema::Field& field : read.fields) {
    for (const char* value : {"", "0", "-1", "255,256", "2147483648", "4294967296", "1.5", "1e39",
                              "2s", "1500ms", "a=fast", "a=slow", "a=safe,a=safe", "[\"1\""}) {
      const std::string text = text::Concat({"NOTE=\n", field.key, "='", value, "'"});
      const Snapshot snapshot = Parse(text).GetSnapshot();
      BOOST_TEST(Violations(snapshot, read).empty() == Bind<Picky>(snapshot).has_value(), text);
    }
  }
  for (const char* line : {"COUNT=1e+06", "COUNT=' 1'", "WAIT=1500ms", "OCTETS='\"1,2\"'"}) {
    const Snapshot snapshot = Parse(text::Concat({"NOTE=\n", line})).GetSnapshot();
    BOOST_TEST(Violations(snapshot, read).at(0).message ==
               Bind<Picky>(snapshot).error().errors.at(0).message);
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
