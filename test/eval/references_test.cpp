#include "host/path.hpp"
#include "support/sandbox.hpp"
#include "support/shapes.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(references, Sandbox)

BOOST_AUTO_TEST_CASE(Operators) {
  CheckRows(*this,
            {
                {"E=\nS=s\nA=${N-d}${E-d}${S-d}\nB=${N:-d}${E:-d}${S:-d}", "E=|S=s|A=ds|B=dds"},
                {"E=\nS=s\nA=${N+a}${E+a}${S+a}\nB=${N:+a}${E:+a}${S:+$S}", "E=|S=s|A=aa|B=s"},
                {"E=\nA=${E?}\nB=${E:?}\nC=${N?}", "E=|A=", "strict!@3:3 strict!@4:3"},
                {"a.b=1\nA=${a.b}${ a.b }$A.b", "a.b=1|A=11.b"},
            });
  CheckRows(*this, {{"B=b\nA=${N:-${M:-$B}}\nC=${B:-$[1/0]}", "B=b|A=b|C=b"}},
            {.expand_defaults = true});
}

BOOST_AUTO_TEST_CASE(AfterMergeSeesWinners) {
  CheckRows(*this, {
                       {"B=${A}\nA=1\nA=2", "B=2|A=2"},
                       {"A=$[1/0]\nA=1", "A=1"},
                       {"A=${B}\nB=${A}\nC=${A}\nD=1", "D=1", "cycle!@2:3"},
                       {"A=1\nA=$[1/0]\nB=${A:-x}", "", "parse!@2:3"},
                   });
  const std::string log = Log(Parse("A=${B}\nB=${A}\nC=${A}"));
  BOOST_TEST(Contains(log, "A -> B -> A"));
  BOOST_TEST(Contains(log, "skip store due to fatal errors: C (<string>:3)"));
}

BOOST_AUTO_TEST_CASE(StreamingSeesWhatCameBefore) {
  CheckRows(*this,
            {
                {"A=1\nB=${A}\nA=2", "A=2|B=1"},
                {"A=${B}\nB=${A}", "A=|B=", "warning@1:3"},
                {"B=${A:-d}\nA=1", "B=d|A=1"},
                {"A=1\nA=$[1/0]\nB=$A\nC=1", "C=1", "parse!@2:3"},
            },
            {.streaming_evaluation = true});
}

BOOST_AUTO_TEST_CASE(SelfReferenceSeesThePreviousDefinition) {
  variables["P"] = "/bin";
  for (const bool streaming : {false, true}) {
    CheckRows(*this, {{"P=$P:/x\nP=/y:$P\nQ=${Q:-80}\nR=$R.", "P=/y:/bin:/x|Q=80|R=."}},
              {.streaming_evaluation = streaming});
  }
}

BOOST_AUTO_TEST_CASE(GrowingAValueLeavesItsEarlierFormsAlone) {
  const std::string seed(200, 's');
  const DotEnv env =
      Parse("A=" + seed + "\nA=<$A>\nB=$A\n" + Repeat("A=($A)\n", 500) + "C=$A\nA=$A$A",
            {.streaming_evaluation = true});
  const std::string grown =
      Repeat("(", 500).append("<").append(seed).append(">") + Repeat(")", 500);
  BOOST_TEST(env.GetValue("B") == grown.substr(500, 202));
  BOOST_TEST(env.GetValue("C") == grown);
  BOOST_TEST(env.GetValue("A") == grown + grown);
}

BOOST_AUTO_TEST_CASE(StrictReportsEveryUndefinedName) {
  CheckRows(*this, {{"A=$X$Y\nB=${X:-ok}\nC=$A", "B=ok", "strict!@1:3 strict!@1:5"}},
            {.strict_undefined = true});
  BOOST_TEST(Parse("A=${NAME}", {.strict_undefined = true}).GetErrors().at(0).message ==
             "Undefined variable NAME (no default). Use ${NAME:-fallback} to provide a default.");
}

BOOST_AUTO_TEST_CASE(StoredThenEnvironmentThenBuiltInThenHook) {
  variables = {{"STORED", "env"}, {"APP_DIR", "env"}, {"EMPTY", ""}};
  Write("sub/x.env", "STORED=file\nV=$STORED $APP_DIR $cur_dir $EMPTY $OTHER ${NO:-fallback}");
  DotEnv env;
  std::string asked;
  env.OnResolveSymbol([&](const std::string& name, const std::string& file) {
    asked += name + " ";
    BOOST_TEST(file == Path("sub/x.env"));
    return name == "NO" ? std::nullopt : std::optional<std::string>("$hook");
  });
  BOOST_TEST(env.LoadFiles({"sub/x.env"}, Isolated({})).has_value());
  BOOST_TEST(env.GetValue("V") == "file env " + Path("sub") + " $hook $hook fallback");
  BOOST_TEST(asked == "EMPTY OTHER NO ");
}

BOOST_AUTO_TEST_CASE(BuiltIns) {
  Write(".env", "F=$CUR_FILE\nS=$DIR_SEP\nE=$APP_EXE\nD=$APP_DIR");
  const DotEnv env = Load();
  BOOST_TEST(env.GetValue("F") == Path(".env"));
  BOOST_TEST(env.GetValue("S") == (kWindows ? "\\" : "/"));
  BOOST_TEST(Contains(env.GetValue("E"), env.GetValue("D") + env.GetValue("S") + "dotenv_tests"));
  BOOST_TEST(std::filesystem::exists(host::FromUtf8(env.GetValue("E"))));
}

BOOST_AUTO_TEST_CASE(DoNotOverrideExisting) {
  variables = {{"K", "proc"}, {"E", ""}};
  const DotEnv env =
      Parse("K=$[1/0]\nE=file\nD=${K}${E:-none}", {.do_not_override_existing = true});
  BOOST_TEST(Values(env) == "D=procnone");
  BOOST_TEST(Problems(env) == "");
  BOOST_TEST(Contains(Log(env), "skip existing env: K\nskip existing env: E\n"));
  BOOST_TEST(env.Get<std::string>("K").value() == "proc");
}

BOOST_AUTO_TEST_CASE(ALargeEnvironmentIsSearchedAlike) {
  for (int i = 0; i < 500; ++i) variables["Name" + std::to_string(i)] = std::to_string(i);
  BOOST_TEST(Values(Parse("A=$Name7 $Name499 ${Name500:-no}")) == "A=7 499 no");
}

BOOST_AUTO_TEST_CASE(AReferenceThatSplitsAUrlWarns) {
  variables = {{"PW", "p@ss/w#d"}, {"PAIR", "app:pw"}, {"REPO", "git.test/a/b"}, {"OK", "a%2Fb!"}};
  CheckRows(
      *this,
      {
          {"U=pg://app:${PW}@db", "U=pg://app:p@ss/w#d@db", "warning@1:12"},
          {"U=\"pg://$PW:x@db\"", "U=pg://p@ss/w#d:x@db", "warning@1:9"},
          {"U=pg://${PAIR}:${N:-a/b}@db", "U=pg://app:pw:a/b@db", "warning@1:8"},
          {"U=pg://:$[ trim(PW) ]${OK}@db", "U=pg://:p@ss/w#da%2Fb!@db", "warning@1:9"},
          {"U=pg://${PW}:$[ 'x/' == OK ]@db", "U=pg://p@ss/w#d:false@db", "warning@1:8"},
          {"U=pg://app:$[ urlencode(PW) ]@db", "U=pg://app:p%40ss%2Fw%23d@db"},
          {"U=pg://${PAIR}@db\nV=pg://a:${PAIR}${OK}@db",
           "U=pg://app:pw@db|V=pg://a:app:pwa%2Fb!@db"},
          {"U=https://${REPO}@main\nV=https://h/${PW}@x",
           "U=https://git.test/a/b@main|V=https://h/p@ss/w#d@x"},
          {"U=https://${REPO}/@me\nV=x ${PW}@db", "U=https://git.test/a/b/@me|V=x p@ss/w#d@db"},
      });
  BOOST_TEST(Problems(Parse("U=pg://app:${PW}@db", {.dialect = Dialect::kCompose})) ==
             "warning@1:12");
  BOOST_TEST(Lacks(Log(Parse("U=pg://app:${PW}@db")), "w#d"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
