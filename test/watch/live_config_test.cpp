#include <atomic>
#include <dotenv/edit.hpp>
#include <dotenv/typed.hpp>
#include <fstream>
#include <stdexcept>

#include "support/live.hpp"
#include "support/sandbox.hpp"
#include "support/toy_cipher.hpp"
#include "text/chars.hpp"
#include "watch/retry.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(live_config, Sandbox)

LoadResult Layers(DotEnv& env) { return env.LoadLayered(); }

BOOST_AUTO_TEST_CASE(AGoodReloadDropsKeysAndSaysWhatChanged) {
  std::string told;
  const auto on_change = [&](const Snapshot&, const Changes& changes) {
    told +=
        text::Concat({"+", text::Join(changes.added, ","), " ~", text::Join(changes.changed, ","),
                      " -", text::Join(changes.removed, ",")});
  };
  Write(".env", "SAME=1\nCHANGED=1\nGONE=1");
  LiveConfig live(Layers, Quick({.on_change = on_change}));
  BOOST_TEST(live.Current().Entries().empty());
  BOOST_TEST(live.Reload().has_value());
  const Snapshot first = live.Current();
  Write(".env", "SAME=1\nCHANGED=2\nNEW=1");
  BOOST_TEST(live.Reload().has_value());
  BOOST_TEST(live.Reload().has_value());
  BOOST_TEST(told == "+NEW ~CHANGED -GONE");
  BOOST_TEST((!live.Current().Find("GONE") && first.Find("GONE")));
}

BOOST_AUTO_TEST_CASE(AFailedOrRejectedReloadKeepsTheLastGoodSnapshot) {
  const auto validate = [](const Snapshot& candidate) -> LoadResult {
    if (candidate.Find("THROW")) throw std::runtime_error("zebra42");
    const auto port = candidate.Get<int>("PORT");
    return port ? LoadResult() : tl::make_unexpected(LoadError{{port.error()}});
  };
  std::string reasons;
  LiveConfig live(Layers, Quick({.validate = validate, .on_error = [&](const LoadError& error) {
                                   reasons += error.errors.at(0).message + "\n";
                                 }}));
  Write(".env", "PORT=80");
  BOOST_TEST(live.Reload().has_value());
  for (const char* text : {"PORT='81", "PORT=x", "PORT=82\nTHROW=1"}) {
    Write(".env", text);
    BOOST_TEST(!live.Reload());
    BOOST_TEST(live.Current().Find("PORT").value_or("") == "80");
  }
  BOOST_TEST(Contains(reasons, "Unterminated single quote\nInvalid value for PORT"));
  BOOST_TEST(reasons.ends_with("The validator threw an exception\n"));
}

BOOST_AUTO_TEST_CASE(WatchSeesEveryFileThatTheLoadConsidered) {
  Write(".env", "#include \"part.env\"");
  Write("part.env", "A=1");
  Write("keys/K", "1");
  LiveConfig live([](DotEnv& env) { return env.LoadLayered(".", {.key_directories = {{"keys"}}}); },
                  Quick());
  live.Watch();
  BOOST_TEST(Reaches(live, "A", "1"));
  Write("part.env", "A=2");
  BOOST_TEST(Reaches(live, "A", "2"));
  Write(".env.local", "A=3");
  BOOST_TEST(Reaches(live, "A", "3"));
  BOOST_TEST(SetValue(".env.local", "A", "4").has_value());
  BOOST_TEST(Reaches(live, "A", "4"));
  Write(".env.SECRET", "A=5");
  BOOST_TEST(Reaches(live, "A", "5"));
  Write("keys/NEW", "1");
  BOOST_TEST(Reaches(live, "NEW", "1"));
  std::filesystem::remove("keys/K");
  BOOST_TEST(Reaches(live, "K", "absent"));
}

BOOST_AUTO_TEST_CASE(WatchOutlastsAResetInsideTheRecipe) {
  Write("choice", "FILE=a");
  Write("a", "A=1");
  Write("b", "A=3");
  LiveConfig live(
      [](DotEnv& env) {
        env = DotEnv({.max_errors = 5});
        static_cast<void>(env.LoadFiles({"choice"}));
        const std::string file = env.GetValue("FILE");
        env.Clear();
        DotEnv other;
        LoadResult loaded = other.LoadFiles({file});
        env = other;
        return loaded;
      },
      Quick());
  live.Watch();
  BOOST_TEST(Reaches(live, "A", "1"));
  Write("a", "A=2");
  BOOST_TEST(Reaches(live, "A", "2"));
  Write("choice", "FILE=b");
  BOOST_TEST(Reaches(live, "A", "3"));
}

BOOST_AUTO_TEST_CASE(AFileThatWasLoadedOutsideTheRecipeDoesNotHoldUpReloads) {
  Write("defaults", "BASE=old");
  Write(".env", "A=1");
  DotEnv defaults;
  BOOST_TEST(defaults.LoadFiles({"defaults"}).has_value());
  Write("defaults", "BASE=newer");
  LiveConfig live([&](DotEnv& env) { return (env = defaults).LoadFiles({".env"}); }, Quick());
  live.Watch();
  BOOST_TEST(Reaches(live, "A", "1"));
  Write(".env", "A=2");
  BOOST_TEST(Reaches(live, "A", "2"));
  BOOST_TEST(Reaches(live, "BASE", "old"));
}

BOOST_AUTO_TEST_CASE(WatchFollowsAFileThatIsDecodedAndALoadWhoseHookThrew) {
  std::atomic<int> errors = 0;
  Write(".env", "A=$UNKNOWN\r\n");
  LiveConfig live(
      [](DotEnv& env) {
        env.OnResolveSymbol([](const std::string&, const std::string&) -> std::string {
          throw std::runtime_error("no");
        });
        return env.LoadFiles({".env"}, {.encoding = Encoding::kLatin1});
      },
      Quick({.on_error = [&](const LoadError&) { ++errors; }}));
  live.Watch();
  BOOST_TEST(Eventually([&] { return errors > 0; }));
  Write(".env", "A=caf\xE9\r\n");
  BOOST_TEST(Reaches(live, "A", "café"));
}

BOOST_AUTO_TEST_CASE(WatchRecoversFromABrokenFileAndAThrowingCallback) {
  std::atomic<int> errors = 0;
  Write(".env", "A=1");
  LiveConfig live(
      Layers,
      Quick({.on_change = [](const Snapshot&, const Changes&) { throw std::runtime_error("no"); },
             .on_error = [&](const LoadError&) { ++errors; }}));
  BOOST_TEST(live.Reload().has_value());
  live.Watch();
  Write(".env.local", "A='");
  BOOST_TEST(Eventually([&] { return errors > 0; }));
  Write(".env.local", "A=2");
  BOOST_TEST(Reaches(live, "A", "2"));
  Write(".env.local", "A=3");
  BOOST_TEST(Reaches(live, "A", "3"));
}

// The recipe itself plays the slow writer, so that no timing is involved.
BOOST_AUTO_TEST_CASE(WhatChangesDuringALoadIsNotPublished) {
  std::atomic<int> loads = 0;
  std::atomic<bool> saw_partial = false;
  const auto recipe = [&](DotEnv& env) {
    LoadResult loaded = env.LoadLayered();
    if (++loads == 2) std::ofstream(".env", std::ios::app) << "whole";
    return loaded;
  };
  Write(".env", "A=old");
  LiveConfig live(recipe, Quick({.on_change = [&](const Snapshot& now, const Changes&) {
                    saw_partial = saw_partial || now.Find("A") != "half-whole";
                  }}));
  BOOST_TEST(live.Reload().has_value());
  Write(".env", "A=half-");
  live.Watch();
  BOOST_TEST(Reaches(live, "A", "half-whole"));
  BOOST_TEST(!saw_partial);
}

BOOST_AUTO_TEST_CASE(ReadersDoNotWaitForALoad) {
  std::atomic<bool> loading = false;
  std::atomic<bool> release = false;
  LiveConfig live([&](DotEnv& env) {
    loading = true;
    Eventually([&] { return release.load(); });
    return env.LoadString("A=1");
  });
  live.Watch();
  BOOST_TEST(Eventually([&] { return loading.load(); }));
  BOOST_TEST(!live.Current().Find("A"));
  release = true;
  BOOST_TEST(Reaches(live, "A", "1"));
}

// If the destructor waited out the interval, the test would never end.
BOOST_AUTO_TEST_CASE(DestructionDoesNotWaitForTheNextPoll) {
  Write(".env", "A=1");
  LiveConfig live(Layers, {.limits = {.parent_depth = 0}, .poll_interval = std::chrono::hours(24)});
  live.Watch();
  BOOST_TEST(Reaches(live, "A", "1"));
}

BOOST_AUTO_TEST_CASE(RelativePathsAndCommandsStayWhereTheyStarted) {
  Write("elsewhere/.env", "A=wrong");
  Write("keys/K", "k");
  Write("text", "t");
  const std::string command = kWindows ? "$(type text)" : "$(cat text)";
  const auto recipe = [](DotEnv& env) {
    return env.LoadLayered(".", {.allow_command_subst = true, .key_directories = {{"keys"}}});
  };
  for (const bool loads_first : {true, false}) {
    Write(".env", "A=1");
    LiveConfig live(recipe, Quick());
    if (loads_first) BOOST_TEST(live.Reload().has_value());
    if (!loads_first) live.Watch();
    std::filesystem::current_path("elsewhere");
    BOOST_TEST((live.Reload() && live.Current().Find("A") == "1"));
    live.Watch();
    Write(".env", "A=${K}" + command);
    BOOST_TEST(Reaches(live, "A", "kt"));
    BOOST_TEST(DotEnv().GetPath("DOTENV_TEST_UNSET", ".") == Path("elsewhere"));
    std::filesystem::current_path(Path());
  }
}

BOOST_AUTO_TEST_CASE(LosingTheOnlyFileOrARequiredOneIsAFailure) {
  LoadOptions options{.key_directories = {{"keys"}}, .overrides = {{"O", "1"}}};
  LiveConfig live([&](DotEnv& env) { return env.LoadLayered(".", options); }, Quick());
  Write("keys/K", "1");
  BOOST_TEST(live.Reload().has_value());
  std::filesystem::remove("keys/K");
  BOOST_TEST(live.Reload().error().errors.at(0).file == Path("keys/K"));

  Write("keys/K", "1");
  Write(".env", "A=1");
  BOOST_TEST(live.Reload().has_value());
  for (const char* text : {"", "# nothing\n"}) {
    Write(".env", text);
    BOOST_TEST(live.Reload().error().errors.at(0).file == Path(".env"));
  }
  std::filesystem::remove(".env");
  BOOST_TEST((!live.Reload() && live.Current().Find("A") == "1"));
  Write(".env.local", "A=2");
  BOOST_TEST(live.Reload().has_value());
  options.required_files = {".env"};
  BOOST_TEST(!live.Reload());
}

BOOST_AUTO_TEST_CASE(ARecipesOwnDefaultsMayBeAllThatIsLeft) {
  Write(".env", "A=2");
  LiveConfig live([](DotEnv& env) { return env.LoadString("A=1") ? Layers(env) : LoadResult(); },
                  Quick());
  BOOST_TEST(live.Reload().has_value());
  std::filesystem::remove(".env");
  BOOST_TEST((live.Reload() && live.Current().Find("A") == "1"));
}

BOOST_AUTO_TEST_CASE(APassingFailureIsRetriedAndTheRecoveryTold) {
  std::atomic<int> failures_left = 0;
  std::atomic<int> errors = 0;
  std::atomic<int> recoveries = 0;
  const auto recipe = [&](DotEnv& env) {
    if (failures_left > 0 && failures_left-- > 0) throw std::runtime_error("not yet");
    return Layers(env);
  };
  LiveConfig live(recipe, Quick({.on_error = [&](const LoadError&) { ++errors; },
                                 .on_recovery = [&](const Snapshot&) { ++recoveries; }}));
  Write(".env", "A=1");
  failures_left = 3;
  live.Watch();
  BOOST_TEST(Eventually([&] { return recoveries == 1; }));
  BOOST_TEST((errors == 1 && live.Current().Find("A") == "1"));

  failures_left = 1;
  BOOST_TEST(!live.Reload());
  BOOST_TEST(Eventually([&] { return recoveries == 2; }));
  // Written in place, it might be seen empty, which is one more error.
  Write("next", "A=two");
  std::filesystem::rename("next", ".env");
  BOOST_TEST(Reaches(live, "A", "two"));
  BOOST_TEST((errors == 2 && recoveries == 2));
}

BOOST_AUTO_TEST_CASE(AFaultInTheTextWaitsForAnEdit) {
  const auto is_retried = [](const Error& error) {
    watch::Retry retry;
    return retry.NoteFailure({{error}}) && retry.IsDue();
  };
  BOOST_TEST(!is_retried(Parse("A='").GetErrors().at(0)));
  BOOST_TEST(is_retried(Parse("#include \"gone\"").GetErrors().at(0)));
}

BOOST_AUTO_TEST_CASE(TheLongestIntervalMeansNever) {
  constexpr auto kNever = std::chrono::milliseconds::max();
  Write(".env", "A=1");
  LiveConfig unpolled(Layers, {.poll_interval = kNever, .settle_time = {}});
  LiveConfig unsettled(Layers, {.poll_interval = {}, .settle_time = kNever});
  LiveConfig quick(Layers, Quick());
  for (LiveConfig* each : {&unpolled, &unsettled, &quick}) {
    each->Watch();
    BOOST_TEST(Reaches(*each, "A", "1"));
  }
  for (const std::string value : {"22", "333", "4444"}) {
    Write(".env", "A=" + value);
    BOOST_TEST(Reaches(quick, "A", value));
  }
  BOOST_TEST((unpolled.Current().Find("A") == "1" && unsettled.Current().Find("A") == "1"));
}

BOOST_AUTO_TEST_CASE(AKeyFileIsWatched) {
  const auto cipher = std::make_shared<ToyCipher>();
  cipher->key_file = Path("key");
  Write(".env", "A=" + ToyCipher::Seal("1"));
  Write("key", "wrong");
  LiveConfig live([&](DotEnv& env) { return env.LoadLayered(".", {.decryptor = cipher}); },
                  Quick());
  BOOST_TEST(!live.Reload());
  live.Watch();
  Write("key", "right");
  BOOST_TEST(Reaches(live, "A", "1"));
}

// Fails once, so that the next good reload is a recovery and a change.
void FailOnce(const Sandbox& sandbox, LiveConfig& live) {
  sandbox.Write(".env", "A=1");
  BOOST_REQUIRE(live.Reload());
  sandbox.Write(".env", "A='");
  BOOST_REQUIRE(!live.Reload());
  sandbox.Write(".env", "A=2");
}

BOOST_AUTO_TEST_CASE(ChangesComeInOrderWhenACallbackReloads) {
  std::string told;
  std::optional<LiveConfig> live;
  live.emplace(
      Layers,
      Quick({.on_change = [&](const Snapshot& now, const Changes&) { told += *now.Find("A"); },
             .on_recovery =
                 [&](const Snapshot&) {
                   Write(".env", "A=3");
                   BOOST_TEST(live->Reload().has_value());
                 }}));
  FailOnce(*this, *live);
  BOOST_TEST(live->Reload().has_value());
  BOOST_TEST(told == "23");
}

BOOST_AUTO_TEST_CASE(ACallbackThatThrowsStopsNoOther) {
  std::string told;
  LiveConfig live(
      Layers,
      Quick({.on_change = [&](const Snapshot& now, const Changes&) { told += *now.Find("A"); },
             .on_recovery = [](const Snapshot&) { throw std::runtime_error("no"); }}));
  FailOnce(*this, live);
  BOOST_CHECK_THROW(static_cast<void>(live.Reload()), std::runtime_error);
  BOOST_TEST(told == "2");
}

BOOST_AUTO_TEST_CASE(AValidatorThatReloadsIsNotOvertakenByTheOlderLoad) {
  std::optional<LiveConfig> live;
  live.emplace(Layers, Quick({.validate = [&](const Snapshot& candidate) {
                 if (candidate.Find("A") != "1") return LoadResult();
                 Write(".env", "A=2");
                 return live->Reload();
               }}));
  Write(".env", "A=1");
  BOOST_TEST(live->Reload().has_value());
  BOOST_TEST(Reaches(*live, "A", "2"));
}

BOOST_AUTO_TEST_CASE(TheFileOfASecretThatIsBoundIsWatched) {
  Write(".env", "PW_FILE=pw");
  for (const bool in_validator : {false, true}) {
    std::atomic<bool> saw_rotation = false;
    const auto bind = [&](const Settings& settings) {
      Secret<std::string> password;
      LoadResult bound = Binder(settings).Required("PW", password).Finish();
      if (password.Reveal() == "rotated") saw_rotation = true;
      return bound;
    };
    const auto recipe = [&](DotEnv& env) {
      return Layers(env).and_then([&] { return in_validator ? LoadResult() : bind(env); });
    };
    Write("pw", "first");
    LiveConfig live(recipe, in_validator ? Quick({.validate = bind}) : Quick());
    BOOST_TEST(live.Reload().has_value());
    live.Watch();
    Write("pw", "rotated");
    BOOST_TEST(Eventually([&] { return saw_rotation.load(); }));
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
