#include <dotenv/typed.hpp>

#include "support/sandbox.hpp"
#include "text/chars.hpp"

namespace dotenv::test {

struct Listener {
  static inline int made = 0;

  int port = 80;
  int instance = ++made;
  std::string url;
  std::string host;
  Secret<std::string> login;
  std::map<std::string, int> shards;
};

void Describe(Binder& fields, Listener& all) {
  fields.Optional("PORT", all.port, {.aliases = {"LISTEN"}, .fixed = true})
      .Check(all.port != 13, "PORT", "expected a lucky number")
      .Optional("INSTANCE", all.instance, {.fixed = true})
      .Optional("HOST", all.host, {.fixed = true})
      .Optional("URL", all.url)
      .Optional("LOGIN", all.login)
      .Map("SHARD_", all.shards, {.fixed = true});
}

class FixedSandbox : public Sandbox {
 public:
  /// What `on_change` was told: "added|changed|removed|needs_restart".
  std::string ReloadWith(std::string_view text) {
    Write(".env", text);
    told_ = "nothing";
    BOOST_TEST(live.Reload().has_value(), text);
    return told_;
  }

  Live<Listener> live{
      ".",
      Isolated(RecommendedOptions()),
      {.on_change = [this](const Snapshot&, const Changes& changes) {
        told_ = text::Concat({text::Join(changes.added, ","), "|", text::Join(changes.changed, ","),
                              "|", text::Join(changes.removed, ","), "|",
                              text::Join(changes.needs_restart, ",")});
      }}};

 private:
  std::string told_;
};

BOOST_FIXTURE_TEST_SUITE(fixed_fields, FixedSandbox)

BOOST_AUTO_TEST_CASE(AnEditOfOneDoesNotBlockARotation) {
  ReloadWith("PORT=1\nLOGIN=old\nURL=${LOGIN}:${PORT}");
  BOOST_TEST(ReloadWith("PORT=2\nLOGIN=new\nURL=${LOGIN}:${PORT}") == "|LOGIN,URL||PORT");
  BOOST_TEST((live.Current()->port == 1 && live.Current()->url == "new:1"));
  BOOST_TEST(live.CurrentSnapshot().Find("PORT").value() == "1");
  BOOST_TEST(Contains(RenderSettings<Listener>(live.CurrentSnapshot()),
                      ".env:1; a change needs a restart"));
}

BOOST_AUTO_TEST_CASE(TheKeyIsListedUntilItHasItsFirstValueAgain) {
  ReloadWith("");
  BOOST_TEST(ReloadWith("LISTEN=2") == "|||PORT");
  BOOST_TEST(ReloadWith("LISTEN=2") == "nothing");
  BOOST_TEST(ReloadWith("PORT=3\nURL=${PORT}") == "URL|||PORT");
  BOOST_TEST(live.Current()->url == "80");
  BOOST_TEST(ReloadWith("PORT=80\nURL=${PORT}") == "|||");
}

BOOST_AUTO_TEST_CASE(ANewValueThatIsWrongGivesOnlyANotice) {
  ReloadWith("PORT=1");
  const std::pair<const char*, const char*> rows[] = {{"PORT=many", "a whole number"},
                                                      {"PORT=13", "a lucky number"},
                                                      {"PORT=${UNDEFINED}", "UNDEFINED"},
                                                      {"PORT=2\nLISTEN=3", "different values"}};
  for (const auto& [text, cause] : rows) {
    BOOST_TEST(ReloadWith(text).ends_with("|PORT"), text);
    BOOST_TEST(Contains(live.CurrentSnapshot().GetErrors().at(0).hint, "a restart would fail"));
    BOOST_TEST(Contains(live.CurrentSnapshot().GetErrors().at(0).message, cause));
    BOOST_TEST(live.Current()->port == 1);
    ReloadWith("PORT=1");
  }
}

BOOST_AUTO_TEST_CASE(ARandomDefaultSurvives) {
  ReloadWith("URL=a");
  const int first = live.Current()->instance;
  BOOST_TEST(ReloadWith("URL=b") == "|URL||");
  BOOST_TEST(live.Current()->instance == first);
}

BOOST_AUTO_TEST_CASE(AKeptValueStaysSecret) {
  Write(".env.secret", "HOST=zebra");
  ReloadWith("URL=${HOST}");
  std::filesystem::remove(".env.secret");
  for (const char* text : {"URL=${HOST}\nHOST=a", "URL=${HOST}\nHOST=b"}) {
    BOOST_TEST(ReloadWith(text) == "|||HOST");
    BOOST_TEST(Lacks(RenderSettings<Listener>(live.CurrentSnapshot()), "zebra"));
    BOOST_TEST(Lacks(RenderKeyTable(live.CurrentSnapshot()), "zebra"));
  }
}

BOOST_AUTO_TEST_CASE(AFixedMapKeepsItsEntries) {
  ReloadWith("SHARD_A=1\nSHARD_B=2");
  BOOST_TEST(ReloadWith("SHARD_A=9\nSHARD_C=3") == "|||SHARD_A,SHARD_B,SHARD_C");
  BOOST_TEST((live.Current()->shards == std::map<std::string, int>{{"A", 1}, {"B", 2}}));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
