#include <openssl/err.h>

#include <dotenv/encryption.hpp>

#include "support/diagnostics.hpp"
#include "support/dotenvx_sample.hpp"
#include "support/program.hpp"
#include "text/chars.hpp"
#include "text/encoding.hpp"

namespace dotenv::test {

// A throwaway key, and what dotenvx 2.38.2 wrote with it.
struct DotenvxSandbox : ToolSandbox {
  DotenvxSandbox() { Write(".env", file); }

  void WriteKeys(std::string_view text, std::string_view name = ".env.keys") const {
    Write(name, text);
    std::filesystem::permissions(name, std::filesystem::perms(0600));
  }
  DotEnv Decrypted(std::string_view directory = "") const {
    return Load({.decryptor = StandardDecryptor()}, directory);
  }
  bool Opens() const { return Decrypted().GetValue("URL") == "pg://db/shop"; }

  const std::string key{kDotenvxSampleKey};
  const std::string other_key = std::string(64, '7');
  const std::string file =
      "DOTENV_PUBLIC_KEY=\"0287f2f5704130367e934ba89439fdf06302900eea675842c7a1981f9c70ef2415\"\n"
      "HOST=" +
      std::string(kDotenvxSampleValue) +
      "\n"
      "PASSWORD='encrypted:BP5GVzGev3T6vH/"
      "4qSRZrC+eS73NCRYTQ6ENEnDjNpx0jkH+ipqTa177YT8Ek8L9mE4H3h5nM"
      "PWZdJqplSbiTP4D701z2Wk9cXtDfs+nolOcqxcU7H8M55YOprdjFSbBLRGUSPQeRWD9'\n"
      "URL=\"encrypted:BIJYja/gXM6d+05ceENdxNlS6xtV48r26fptuEzeLoSI+09IYoXgZieI1wbcBH/"
      "lrklFsmWK3oSsO"
      "hyhDExKj855A89f6LydXOKGgwc4ffF7ZGD7UGfBcY+dWXfWnXyG0LOJBZZuGSM4mjAyrKQKyegK\"\n";
};

BOOST_FIXTURE_TEST_SUITE(dotenvx, DotenvxSandbox)

using text::Concat;

BOOST_AUTO_TEST_CASE(ReadsWhatDotenvxWrote) {
  WriteKeys("DOTENV_PRIVATE_KEY=" + key);
  const DotEnv env = Decrypted();
  BOOST_TEST(Contains(Values(env), "|HOST=db|PASSWORD=k9$tiger|URL=pg://db/shop"));
  BOOST_TEST(Problems(env) == "");
  BOOST_TEST(Lacks(Values(env) + AllDiagnostics(env.GetSnapshot()), key.substr(0, 8)));
}

BOOST_AUTO_TEST_CASE(AnyPrivateKeyOfTheEnvironmentIsTried) {
  for (const Variables& each : std::vector<Variables>{
           {{"DOTENV_PRIVATE_KEY", text::ToUpper(key)}},
           {{"DOTENV_PRIVATE_KEY", Concat({"\"", key, "\"\r\n"})}},
           {{"DOTENV_PRIVATE_KEY", Concat({"junk,", other_key, ", ", key})}},
           {{"DOTENV_PRIVATE_KEY", other_key}, {"DOTENV_PRIVATE_KEY_CI", key}}}) {
    variables = each;
    BOOST_TEST(Opens());
  }
}

BOOST_AUTO_TEST_CASE(TheKeyFileMayBeSavedInAnyWay) {
  variables = {{"DOTENV_PRIVATE_KEY", other_key}};
  const std::string line = "DOTENV_PRIVATE_KEY=" + key;
  for (const std::string& keys :
       {"\xEF\xBB\xBF" + line, Concat({"# a\r", line, "\r"}),
        Concat({"  export DOTENV_PRIVATE_KEY_X = '", other_key, ",", key, "' # new\r\n"}),
        *text::Encode(Concat({"\xEF\xBB\xBF", line, "\r\n"}), Encoding::kUtf16Le)}) {
    WriteKeys(keys);
    BOOST_TEST(Opens());
  }
  WriteKeys("# " + line);
  BOOST_TEST(!Opens());
}

BOOST_AUTO_TEST_CASE(AFailureSaysWhereKeysWereSought) {
  BOOST_TEST(Contains(Log(Decrypted()),
                      "Cannot decrypt HOST: no private key was found; looked in the environment's "
                      "DOTENV_PRIVATE_KEY* (none), " +
                          Path(".env.keys") + " (not found)"));
  variables = {{"DOTENV_PRIVATE_KEY", Concat({key.substr(1), ",", std::string(64, 'f')})}};
  WriteKeys("DOTENV_PRIVATE_KEY=" + other_key);
  const std::string shown = AllDiagnostics(Decrypted().GetSnapshot());
  BOOST_TEST(Contains(shown, "no private key fits"));
  BOOST_TEST(Contains(shown, "(2 malformed)"));
  BOOST_TEST(Contains(shown, "(1 found)"));
  BOOST_TEST((Lacks(shown, key.substr(1, 8)) && Lacks(shown, other_key.substr(0, 8))));
}

BOOST_AUTO_TEST_CASE(TheKeyFileIsTheOneBesideTheFile) {
  Write("app/.env", "A=1\n#include \"more/.env\"");
  Write("app/more/.env", text::ReplaceAll(file, "URL=", "INNER="));
  WriteKeys("DOTENV_PRIVATE_KEY=" + key);
  BOOST_TEST(!Decrypted("app").TryGetValue("INNER"));
  WriteKeys("DOTENV_PRIVATE_KEY=" + key, "app/more/.env.keys");
  BOOST_TEST(Decrypted("app").GetValue("INNER") == "pg://db/shop");
}

BOOST_AUTO_TEST_CASE(DamageIsToldFromAWrongKey) {
  variables = {{"DOTENV_PRIVATE_KEY", key}};
  const std::vector<Row> rows = {{"Xq2t4", "Xq2t5", "value is damaged"},
                                 {"Xq2t4", "Xq2t4!", "not base64"},
                                 {"IXq2t4", "", "too short"},
                                 {"BPNlAv", "BPNlAw", "no point of the curve"}};
  for (const auto& [from, to, cause] : rows) {
    Write(".env", text::ReplaceAll(file, from, to));
    const DotEnv env = Decrypted();
    BOOST_TEST(Contains(Log(env), cause));
    BOOST_TEST(
        (!env.TryGetValue("HOST") && !env.TryGetValue("URL") && env.TryGetValue("PASSWORD")));
    BOOST_TEST(ERR_peek_error() == 0UL);
  }
}

#ifndef _WIN32
BOOST_AUTO_TEST_CASE(AKeyFileThatOthersCanReadGetsAWarningIfItIsRead) {
  Write(".env.keys", "DOTENV_PRIVATE_KEY=" + key);
  std::filesystem::permissions(".env.keys", std::filesystem::perms(0640));
  BOOST_TEST(Opens());
  BOOST_TEST(Problems(Decrypted()) == "warning@0:0");
  variables = {{"DOTENV_PRIVATE_KEY", key}};
  BOOST_TEST(Problems(Decrypted()) == "");
}

BOOST_AUTO_TEST_CASE(AKeyFromAFileReachesNoChild) {
  WriteKeys("DOTENV_PRIVATE_KEY=" + key);
  Write(".env.local", "SEEN=$(env)");
  const Outcome run = Tool({"run", "--allow-commands", "--", "env"});
  BOOST_TEST(Contains(run.out, "PASSWORD=k9$tiger"));
  BOOST_TEST(Lacks(run.out, key));
}
#endif

BOOST_AUTO_TEST_CASE(TheToolGivesCiphertextOnlyOnRequest) {
  const Outcome refused = Tool({"print"});
  BOOST_TEST((refused.status == 1 && refused.out.empty()));
  const Outcome asked = Tool({"print", "--no-decrypt"});
  BOOST_TEST(Contains(asked.out, "\nHOST=encrypted:BPNl"));
  BOOST_TEST(asked.err == "");
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
