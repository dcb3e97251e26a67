#include <dotenv/edit.hpp>
#include <dotenv/redact.hpp>

#include "support/diagnostics.hpp"
#include "support/sandbox.hpp"
#include "support/toy_cipher.hpp"

namespace dotenv::test {

struct ToySandbox : Sandbox {
  /// Each `<text>` becomes that text's ciphertext.
  static std::string Sealed(std::string_view file) {
    std::string sealed;
    for (std::size_t pos = 0; pos < file.size(); ++pos) {
      const std::size_t close = file[pos] == '<' ? file.find('>', pos) : pos;
      sealed += close > pos ? ToyCipher::Seal(text::Slice(file, pos + 1, close))
                            : std::string(1, file[pos]);
      pos = close;
    }
    return sealed;
  }
  LoadOptions With(LoadOptions options = {}) const {
    options.decryptor = cipher;
    return options;
  }
  DotEnv Open(std::string_view file, const LoadOptions& options = {}) const {
    cipher->asked.clear();
    return Parse(Sealed(file), With(options));
  }

  std::shared_ptr<ToyCipher> cipher = std::make_shared<ToyCipher>();
};

BOOST_FIXTURE_TEST_SUITE(decryption, ToySandbox)

BOOST_AUTO_TEST_CASE(WithNoDecryptorCiphertextIsNoValue) {
  for (const bool lenient : {false, true}) {
    const DotEnv env = Parse(Sealed("A=<x>\nB=${A}\nC=1"), {.lenient = lenient});
    BOOST_TEST(Values(env) == "C=1");
    BOOST_TEST(Problems(env) == "security!@1:3");
    BOOST_TEST(Contains(Log(env), "Cannot decrypt A: there is no decryptor"));
  }
  const DotEnv asked = Parse(Sealed("A=<x>"), With({.no_decrypt = true}));
  BOOST_TEST(Values(asked) == Sealed("A=<x>"));
  BOOST_TEST(Problems(asked) == "");
}

BOOST_AUTO_TEST_CASE(WhatCountsAsCiphertext) {
  CheckRows(
      *this,
      {{"MODE=encrypted:aes", "MODE=encrypted:aes"},
       {"A=encrypted:c29tZSBvdGhlciBwcm9ncmFtJ3Mgb3du",
        "A=encrypted:c29tZSBvdGhlciBwcm9ncmFtJ3Mgb3du"},
       {"DOTENV_PUBLIC_KEY=\nA=encrypted:aes", "DOTENV_PUBLIC_KEY=|A=encrypted:aes"},
       {"sops_version=3.9\nA=ENC[x]", "sops_version=3.9|A=ENC[x]"},
       {"A=encrypted:aes\nDOTENV_PUBLIC_KEY_CI=02", "DOTENV_PUBLIC_KEY_CI=02", "security!@1:3"},
       {Sealed("A=<x>${B:-}"), "", "security!@1:3"},
       {Sealed("A=`<x>`"), "", "security!@1:3"},
       {Sealed("A=\"\"\"\n<x>\n\"\"\""), "", "security!@1:3"},
       {"A=\"ENC[AES256_GCM,data:AA==,iv:AA==,tag:AA==,type:str]\"", "", "security!@1:3"}});
}

BOOST_AUTO_TEST_CASE(OtherDialectsGiveTheCiphertextAndWarn) {
  for (const Dialect dialect : AllDialects()) {
    if (dialect == Dialect::kNative || dialect == Dialect::kBinary) continue;
    for (const std::string& value : {Sealed("<x>"), std::string("ENC[AES256_GCM,data:AA==]")}) {
      const std::string file = text::Concat({"A=\"", value, "\"\n"});
      const DotEnv env = Parse(file, With({.dialect = dialect}));
      BOOST_TEST(Contains(env.GetValue("A"), value));
      BOOST_TEST(Contains(Log(env), "A is encrypted, and this dialect"), ToString(dialect));
      BOOST_TEST(Lacks(Log(Parse(file, {.dialect = dialect, .no_decrypt = true})), "encrypted"));
    }
  }
  BOOST_TEST(cipher->asked == "");
}

BOOST_AUTO_TEST_CASE(DecryptedTextIsExpandedAsDotenvxDoes) {
  variables = {{"OUT", "o"}, {"DOTENV_PRIVATE_KEY", "k"}, {"SOPS_AGE_KEY", "k"}};
  const std::vector<Row> rows = {{"'<$B \\$ $(x)>'", "$B \\$ $(x)"},
                                 {"<$B-${B}.$OUT>", "b-b.o"},
                                 {"`<$B>`", "b"},
                                 {"<${E:-d}|${E-d}|${U-d}|${E:+y}|${E+y}|${U+y}>", "d||d||y|"},
                                 {"<${U:-${B:+[$B]}}>", "[b]"},
                                 {R"(<\$B \\$B \${B} \n 5$ $1 ${} ${a{b} $[1+1]>)",
                                  R"($B \$B ${B} \n 5$ $1 ${} ${a{b} $[1+1])"},
                                 {"<pa$$word>", "pa$", "warning@3:3"},
                                 {"<${B:?x}>", "", "warning@3:3"},
                                 {"<$LATER>\nLATER=1", "", "notice@3:3 warning@3:3"},
                                 {"<$B>\nB=later", "b", "notice@3:3"},
                                 {"<$DOTENV_PRIVATE_KEY>", "", "warning@3:3"},
                                 {"<${SOPS_AGE_KEY:-none}>", "none"},
                                 {"<${A_${B}}>", "failed", "parse!@3:3"}};
  for (const bool streaming : {false, true}) {
    for (const Row& row : rows) {
      const DotEnv env = Open("B=b\nE=\nA=" + row.text, {.streaming_evaluation = streaming});
      BOOST_TEST(env.GetValue("A", "failed") == row.values, row.text << " gives " << Values(env));
      // In file order, a plain line would see no later one either.
      const std::string problems =
          text::ReplaceAll(row.problems, streaming ? "notice@3:3" : "none", "");
      BOOST_TEST(Problems(env) == text::Trim(problems, text::IsBlank),
                 row.text << " gives " << Problems(env));
    }
  }
  std::string nested;
  for (int i = 0; i < 200; ++i) nested = text::Concat({"${U:-", nested, "}"});
  BOOST_TEST(Contains(Log(Open("A=<" + nested + ">")), "max_nesting"));
}

BOOST_AUTO_TEST_CASE(ACommandInDecryptedTextNeverRuns) {
  const DotEnv env = Open("A=<$(echo hi)>\nB=$A", {.allow_command_subst = true});
  BOOST_TEST(Values(env) == "A=$(echo hi)|B=$(echo hi)");
  BOOST_TEST(Problems(env) == "warning@1:3");
  BOOST_TEST(Lacks(Log(env), "echo"));
}

BOOST_AUTO_TEST_CASE(ReferencesFollowTheLayers) {
  Write(".env", Sealed("HOST=<a>\nURL=<$HOST/x>\nLIST=<1>"));
  Write(".env.local", Sealed("HOST=b\nLIST=<$LIST,2>"));
  BOOST_TEST(Values(Load(With())) == "HOST=b|URL=b/x|LIST=1,2");
  BOOST_TEST(Values(Load(With({.streaming_evaluation = true}))) == "HOST=b|URL=a/x|LIST=1,2");
  BOOST_TEST(Load(With({.overrides = {{"HOST", "c"}}})).GetValue("URL") == "c/x");
}

BOOST_AUTO_TEST_CASE(OnlyWhatIsNeededIsDecrypted) {
  variables = {{"C", "outer"}};
  for (const bool streaming : {false, true}) {
    const std::string_view file = "A=<1>\nA=2\nB=<1>\nC=<1>\nD=$B$B";
    Open(file, {.streaming_evaluation = streaming, .environment_wins = true});
    BOOST_TEST(cipher->asked == "B");
    Open(file, {.do_not_override_existing = true, .streaming_evaluation = streaming});
    BOOST_TEST(cipher->asked == "B");
  }
}

BOOST_AUTO_TEST_CASE(TheFirstDefinitionWinsEvenIfItsValueIsNotKnownYet) {
  for (const bool streaming : {false, true}) {
    const LoadOptions options{.streaming_evaluation = streaming, .first_definition_wins = true};
    BOOST_TEST(Values(Open("A=<1>\nA=2\nB=$A\nB=3", options)) == "A=1|B=1");
  }
}

BOOST_AUTO_TEST_CASE(CiphertextInTheEnvironmentDoesNotWin) {
  for (const LoadOptions& options :
       {LoadOptions{.do_not_override_existing = true}, ServiceOptions()}) {
    variables = {{"A", Sealed("<1>")}, {"B", Sealed("\"<$A>\"")}};
    const DotEnv same = Open("A=<1>\nB=\"<$A>\"", options);
    BOOST_TEST(Values(same) == "A=1|B=1");
    BOOST_TEST(Lacks(Log(same), "env"));
    variables = {{"A", Sealed("<2>")}};
    BOOST_TEST(Contains(Log(Open("A=<1>", options)), "A is ciphertext that no file has"));
  }
}

BOOST_AUTO_TEST_CASE(CiphertextInALiteralLayerGetsAWarning) {
  Write("keys/A", Sealed("<1>"));
  const DotEnv env = Open("", {.key_directories = {{"keys"}}, .overrides = {{"B", Sealed("<1>")}}});
  BOOST_TEST(Contains(Log(env), "A is ciphertext"));
  BOOST_TEST(Contains(Log(env), "B is ciphertext"));
}

BOOST_AUTO_TEST_CASE(DecryptedValuesAreSecret) {
  const DotEnv env =
      Open("A=<zebra1$zebra2${zebra3:-zebra4}$(zebra5)>\nB=x$A\nC=shown\nD=$[ A * 2 ]",
           {.public_keys = {"A"}});
  const std::string shown = AllDiagnostics(env.GetSnapshot());
  BOOST_TEST(Lacks(shown, "zebra"));
  BOOST_TEST(Contains(shown, "C = shown"));
  BOOST_TEST((env.Explain("A").encrypted && !env.Explain("B").encrypted));
  BOOST_TEST(Contains(RenderExplanation(env.Explain("A")), "encrypted in its file"));
  BOOST_TEST(
      Contains(RenderExplanation(env.Explain("A"), {ReportFormat::kJson}), "\"encrypted\": true"));
  BOOST_TEST(SecretValues(env.GetSnapshot()).at(0).value == "zebra1zebra4$(zebra5)");
}

BOOST_AUTO_TEST_CASE(ThePublicKeyAndASelfReferenceAreNoMistakes) {
  const DotEnv env = Open("DOTENV_PUBLIC_KEY=02" + std::string(64, 'a') + "\nA=<1>\nA=<$A,2>");
  BOOST_TEST(Problems(Check(env.GetSnapshot(), {.fields = {{.key = "A"}}})) == "");
  BOOST_TEST(!env.Explain("DOTENV_PUBLIC_KEY").secret);
  BOOST_TEST(
      Parse("DOTENV_PUBLIC_KEY=" + std::string(64, '0')).Explain("DOTENV_PUBLIC_KEY").secret);
  BOOST_TEST(Problems(Check(Open("A=<1>\nA=<2>").GetSnapshot())) == "warning@2:1");
}

BOOST_AUTO_TEST_CASE(WithNoEncryptorAnEncryptedKeyIsNotOverwritten) {
  const std::string file = Sealed("DOTENV_PUBLIC_KEY=02\nA=<1>\n");
  Write("f", file);
  BOOST_TEST(!SetValue("f", "A", "plain"));
  BOOST_TEST(!SetValue("f", "A", "plain", {.dialect = Dialect::kDocker}));
  BOOST_TEST(!SetValue("f", "B", "encrypted:aes"));
  BOOST_TEST(Read("f") == file);
  BOOST_TEST(SetValue("f", "A", Sealed("<2>")).has_value());
  BOOST_TEST(Parse(Read("f"), With()).GetValue("A") == "2");
}

BOOST_AUTO_TEST_CASE(NoProfileLoadsAPrivateKey) {
  Write(".env.keys", "A=1\nDOTENV_PRIVATE_KEY_CI=zebra");
  const DotEnv env = Load({.profile = "keys"});
  BOOST_TEST(Values(env) == "A=1");
  BOOST_TEST(Problems(env) == "warning@2:1");
  BOOST_TEST(Lacks(Log(env), "zebra"));
}

BOOST_AUTO_TEST_CASE(CiphertextThatOnlyTheEnvironmentHasIsNoValueEither) {
  variables = {{"A", Sealed("<1>")}};
  const DotEnv env = Open("B=1", ServiceOptions());
  BOOST_TEST(Problems(env) == "");
  BOOST_TEST(!env.TryGetValue("A"));
  BOOST_TEST(env.GetOr("A", "fallback").error().message == "The environment's A is ciphertext");
  BOOST_TEST(Problems(Check(env.GetSnapshot(), {.fields = {{.key = "A"}, {.key = "B"}}})) ==
             "security!@0:1");
  BOOST_TEST(Problems(Open("B=x$A")) == "security!@1:4");
  BOOST_TEST(Open("B=$A", {.no_decrypt = true}).GetValue("B") == variables["A"]);
}

BOOST_AUTO_TEST_CASE(ExplainGivesNoValueForCiphertextInTheEnvironment) {
  variables = {{"A", Sealed("<1>")}};
  const DotEnv env = Open("B=x$A");
  const Explanation explanation = env.Explain("A", {.reveal = true});
  BOOST_TEST((explanation.status == KeyStatus::kFailed && !explanation.value));
  BOOST_TEST(explanation.errors.at(0).message == env.Get<std::string>("A").error().message);
  const Use use = env.Explain("B", {.reveal = true}).uses.at(0);
  BOOST_TEST((use.failed && !use.value));
}

BOOST_AUTO_TEST_CASE(CiphertextInTheEnvironmentLosesToAFileKey) {
  Write(".env", Sealed("PW=<old>"));
  Write(".env.local", "PW_FILE=mounted");
  Write("mounted", "new");
  variables = {{"PW", Sealed("<old>")}};
  const LoadOptions options = With({.environment_wins = true, .file_keys = {"PW"}});
  BOOST_TEST(Load(options).GetValue("PW") + Problems(Load(options)) == "new");

  variables = {{"PW_FILE", Sealed("<mounted>")}};
  BOOST_TEST(Problems(Parse("PW=x", options)) == "warning@1:4");
  BOOST_TEST(Problems(Parse("", options)) == "security!@0:0");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
