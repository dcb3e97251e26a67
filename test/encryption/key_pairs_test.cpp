#include <dotenv/edit.hpp>

#include "support/encrypt_sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(key_pairs, EncryptSandbox)

namespace fs = std::filesystem;
using text::Concat;
using text::ReplaceAll;

BOOST_AUTO_TEST_CASE(FilesWhoseKeysHaveOneNameGetTwoPairsOnOneLine) {
  Encrypt("A=dev", "app.dev.env");
  Write("app.prod.env", "A=prod");
  BOOST_TEST(Contains(Tool({"encrypt", "-f", "app.prod.env"}).err, "_ENV lists several keys now"));
  const auto keys = PrivateKeys();
  BOOST_TEST(Line("DOTENV_", ".env.keys") ==
             Concat({"DOTENV_PRIVATE_KEY_ENV=", keys.at(0), ",", keys.at(1), "\n"}));
  BOOST_TEST(Contains(Read(".env.keys"),
                      "# app.prod.env: the key that starts with " + keys[0].substr(0, 6)));
  fs::remove(".env.keys");
  variables = {{"DOTENV_PRIVATE_KEY_ENV", keys[1]}};
  BOOST_TEST(Tool({"get", "-f", "app.dev.env", "A"}).out == "dev\n");
  BOOST_TEST(Tool({"get", "-f", "app.prod.env", "A"}).status == 1);
}

BOOST_AUTO_TEST_CASE(APairIsReusedOnlyForCiphertextThatItOpens) {
  Encrypt("A=1\n");
  const std::string first = Line("DOTENV_PUBLIC");
  const std::string value = Line("A=");
  Encrypt("A=1\n");
  BOOST_TEST(Line("DOTENV_PUBLIC") != first);
  const std::string keys = Read(".env.keys");
  Encrypt(value + "B=2\n");
  BOOST_TEST(Line("DOTENV_PUBLIC") == first);
  BOOST_TEST(Read(".env.keys") == keys);
}

BOOST_AUTO_TEST_CASE(AKeyJoinsAListHoweverItIsWritten) {
  const std::string old(64, '7');
  for (const auto& [before, after] : std::vector<std::pair<std::string, std::string>>{
           {"\xEF\xBB\xBF", "\r\n"}, {"DOTENV_PRIVATE_KEY=shadowed\n", ""}}) {
    Write(".env.keys", Concat({before, "export DOTENV_PRIVATE_KEY = \"", old, "\" # mine", after}));
    Encrypt("A=1");
    BOOST_TEST(Read(".env.keys").starts_with(before + "# .env: "));
    BOOST_TEST(Read(".env.keys").ends_with(Concat({",", old, "\" # mine", after})));
    BOOST_TEST(Value("A") == "1");
  }
}

BOOST_AUTO_TEST_CASE(RotateChangesOnlyTheCiphertextAndThePublicKey) {
  Encrypt("A=old\nA='k9$tiger' # why\r\nPORT_PLAIN=1\nB=x${A}\nRUN=$[1+1]\n");
  // Written by hand, and so one that `decrypt` leaves encrypted.
  const std::string public_key = Value("DOTENV_PUBLIC_KEY");
  Write(".env", Concat({Read(".env"), "C=",
                        StandardEncryptor()->Encrypt(public_key, "${D:-d}").value(), "\nD=1\n"}));
  const std::string before = ReplaceAll(Values(Loaded()), public_key, "");
  const std::string outline = Outline().substr(0, Outline().find("C="));
  const std::string old_key = PrivateKeys().at(0);

  BOOST_TEST(Tool({"rotate"}).out == "Rotated 4 values\n");
  BOOST_TEST(Outline().starts_with(outline));
  BOOST_TEST(Line("C=").starts_with("C=encrypted:"));
  BOOST_TEST(PrivateKeys().at(1) == old_key);
  variables = {{"DOTENV_PRIVATE_KEY", TakeKey()}};
  BOOST_TEST(ReplaceAll(Values(Loaded()), Value("DOTENV_PUBLIC_KEY"), "") == before);
  variables = {{"DOTENV_PRIVATE_KEY", old_key}};
  BOOST_TEST(Value("A") == "absent");
}

BOOST_AUTO_TEST_CASE(RotateIsAllOrNothing) {
  Encrypt("A=1\n", "other/.env");
  Encrypt("A=1\n");
  const std::string keys = Read(".env.keys");
  // The value that has no key is not even one that a load needs.
  for (const std::string& file : {Line("A=", "other/.env") + Read(".env"), std::string("A=1\n")}) {
    Write(".env", file);
    BOOST_TEST(Tool({"rotate"}).status == 1);
    BOOST_TEST(Read(".env") + Read(".env.keys") == file + keys);
  }
}

// That is the state after a kill between the two writes.
BOOST_AUTO_TEST_CASE(TheNewKeyAloneOnTheDiskLosesNothing) {
  Encrypt("A=1\n");
  const std::string before = Read(".env");
  BOOST_TEST(Tool({"rotate"}).status == 0);
  Write(".env", before);
  BOOST_TEST(Value("A") + Problems(Loaded()) == "1");
  BOOST_TEST(Tool({"rotate"}).status == 0);
  variables = {{"DOTENV_PRIVATE_KEY", TakeKey()}};
  BOOST_TEST(Value("A") == "1");
}

BOOST_AUTO_TEST_CASE(AValueFromBeforeARotationIsNamed) {
  Encrypt("A=1\nB=2\n");
  const std::string merged = Line("B=");
  BOOST_TEST(Tool({"rotate"}).status == 0);
  Write(".env", ReplaceAll(Read(".env"), Line("B="), merged));
  BOOST_TEST(Value("B") + Problems(Loaded()) == "2notice@5:3");
  BOOST_TEST(Tool({"set", "A", "3"}).status == 0);
  BOOST_TEST(Tool({"check", "--fail-on-notice", "--set", "B=overridden"}).status == 1);

  const std::string keys = Read(".env.keys");
  variables = {{"DOTENV_PRIVATE_KEY", TakeKey()}};
  BOOST_TEST(Contains(Log(Loaded()), "from before a rotation"));
  BOOST_TEST(Contains(Tool({"check", "--set", "B=overridden"}).out, "notice: Cannot decrypt B"));
  WritePrivately(".env.keys", keys);
  BOOST_TEST(Tool({"rotate"}).status == 0);
  BOOST_TEST(Value("A") + Value("B") + Problems(Loaded()) == "32");
}

BOOST_AUTO_TEST_CASE(AnotherPairsPublicKeyIsRefusedAndReported) {
  Encrypt("A=1\n", "other/.env");
  Encrypt("A=1\nB_PLAIN=2\n");
  const std::string file =
      ReplaceAll(Read(".env"), Line("DOTENV_PUBLIC"), Line("DOTENV_PUBLIC", "other/.env"));
  Write(".env", file);
  // It makes no difference whether that pair's private key is at hand too.
  for (const Variables& each :
       {Variables(), Variables{{"DOTENV_PRIVATE_KEY", PrivateKeys("other/.env.keys").at(0)}}}) {
    variables = each;
    for (const std::vector<std::string>& edit : std::vector<std::vector<std::string>>{
             {"set", "A", "2"}, {"set", "--encrypt", "NEW", "2"}, {"encrypt", "B_PLAIN"}}) {
      BOOST_TEST(Contains(Tool(edit).err, "not that of the private key which opens A"));
      BOOST_TEST(Read(".env") == file);
    }
    BOOST_TEST(Contains(Tool({"check"}).out, "A is encrypted to another pair"));
  }
  BOOST_TEST(Tool({"rotate"}).status == 0);
  BOOST_TEST(Tool({"set", "A", "2"}).status == 0);
}

BOOST_AUTO_TEST_CASE(AFailedEditLeavesTheKeyFileAsItWas) {
  const std::string large = "A=" + std::string(900, 'a');
  Write(".env", large);
  BOOST_TEST(Contains(Tool({"encrypt", "--max-file-size", "1000"}).err, "larger than"));
  Write(".env", "A=1\nMODE=encrypted:aes");
  BOOST_TEST(Tool({"encrypt", "A"}).status == 1);
  BOOST_TEST(!fs::exists(".env.keys"));

  Encrypt("A=1", ".env.ci");
  const std::string keys = Read(".env.keys");
  Write(".env", large);
  BOOST_TEST(Tool({"encrypt", "--max-file-size", "1000"}).status == 1);
  BOOST_TEST(Read(".env.keys") == keys);
}

BOOST_AUTO_TEST_CASE(AFilesOwnPrivateKeyIsNotLockedInsideIt) {
  Encrypt("A=1\n");
  Write(".env", Concat({Read(".env"), "DOTENV_PRIVATE_KEY=", TakeKey(), "\n"}));
  BOOST_TEST(Contains(Tool({"encrypt"}).err, "the file's own private key"));
  BOOST_TEST(Value("A") == "1");
}

BOOST_AUTO_TEST_CASE(ANewKeyGoesWhereTheOldOneIs) {
  Write(".git/HEAD", "");
  Write("age.txt", "AGE-SECRET-KEY-1QQ");
  Write("apps/web/.env", "A=1");
  BOOST_TEST(Tool({"encrypt", "-C", "apps/web", "--private-key-file", "age.txt",
                   "--private-key-file", ".env.keys"})
                 .status == 0);
  BOOST_TEST(Tool({"rotate", "-C", "apps/web"}).status == 0);
  BOOST_TEST(PrivateKeys().size() == 2U);
  BOOST_TEST((!fs::exists("apps/web/.env.keys") && Read("age.txt") == "AGE-SECRET-KEY-1QQ"));

  Write("apps/web/.env.local", "DOTENV_PRIVATE_KEY=" + TakeKey());
  BOOST_TEST(Tool({"rotate", "-C", "apps/web"}).status == 0);
  const std::string bare = TakeKey("apps/web/.env.keys");

  WritePrivately("key", bare + "\n");
  BOOST_TEST(Tool({"rotate", "-C", "apps/web", "--private-key-file", "key"}).status == 0);
  BOOST_TEST(Read("key") == Concat({PrivateKeys("key").at(0), ",", bare, "\n"}));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
