#include <dotenv/redact.hpp>

#include "support/diagnostics.hpp"
#include "support/encrypt_sandbox.hpp"

#ifndef _WIN32
#include "support/posix/mounts.hpp"
#endif

namespace dotenv::test {

struct DeliverySandbox : EncryptSandbox {
  DeliverySandbox() {
    Encrypt("A=zebra\n");
    key = TakeKey();
  }

  /// The value is there, with no complaint, and the key is nowhere.
  void ExpectOpened(LoadOptions options, std::string_view directory = "") const {
    options.decryptor = StandardDecryptor();
    options.fail_on_warning = true;
    const DotEnv env = Load(options, directory);
    BOOST_TEST(env.GetValue("A") + Problems(env) == "zebra", Log(env));
    BOOST_TEST(Lacks(Values(env) + AllDiagnostics(env.GetSnapshot()), key.substr(0, 16)));
  }
  bool IsMasked(const std::string& secret, const LoadOptions& options = {}) const {
    Redactor redactor(SecretValues(Load(options).GetSnapshot()));
    std::string out;
    redactor.Feed(secret, out);
    redactor.Finish(out);
    return out == kMask;
  }

  std::string key;
};

BOOST_FIXTURE_TEST_SUITE(key_delivery, DeliverySandbox)

using text::Concat;

BOOST_AUTO_TEST_CASE(AKeyFileMayBeNamed) {
  for (const std::string& text :
       {key + "\n", Concat({std::string(64, '7'), ",", key}), "DOTENV_PRIVATE_KEY_X=" + key}) {
    WritePrivately("mounted/key", text);
    variables.clear();
    ExpectOpened({.private_key_files = {"absent", "mounted/key"}});
    variables = {{"DOTENV_PRIVATE_KEY_CI_FILE", "mounted/key"}};
    ExpectOpened({});
    ExpectOpened({.key_directories = {{"mounted"}}});
  }
  variables = {{"DOTENV_PRIVATE_KEY_FILE", "absent"}};
  BOOST_TEST(Contains(Log(Loaded()), Concat({"(none), ", Path(".env.keys"), " (not found), ",
                                             Path("absent"), " (not found)"})));
}

BOOST_AUTO_TEST_CASE(AKeyInPlaceOfAPathIsNotShown) {
  variables = {{"DOTENV_PRIVATE_KEY_FILE", key.substr(1)}};
  const DotEnv env = Load({.decryptor = StandardDecryptor(), .private_key_files = {key}});
  BOOST_TEST(Contains(Log(env), "in place of a key file's path"));
  BOOST_TEST(Lacks(Log(env), key.substr(1, 16)));
}

BOOST_AUTO_TEST_CASE(AKeyOfAnyLayerServesAndIsNoValue) {
  for (const bool streaming : {false, true}) {
    ExpectOpened({.streaming_evaluation = streaming, .overrides = {{"DOTENV_PRIVATE_KEY", key}}});
  }
  Write("one/DOTENV_PRIVATE_KEY", key + "\n");
  ExpectOpened({.key_directories = {{"one"}}});
  Write("two/.env.keys", "DOTENV_PRIVATE_KEY=" + key);
  ExpectOpened({.key_directories = {{"two"}}});
  WritePrivately("keys/k", key);
  for (const std::string& line :
       {"DOTENV_PRIVATE_KEY=" + key, Concat({"DOTENV_PRIVATE_KEY=${NONE:-}", key}),
        std::string("DOTENV_PRIVATE_KEY_FILE=../keys/k")}) {
    Write("app/.env.local", "B=${A}\n" + line);
    ExpectOpened({}, "app");
    ExpectOpened({.streaming_evaluation = true}, "app");
  }
}

BOOST_AUTO_TEST_CASE(AKeyThatNoDecryptorAskedForStaysAValue) {
  Write(".env.local", "DOTENV_PRIVATE_KEY_MINE=mine");
  variables = {{"DOTENV_PRIVATE_KEY", key}};
  BOOST_TEST(Value("A") + Value("DOTENV_PRIVATE_KEY_MINE") == "zebramine");

  variables.clear();
  BOOST_TEST(Tool({"set", "--encrypt", "SOPS_AGE_KEY", "for the child"}).status == 0);
  Write(".env.local", "DOTENV_PRIVATE_KEY=" + key);
  BOOST_TEST(Value("SOPS_AGE_KEY") == "for the child");
  BOOST_TEST(Contains(Log(Loaded()), "is a private key, and no value"));
}

BOOST_AUTO_TEST_CASE(AKeyFileInAKeyDirectoryIsNeverAValue) {
  Write("keys/.env.keys", "DOTENV_PRIVATE_KEY=" + key);
  Write("keys/B", "b");
  BOOST_TEST(Values(Parse("", {.key_directories = {{"keys"}}})) == "B=b");
  Write("keys/named", key);
  BOOST_TEST(Lacks(
      Values(Parse("DOTENV_PRIVATE_KEY_FILE=keys/named", {.key_directories = {{"keys"}}})), key));
}

BOOST_AUTO_TEST_CASE(TheProfileMayNeedAKeyOfALayer) {
  Write(".env.zebra", "B=b");
  Write(".env.local", "DOTENV_PRIVATE_KEY=" + key);
  BOOST_TEST(Load({.decryptor = StandardDecryptor(), .profile_key = "A"}).GetValue("B") == "b");
}

BOOST_AUTO_TEST_CASE(TheKeyFileAtTheTopOfARepositoryServes) {
  Write("repo/apps/web/.env", Read(".env"));
  WritePrivately("repo/.env.keys", "DOTENV_PRIVATE_KEY=" + key);
  BOOST_TEST(!Load({.decryptor = StandardDecryptor()}, "repo/apps/web").TryGetValue("A"));
  Write("repo/.git", "gitdir: elsewhere");
  ExpectOpened({}, "repo/apps/web");
}

BOOST_AUTO_TEST_CASE(AKeyForAProfileThatIsNotLoadedGetsANotice) {
  Write(".env", "APP_ENV=dev");
  variables = {{"DOTENV_PRIVATE_KEY_PRODUCTION", key}};
  BOOST_TEST(Problems(Load()) == "");
  Write(".env.production", "");
  BOOST_TEST(Problems(Load(ServiceOptions())) == "notice@0:0");
  BOOST_TEST(Contains(Log(Load({.profile_key = "APP_ENV"})), "choose the profile production"));
  BOOST_TEST(Problems(Load({.profile = "production"})) == "");
  variables = {{"DOTENV_PRIVATE_KEY_PRODUCTION_FILE", "key"}};
  BOOST_TEST(Problems(Load()) == "notice@0:0");
  variables["DOTENV_PRIVATE_KEY_DEV"] = key;
  BOOST_TEST(Problems(Load({.profile_key = "APP_ENV"})) == "");
}

BOOST_AUTO_TEST_CASE(EveryKeyWithinReachIsRedacted) {
  const std::string other(64, '7');
  variables = {{"DOTENV_PRIVATE_KEY", Concat({other, ",", key})}};
  BOOST_TEST((IsMasked(key) && IsMasked(other)));
  variables.clear();
  BOOST_TEST(!IsMasked(key));
  Write("named", key + "\nAGE-SECRET-KEY-1QQQ");
  BOOST_TEST((IsMasked(key, {.private_key_files = {"named"}}) &&
              IsMasked("AGE-SECRET-KEY-1QQQ", {.private_key_files = {"named"}})));
  BOOST_TEST(IsMasked(
      key, {.overrides = {{"DOTENV_PRIVATE_KEY", key}}, .decryptor = StandardDecryptor()}));
  Write(".env.keys", Concat({"DOTENV_PRIVATE_KEY_CI=", other, ",", key}));
  BOOST_TEST((IsMasked(key) && IsMasked(other)));
}

#ifndef _WIN32
BOOST_AUTO_TEST_CASE(TheKeyFileBesideASymlinksTargetServes) {
  Write("shared/.env", Read(".env"));
  WritePrivately("shared/.env.keys", key);
  std::filesystem::remove(".env");
  std::filesystem::create_symlink("shared/.env", ".env");
  ExpectOpened({});
}

BOOST_AUTO_TEST_CASE(NoDeliveredKeyReachesAChild) {
  Write("keys/.env.keys", "DOTENV_PRIVATE_KEY=" + key);
  Write("keys/DOTENV_PRIVATE_KEY_CI", key);
  const Outcome run =
      Tool({"run", "--keys-dir", "keys", "--set", "DOTENV_PRIVATE_KEY=" + key, "--", "env"});
  BOOST_TEST((Contains(run.out, "A=zebra") && Lacks(run.out, key)));
}

BOOST_AUTO_TEST_CASE(OthersMayReadAKeyFileOnAReadOnlyMount,
                     *boost::unit_test::precondition(CanMount)) {
  Write("mounted/key", key);
  std::filesystem::permissions("mounted/key", std::filesystem::perms(0644));
  const std::string get = R"("$0" get A --fail-on-warning --private-key-file mounted/key)";
  BOOST_TEST(Contains(WithOwnMounts(*this, get).err, "is open to others"));
  const Outcome mounted = WithOwnMounts(*this, "mount --bind -o ro mounted mounted; " + get);
  BOOST_TEST(mounted.out + mounted.err == "zebra\n");
}
#endif

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
