#include <dotenv/edit.hpp>
#include <dotenv/encryption.hpp>

#include "encryption/go_pattern.hpp"
#include "host/environment.hpp"
#include "support/diagnostics.hpp"
#include "support/sandbox.hpp"
#include "support/sops_writer.hpp"

namespace dotenv::test {

struct SopsSandbox : Sandbox {
  SopsSandbox() { variables["SOPS_AGE_KEY"] = kAgeIdentity; }

  DotEnv Decrypted(std::string_view text) const {
    Write(".env", text);
    return Load({.decryptor = StandardDecryptor()});
  }
  void ExpectRefusal(std::string_view text, std::string_view cause) const {
    const DotEnv env = Decrypted(text);
    BOOST_TEST(Values(env) == "");
    BOOST_TEST(Contains(Log(env), cause));
    BOOST_TEST(Lacks(AllDiagnostics(env.GetSnapshot()), "zebra"));
    BOOST_TEST(Lacks(AllDiagnostics(env.GetSnapshot()), kAgeIdentity.substr(20, 8)));
  }

  const std::string file =
      SopsWriter().Encrypted("A", "zebra").Plain("B_unencrypted", "2").Finish();
};

BOOST_FIXTURE_TEST_SUITE(sops, SopsSandbox)

using text::Concat;
using text::ReplaceAll;

BOOST_AUTO_TEST_CASE(ValuesAreLiteralAndMetadataIsNotLoaded) {
  const DotEnv env = Decrypted(SopsWriter()
                                   .Line("#include \"missing\"")
                                   .Encrypted("A", " $B\\n\n")
                                   .Plain("EMPTY", "")
                                   .Plain("B_unencrypted", "\"$A\" # x\ny\r")
                                   .Finish());
  BOOST_TEST(Values(env) == "A= $B\\n\n|EMPTY=|B_unencrypted=\"$A\" # x\ny\r");
  BOOST_TEST(Problems(env) == "");
  BOOST_TEST((env.Explain("A").secret && env.Explain("A").encrypted));
  BOOST_TEST((!env.Explain("B_unencrypted").secret && !env.Explain("B_unencrypted").encrypted));
  BOOST_TEST(Values(Decrypted("\xEF\xBB\xBF" + file)) == "A=zebra|B_unencrypted=2");
}

BOOST_AUTO_TEST_CASE(AMarkThatAnEditorAddedIsPassedOver) {
  for (const std::string first : {"# c", "# a=b", "#ENC[x==]", "", "sops_encrypted_regex=^A$"})
    BOOST_TEST(Decrypted(Concat({"\xEF\xBB\xBF", first, "\n", file})).GetValue("A") == "zebra",
               first);
}

BOOST_AUTO_TEST_CASE(OtherTypesAreShownAsSopsShowsThem) {
  const std::vector<Row> rows = {
      {"int", "-7", "-7"},
      {"bool", "True", "true"},
      {"bool", "False", "false"},
      {"float", "2", "2.0"},
      {"float", "0", "0.0"},
      {"float", "999999.5", "999999.5"},
      {"float", "1000000", "1E+06"},
      {"float", "-1234567.5", "-1.2345675E+06"},
      {"float", "0.0001", "0.0001"},
      {"float", "0.000012", "1.2E-05"},
      {"time", "2026-01-02T03:04:05.5+01:00", "2026-01-02T03:04:05+01:00"},
      {"time", "2026-01-02T03:04:05Z", "2026-01-02T03:04:05Z"}};
  for (const auto& [type, stored, shown] : rows)
    BOOST_TEST(Decrypted(SopsWriter().Encrypted("A", stored, type).Finish()).GetValue("A") ==
               shown);
}

BOOST_AUTO_TEST_CASE(NoValueOfAnAlteredFileIsUsed) {
  ExpectRefusal(ReplaceAll(file, "ed=2\n", "ed=3\n"), "MAC is wrong");
  ExpectRefusal(file.substr(file.find('\n')), "MAC is wrong");
  ExpectRefusal("C" + file.substr(1), "the file's C is damaged, or was renamed");
  ExpectRefusal("NEW=zebra\n" + file, "NEW is plain text, but its rule asks for ciphertext");
  ExpectRefusal(ReplaceAll(file, "T10:", "T11:"), "sops_lastmodified is damaged");
  ExpectRefusal(ReplaceAll(file, "dnUGs", "dnUGt"), "wrapped key is damaged");
  ExpectRefusal(ReplaceAll(file, "OEkyN", "OEkyM"), "wrapped key is damaged");
  ExpectRefusal(ReplaceAll(file, "\n", "\r\n"), "CRLF");
  ExpectRefusal(file.substr(0, file.find('\n')), "no sops_mac line");
  BOOST_TEST(Problems(Decrypted("stray\n" + file)) == "parse!@1:1");
}

BOOST_AUTO_TEST_CASE(AFileThatGivesNoValueIsCheckedIfItsKeyIsThere) {
  const std::string emptied = file.substr(file.find("sops_"));
  ExpectRefusal(emptied, "Cannot verify this file: the file's MAC is wrong");
  variables.clear();
  Write(".env.local", "A=1\nB_unencrypted=1");
  BOOST_TEST(Problems(Decrypted(file)) == "");
}

BOOST_AUTO_TEST_CASE(TheRuleDecidesWhatIsEncrypted) {
  for (const char* rule :
       {"sops_encrypted_suffix=_KEY", "sops_unencrypted_suffix=HOST",
        "sops_encrypted_regex=(?i)^(pass|db_)", "sops_unencrypted_regex=\\AHO",
        "sops_encrypted_comment_regex=hide", "sops_unencrypted_comment_regex=show"}) {
    SopsWriter writer(true);
    writer.Line(rule).Line("# hide").Line("# more").Encrypted("DB_KEY", "zebra");
    writer.Line("# show").Plain("HOST", "h");
    BOOST_TEST(Values(Decrypted(writer.Finish())) == "DB_KEY=zebra|HOST=h", rule);
    ExpectRefusal(writer.Line("# hide").Plain("DB_KEY", "x").Finish(), "DB_KEY is plain text");
  }
  ExpectRefusal("sops_encrypted_regex=\\pL\n" + file, "sops_encrypted_regex is not supported");
  ExpectRefusal("sops_encrypted_regex=A\nsops_encrypted_suffix=A\n" + file, "several rules");
}

BOOST_AUTO_TEST_CASE(APatternIsMatchedAsInGoOrRefused) {
  const auto find = [](std::string_view pattern, std::string_view text) -> std::string {
    const auto matches = encryption::CompileGoPattern(pattern);
    const auto found = matches ? matches(text) : std::nullopt;
    return !found ? "refused" : *found ? "yes" : "no";
  };
  BOOST_TEST(find("^(?i)a|b\\z", "xB") == "yes");
  BOOST_TEST(find("^a|b$", "bax") == "no");
  BOOST_TEST(find("[[:upper:]]{2}_\\d", "aXY_1") == "yes");
  BOOST_TEST(find("(a*)*b", std::string(64, 'a')) != "yes");
  BOOST_TEST(find("(a*)b", std::string(8'000'000, 'a')) == "refused");
  // The pattern, a name that it finds, and one that it does not.
  const std::vector<Row> rows = {{"^[A-Z]{1,10}_[A-Z]{1,10}$", "DB_PASSWORD", "DB_PASSWORDS_2"},
                                 {"^((?i)pass)_X", "PaSs_X", "PaSs_x"},
                                 {"^a+?b*?$", "aab", "b"},
                                 {"a(?i)b|c", "C", "Ab"},
                                 {"(?i:[^a-c])(?-i)d", "Dd", "Bd"},
                                 {"(?is)k(?-i:E)y", "KEY", "key"},
                                 {"(?P<n>a)(?<m>b)", "ab", "a"},
                                 {"^\\Qa.b\\E+$", "a.bb", "axb"},
                                 {"^[]a[]{2}\\_x{$", "][_x{", "b[_x{"},
                                 {"^.[^_]é{2}$", "äöéé", "äéé"},
                                 {"^.{1,1000}\\x41$", "xA", "A"}};
  for (const auto& [pattern, found, missed] : rows)
    BOOST_TEST(find(pattern, found) + find(pattern, missed) == "yesno", pattern);
  for (const char* pattern : {"a**", "a{2}+", "a+(?i)?", "a{1001}", "(a)\\1", "(?=a)", "(?<!a)",
                              "a)(b", "(a", "[a", "[é]", "(?i)é", "\\pL", "(a{999}){999}",
                              "a{33333333333333333333,3}", "a\\", "\\x4", "[[:a"})
    BOOST_TEST(find(pattern, "a") == "refused", pattern);
}

BOOST_AUTO_TEST_CASE(IdentitiesArePooled) {
  const std::string keys =
      Concat({"# created\r\n", kOtherAgeIdentity, "\r\n", kAgeIdentity, "\r\n"});
  for (const char* name : {"named", "chosen/sops/age/keys.txt"}) Write(name, keys);
  Write(Concat({"home", host::kConfigurationInHome, "/sops/age/keys.txt"}), keys);
  for (Variables each :
       std::vector<Variables>{{{"SOPS_AGE_KEY", Concat({kOtherAgeIdentity, " ", kAgeIdentity})}},
                              {{"SOPS_AGE_KEY_FILE", "named"}},
                              {{"SOPS_AGE_KEY_FILE", "absent"},
                               {kWindows ? "APPDATA" : "XDG_CONFIG_HOME", Path("chosen")}},
                              {{"HOME", Path("home")}}}) {
    each.emplace("SOPS_AGE_KEY", kOtherAgeIdentity);
    variables = each;
    BOOST_TEST(Decrypted(file).GetValue("A") == "zebra");
  }
}

BOOST_AUTO_TEST_CASE(AMissingIdentityIsExplained) {
  variables = {
      {"SOPS_AGE_KEY", Concat({kOtherAgeIdentity, "\n# ", kAgeIdentity, "\n", kAgeIdentity, "Q"})},
      {"SOPS_AGE_KEY_FILE", "absent"}};
  ExpectRefusal(
      file,
      "no age identity fits; looked in SOPS_AGE_KEY (1 found, 1 malformed), absent (not found)");
  variables = {{"SOPS_AGE_KEY_FILE", std::string(kAgeIdentity)}};
  ExpectRefusal(file, "it holds a key, not a path");
}

BOOST_AUTO_TEST_CASE(PostQuantumKeysAreNamedAsUnsupported) {
  variables = {{"SOPS_AGE_KEY", "AGE-SECRET-KEY-PQ-1QQQQ"}};
  ExpectRefusal(file, "SOPS_AGE_KEY (1 post-quantum, which is not supported)");
  const std::string wrapped = Armored(Concat({"age-encryption.org/v1\n-> mlkem768x25519 a\n\n--- ",
                                              std::string(43, 'A'), "\n", std::string(64, 'x')}));
  ExpectRefusal(ReplaceAll(file, kWrappedDataKey, ReplaceAll(wrapped, "\n", "\\n")),
                "recipients are post-quantum, which is not supported");
}

BOOST_AUTO_TEST_CASE(OtherKeyServicesAreRefused) {
  ExpectRefusal(ReplaceAll(file, "sops_age__", "sops_kms__"), "held by AWS KMS");
  ExpectRefusal(ReplaceAll(file, "sops_age__", "sops_key_groups__list_0__map_age__"), "key groups");
  BOOST_TEST(Decrypted("sops_pgp__list_0__map_enc=x\n" + file).GetValue("A") == "zebra");
}

BOOST_AUTO_TEST_CASE(NoEditTouchesIt) {
  Write("f", file);
  const EditOptions options{.encryptor = StandardEncryptor(), .decryptor = StandardDecryptor()};
  BOOST_TEST(Contains(SetValue("f", "NEW", "1").error().errors.at(0).message, "break its MAC"));
  BOOST_TEST(!SetValue("f", "NEW", "1", {.dialect = Dialect::kDocker}));
  BOOST_TEST(!UnsetValue("f", "A"));
  BOOST_TEST(!EncryptValues("f", {}, options));
  BOOST_TEST(!DecryptValues("f", {}, options));
  BOOST_TEST(Read("f") == file);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
