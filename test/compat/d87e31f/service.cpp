// settings.hpp, convert.hpp, bind.hpp and live_config.hpp.

#include <dotenv/bind.hpp>
#include <dotenv/convert.hpp>
#include <dotenv/live_config.hpp>
#include <dotenv/settings.hpp>
#include <thread>

#include "expect.hpp"

enum class Level { kInfo, kDebug };

struct Word {
  std::string text;
};

template <>
struct dotenv::EnumNames<Level> {
  static constexpr std::pair<std::string_view, Level> kNames[] = {{"info", Level::kInfo},
                                                                  {"debug", Level::kDebug}};
};

template <>
struct dotenv::Converter<Word> {
  static Converted<Word> Convert(const RawValue& value) {
    if (value.text.empty()) return tl::make_unexpected("expected a word");
    return Word{std::string(value.directory).append(value.text)};
  }
};

static_assert(dotenv::NamedEnum<Level>);

namespace {

using namespace compat;
using namespace dotenv;
using namespace std::chrono_literals;

// Each key's value is its own name.
class Echo : public Settings {
 public:
  tl::expected<std::optional<Setting>, Error> FindSetting(std::string_view key) const override {
    if (key == "GONE") return std::nullopt;
    return Setting{.text = std::string(key),
                   .file = "/etc/echo",
                   .directory = "/etc",
                   .line = 1,
                   .column = 2,
                   .excerpt = ""};
  }
};

void TypedValues() {
  const Echo original;
  Echo echo = original;
  echo = original;
  EXPECT(echo.Get<std::string>("x") == "x" && echo.Get<bool>("yes") == true);
  EXPECT(echo.Get<int>("-1") == -1 && !echo.Get<std::uint8_t>("256"));
  EXPECT(echo.Get<double>("1.5") == 1.5 && echo.Get<std::chrono::seconds>("1m") == 60s);
  EXPECT(echo.Get<ByteSize>("2KiB") == ByteSize{.bytes = 2048});
  EXPECT(echo.Get<std::filesystem::path>("d").value() == "/etc/d");
  EXPECT(echo.Get<std::vector<int>>("1, 2") == std::vector{1, 2});
  EXPECT(!echo.Get<std::optional<int>>("GONE").value());
  EXPECT(echo.Get<Level>("DEBUG") == Level::kDebug && echo.Get<Word>("/w")->text == "/etc/w");
  EXPECT(echo.GetOr("GONE", 7) == 7 && echo.GetOr("GONE", "text") == "text");
  EXPECT(echo.TryGetPath("d") == "/etc/d" && echo.GetPath("GONE", "/f") == "/f");
  EXPECT(Converter<int>::Convert(RawValue{.text = "3", .directory = ""}) == 3);
  EXPECT(echo.FindSetting("K").value()->Reject("K", "no").message == "Invalid value for K: no");
  echo.Get<int>("ignored");
  echo.GetOr("ignored", 1);
}

void Binding() {
  DotEnv env;
  env.LoadString("APP_PORT=80\nAPP_POOL=x");
  int port = 0;
  int pool = 8;
  EXPECT(Binder(env).Required("APP_PORT", port).Optional("APP_GONE", pool).Finish());
  Binder binder(env, "APP_");
  binder.Optional("POOL", pool).Required("GONE", port);
  EXPECT(port == 80 && pool == 8 && binder.Finish().error().errors.size() == 2);
}

void Reloading() {
  Changes told{.added = {}, .changed = {}, .removed = {}};
  int failures = 0;
  const LiveConfig::Recipe recipe = [](DotEnv& env) { return env.LoadLayered(); };
  const LiveOptions options{
      .limits = {.parent_depth = 0},
      .validate = [](const Snapshot& candidate) -> LoadResult {
        if (candidate.Find("BAD")) return tl::make_unexpected(LoadError{{Error{}}});
        return {};
      },
      .on_change = [&](const Snapshot& /*current*/, const Changes& changes) { told = changes; },
      .on_error = [&](const LoadError& /*error*/) { ++failures; },
      .poll_interval = 5ms,
      .settle_time = 5ms};
  LiveConfig live(recipe, options);
  Write(".env", "A=1\nB=1");
  live.Reload();
  Write(".env", "A=2\nC=1");
  EXPECT(live.Reload());
  EXPECT(told.added.at(0) + told.changed.at(0) + told.removed.at(0) == "CAB");
  Write(".env", "BAD=1");
  EXPECT(!live.Reload() && failures == 1 && live.Current().Find("A") == "2");

  live.Watch();
  Write(".env", "A=3");
  for (int wait = 0; wait < 6000 && live.Current().Find("A") != "3"; ++wait) {
    std::this_thread::sleep_for(5ms);
  }
  EXPECT(live.Current().Find("A") == "3");
}

}  // namespace

int main() {
  return Run([] {
    TypedValues();
    Binding();
    Reloading();
  });
}
