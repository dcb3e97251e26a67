// Holds every way to read a key against the model, over random layers, options and earlier loads.

#include <dotenv/typed.hpp>

#include "properties/precedence_model.hpp"
#include "support/fake_source.hpp"
#include "support/property.hpp"
#include "support/sandbox.hpp"
#include "support/shapes.hpp"
#include "support/toy_cipher.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(precedence, Sandbox)

namespace fs = std::filesystem;

struct Account {
  std::string host = "default";
  Secret<std::string> password{"default"};
};

void Describe(Binder& fields, Account& account) {
  fields.Optional("HOST", account.host).Optional("PW", account.password);
}

int Below(int count) { return *rc::gen::resize(100, rc::gen::inRange(0, count)); }
bool OneIn(int count) { return Below(count) == count - 1; }

// One case: it makes up loads, writes their files, and keeps the model in step with a `DotEnv`.
class Scenario {
 public:
  struct Step {
    model::Load load;
    LoadOptions options;
    std::string directory;
  };

  explicit Scenario(const Sandbox& sandbox) : sandbox_(sandbox) {
    fs::remove_all("case");
    if (is_in_repository_) sandbox_.Write("case/.git", "");
    for (const model::Entry& entry : NewEntries(true)) {
      expected.environment[entry.name] = entry;
      RC_LOG() << "variable " << entry.name << "=" << Written(entry) << "\n";
      variables_[Spelled(entry.name)] = Written(entry);
    }
    first_environment_ = expected.environment;
    for (const auto& [name, value] : variables_) {
      if (uses_process_) setenv(name.c_str(), value.c_str(), 1);
    }
  }
  Scenario(const Scenario&) = delete;
  Scenario& operator=(const Scenario&) = delete;
  ~Scenario() {
    for (const char* name : {"HOST", "PW", "PW_FILE", "host", "pw", "pw_file"}) unsetenv(name);
  }

  Step NewStep() {
    Step step{.load = {.environment_wins = OneIn(3),
                       .keeps_existing = OneIn(3),
                       .first_definition_wins = OneIn(8),
                       .has_file_key = !OneIn(3),
                       .ignores_empty = OneIn(3),
                       .stops_at_repository = OneIn(2)},
              .options = {.case_sensitive_keys = !ignores_case_, .streaming_evaluation = OneIn(3)},
              .directory = "case/" + std::to_string(++steps_) + "/app"};
    LoadOptions& options = step.options;
    options.environment_wins = step.load.environment_wins;
    options.do_not_override_existing = step.load.keeps_existing;
    options.first_definition_wins = step.load.first_definition_wins;
    options.ignore_empty_variables = step.load.ignores_empty;
    options.stop_at_repository = step.load.stops_at_repository;
    if (step.load.has_file_key) options.file_keys = {"PW"};
    if (!uses_process_) options.environment = variables_;
    RC_LOG() << step.directory << ": wins " << options.environment_wins << ", keeps "
             << options.do_not_override_existing << ", first " << options.first_definition_wins
             << ", streaming " << options.streaming_evaluation << ", file key "
             << step.load.has_file_key << ", ignores empty " << step.load.ignores_empty
             << ", stops " << step.load.stops_at_repository << "\n";
    AddSources(step, Rank::kBelowFiles, step.load.files);
    AddParent(step);
    AddFile(step, ".env");
    AddFile(step, ".env.local");
    AddSources(step, Rank::kAboveFiles, step.load.files);
    AddLiterals(step);
    return step;
  }

  void LoadEarlier() {
    // Only a small load onto many keys takes over their tables.
    if (steps_ == 0 && !uses_process_ && OneIn(2)) {
      RC_ASSERT(env.LoadString(Numbered("K@=x\n", 100),
                               {.case_sensitive_keys = !ignores_case_, .environment = variables_})
                    .has_value());
    }
    const Step step = NewStep();
    const Snapshot held = OneIn(2) ? env.GetSnapshot() : Snapshot();
    const bool has_loaded = env.LoadLayered(step.directory, step.options).has_value();
    expected.Apply(step.load, first_environment_);
    RC_ASSERT(has_loaded == !expected.has_failed);
    if (!uses_process_ || OneIn(2)) return;
    RC_LOG() << "exported\n";
    RC_ASSERT(env.ExportToProcess().has_value());
    for (const auto& [name, answer] : expected.defined) {
      if (answer && answer->value) expected.environment[name] = {name, *answer->value};
    }
  }

  // What the model says after the step, above the earlier loads or alone.
  model::Model After(const model::Load& load) const {
    model::Model after = expected;
    after.Apply(load, first_environment_);
    return after;
  }
  model::Model Alone(const model::Load& load) const {
    model::Model alone{.environment = expected.environment, .contents = expected.contents};
    alone.Apply(load, alone.environment);
    return alone;
  }

  std::string Spelled(const std::string& name) const {
    const Variables lower{{"HOST", "host"}, {"PW", "pw"}, {"PW_FILE", "pw_file"}};
    return ignores_case_ && OneIn(2) ? lower.at(name) : name;
  }

  DotEnv env{{.parent_depth = 1}};
  model::Model expected;

 private:
  static std::string Written(const model::Entry& entry) {
    return entry.is_encrypted ? ToyCipher::Seal(entry.value) : entry.value;
  }

  // Each value is unique, so it shows where it came from.
  model::Entry NewEntry(const std::string& name, bool may_encrypt) {
    const std::string token = text::Concat({"v", std::to_string(++values_)});
    model::Entry entry{name, token, may_encrypt && OneIn(4)};
    if (OneIn(6)) {
      entry.value = "";
    } else if (name == "PW_FILE") {
      entry.value = sandbox_.Path("case/" + token);
      if (!OneIn(10))
        sandbox_.Write(entry.value, expected.contents[entry.value] = OneIn(10) ? "" : token);
    }
    return entry;
  }

  std::vector<model::Entry> NewEntries(bool may_encrypt) {
    std::vector<model::Entry> entries;
    for (const char* name : {"HOST", "PW", "PW_FILE"}) {
      if (OneIn(3)) entries.push_back(NewEntry(name, may_encrypt));
    }
    return entries;
  }

  void AddFile(Step& step, const char* name) {
    model::Layer layer{sandbox_.Path((fs::path(step.directory) / name).lexically_normal().string()),
                       NewEntries(true)};
    if (OneIn(4)) layer.entries.push_back(NewEntry(OneOf({"HOST", "PW", "PW_FILE"}), true));
    std::string lines;
    for (model::Entry& entry : layer.entries) {
      // Compose puts a file's own ciphertext into the environment.
      const auto variable = first_environment_.find(entry.name);
      if (variable != first_environment_.end() && variable->second.is_encrypted && OneIn(2))
        entry = variable->second;
      if (entry.is_encrypted) step.options.decryptor = std::make_shared<ToyCipher>();
      lines += text::Concat({Spelled(entry.name), "=", Written(entry), "\n"});
    }
    RC_LOG() << name << ":\n" << lines;
    sandbox_.Write(layer.place, lines);
    step.load.files.push_back(std::move(layer));
  }

  // The nearest repository's top is the directory, its parent, or further up, unless there is none.
  void AddParent(Step& step) {
    sandbox_.Write(step.directory + "/.env", "");
    const int top = Below(4);
    RC_LOG() << "top " << top << "\n";
    if (top < 2) sandbox_.Write(step.directory + (top == 0 ? "/.git" : "/../.git"), "");
    step.load.parent_is_in_repository = top == 1 || (top > 1 && is_in_repository_);
    if (OneIn(2)) return;
    AddFile(step, "../.env");
    step.load.files.back().is_parents = true;
  }

  void AddLiterals(Step& step) {
    model::Layer keys{
        .place = sandbox_.Path(step.directory + "/keys"), .entries = {}, .delivers_secrets = true};
    if (OneIn(3)) keys.entries = NewEntries(false);
    for (const model::Entry& entry : keys.entries) {
      RC_LOG() << "key file " << entry.name << "=" << entry.value << "\n";
      sandbox_.Write(text::Concat({keys.place, "/", Spelled(entry.name)}), entry.value);
      step.options.key_directories = {{keys.place}};
    }
    step.load.files.push_back(std::move(keys));
    AddSources(step, Rank::kAboveEnvironment, step.load.above_environment);
    model::Layer overrides{"<override>",
                           OneIn(4) ? NewEntries(false) : std::vector<model::Entry>()};
    for (const model::Entry& entry : overrides.entries) {
      RC_LOG() << "override " << entry.name << "=" << entry.value << "\n";
      step.options.overrides[Spelled(entry.name)] = entry.value;
    }
    step.load.above_environment.push_back(std::move(overrides));
  }

  // The ranks come in any order in the options, and the sources all have one name.
  void AddSources(Step& step, Rank rank, std::vector<model::Layer>& layers) {
    std::vector<RankedSource> added;
    while (added.size() < 2 && OneIn(3)) {
      const model::Layer& layer = layers.emplace_back(
          model::Layer{"source" + std::to_string(++values_), NewEntries(false), false, true});
      std::vector<SourceValue> values;
      for (const model::Entry& entry : layer.entries) {
        RC_LOG() << layer.place << " at rank " << static_cast<int>(rank) << ": " << entry.name
                 << "=" << entry.value << "\n";
        values.push_back({.key = Spelled(entry.name), .value = entry.value, .origin = layer.place});
      }
      added.push_back({SourceOf(std::move(values)), rank});
    }
    auto& sources = step.options.sources;
    sources.insert(OneIn(2) ? sources.begin() : sources.end(), added.begin(), added.end());
  }

  const Sandbox& sandbox_;
  const bool ignores_case_ = OneIn(4);
  const bool is_in_repository_ = OneIn(2);
  const bool uses_process_ = OneIn(2);
  Variables variables_;
  model::Environment first_environment_;
  int steps_ = 0;
  int values_ = 0;
};

std::string Said(const std::optional<model::Answer>& answer) {
  return answer ? answer->value.value_or("error") : "absent";
}

std::string Said(const tl::expected<std::optional<Setting>, Error>& found) {
  return !found ? "error" : *found ? (*found)->text : "absent";
}

void CheckGetters(const DotEnv& env, const std::string& key, const model::Model& expected) {
  const std::string name = text::ToUpper(key);
  const auto answer = expected.Get(name);
  const std::optional<std::string> value = answer ? answer->value : std::nullopt;
  const Snapshot snapshot = env.GetSnapshot();
  RC_ASSERT(Said(env.FindSetting(key)) == Said(answer));
  RC_ASSERT(Said(snapshot.FindSetting(key)) == Said(answer));
  RC_ASSERT(env.Get<std::string>(key).value_or("none") == value.value_or("none"));
  const bool is_visible = expected.Stored(name) || expected.environment_is_layer;
  RC_ASSERT(env.TryGetValue(key).value_or("none") ==
            (is_visible ? value.value_or("none") : "none"));

  const Explanation explanation = env.Explain(key, {.reveal = true});
  RC_ASSERT(explanation.value.value_or("none") == value.value_or("none"));
  RC_ASSERT((explanation.status == KeyStatus::kFailed) == (answer && !value));
  if (!value) return;
  const bool is_variable = answer->place == model::kEnvironment;
  RC_ASSERT((explanation.status != KeyStatus::kStored) == is_variable);
  RC_ASSERT(env.FindSetting(key).value()->file.starts_with(is_variable ? "" : answer->place));
  RC_ASSERT(env.FindSetting(key).value()->file == (is_variable ? "" : explanation.origin->file));
}

// To a reference, a definition that failed in an earlier load is not there.
std::string Referenced(const model::Model& expected, const std::string& name, bool in_same_load) {
  auto answer = expected.Get(name);
  const bool has_just_failed = name == "PW" && expected.has_failed && in_same_load;
  if (answer && !answer->value && !has_just_failed) answer = expected.Variable(name);
  return answer ? answer->value.value_or("error") : "";
}

std::string Bound(const model::Model& expected) {
  std::string fields;
  for (const std::string name : {"HOST", "PW"}) {
    const auto answer = expected.Get(name);
    if (answer && !answer->value) return "error";
    // The default does not stand in for a secret that was delivered empty.
    if (answer && answer->is_delivered && answer->value->empty() && name == "PW") return "error";
    fields += answer && !answer->value->empty() ? *answer->value : "default";
    fields += ' ';
  }
  return fields;
}

std::string Bound(const Account& account) {
  return text::Concat({account.host, " ", account.password.Reveal(), " "});
}
std::string Bound(const tl::expected<Account, LoadError>& account) {
  return account ? Bound(*account) : "error";
}

// A `Secret` field counts as a file key, whether or not the load is told of it.
void CheckStructs(const Scenario& scenario, Scenario::Step step) {
  step.load.has_file_key = true;
  const std::string expected = Bound(scenario.After(step.load));
  DotEnv plain = scenario.env;
  static_cast<void>(plain.LoadLayered(step.directory, step.options));
  RC_ASSERT(Bound(Bind<Account>(plain)) == expected);
  RC_ASSERT(Bound(Bind<Account>(plain.GetSnapshot())) == expected);
  DotEnv typed = scenario.env;
  RC_ASSERT(Bound(dotenv::Load<Account>(typed, step.directory, step.options)) == expected);

  Live<Account> live(step.directory, step.options, {.limits = {.parent_depth = 1}});
  RC_ASSERT((live.Reload() ? Bound(*live.Current()) : "error") == Bound(scenario.Alone(step.load)));
}

BOOST_AUTO_TEST_CASE(EveryRouteGivesWhatTheModelDoes) {
  BOOST_TEST(Holds([&] {
    Scenario scenario(*this);
    for (int earlier = Below(4); earlier > 0; --earlier) scenario.LoadEarlier();
    const Scenario::Step step = scenario.NewStep();
    CheckStructs(scenario, step);

    Write(step.directory + "/.env.secret",
          text::Concat({"REF_HOST=${", scenario.Spelled("HOST"), ":-}\nREF_PW=${",
                        scenario.Spelled("PW"), ":-}"}));
    DotEnv& env = scenario.env;
    static_cast<void>(env.LoadLayered(step.directory, step.options));
    const model::Model expected = scenario.After(step.load);
    for (const char* name : {"HOST", "PW", "PW_FILE"})
      CheckGetters(env, scenario.Spelled(name), expected);
    for (const std::string name : {"HOST", "PW"}) {
      RC_ASSERT(env.GetValue("REF_" + name, "error") == Referenced(expected, name, true));
      RC_ASSERT(env.Expand(text::Concat({"${", name, ":-}"})).value_or("error") ==
                Referenced(expected, name, false));
    }
  }));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
