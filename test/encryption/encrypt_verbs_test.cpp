#include <dotenv/edit.hpp>
#include <thread>

#include "support/encrypt_sandbox.hpp"
#include "text/encoding.hpp"

namespace dotenv::test {

BOOST_FIXTURE_TEST_SUITE(encrypt_verbs, EncryptSandbox)

namespace fs = std::filesystem;

BOOST_AUTO_TEST_CASE(EncryptAndDecryptChangeOnlyValues) {
  const std::string before =
      "#!/bin/sh\r\n# c\r\nexport PW='k9$tiger'  # why\r\nHOST=db\r\nURL=\"pg://${HOST}/${PW}\"\r\n"
      "E=\r\nX_PLAIN=1\r\nHOST_2: b";
  Write(".env", before);
  const Outcome first = Tool({"encrypt"});
  BOOST_TEST(first.out == "Encrypted 5 values\n");
  BOOST_TEST(Contains(first.err, "add .env.keys* to .gitignore"));
  BOOST_TEST(Outline() ==
             "#!/bin/sh\r\n# c\r\nexport PW='…'  # why\r\nHOST='…'\r\nURL=\"…\"\r\nE='…'\r\n"
             "X_PLAIN=1\r\nHOST_2: '…'");
  BOOST_TEST(Value("URL") == "pg://db/k9$tiger");
  BOOST_TEST(Problems(Loaded()) == "");

  const std::string encrypted = Read(".env");
  const Outcome again = Tool({"encrypt"});
  BOOST_TEST(again.out + again.err == "Encrypted 0 values\n");
  BOOST_TEST(Read(".env") == encrypted);
  BOOST_TEST(Tool({"decrypt"}).out == "Decrypted 5 values\n");
  BOOST_TEST(Outline() == before);
}

BOOST_AUTO_TEST_CASE(AnEncryptedLineIsOneThatDotenvxReads) {
  Write(".env", "A:1 ; c\nB : 2\nC: ; c\nD<<END\nx\nEND\n");
  BOOST_TEST(Tool({"encrypt"}).status == 0);
  BOOST_TEST(Outline() == "A='…' # c\nB = '…'\nC='…' # c\nD='…'\n");
}

BOOST_AUTO_TEST_CASE(AFileKeepsItsEncoding) {
  Write(".env", *text::Encode("\xEF\xBB\xBF"
                              "A=é\r\n",
                              Encoding::kUtf16Le));
  BOOST_TEST(Tool({"encrypt"}).status == 0);
  BOOST_TEST(Read(".env").starts_with("\xFF\xFE#"));
  BOOST_TEST(Value("A") == "é");
}

BOOST_AUTO_TEST_CASE(NamedKeysAloneAreChanged) {
  Write(".env", "A=1\nB_PLAIN=2\nC=3\nA=${A}4\n");
  BOOST_TEST(Tool({"encrypt", "A", "B_PLAIN"}).status == 0);
  BOOST_TEST(Outline() == "A='…'\nB_PLAIN='…'\nC=3\nA=\"…\"\n");
  BOOST_TEST(Value("A") == "14");
  BOOST_TEST(Tool({"decrypt", "B_PLAIN"}).status == 0);
  const Outcome mistaken = Tool({"encrypt", "C", "zebra"});
  BOOST_TEST((mistaken.status == 1 && Lacks(mistaken.err, "zebra")));
  BOOST_TEST(Tool({"encrypt", ".env"}).status == 2);
  BOOST_TEST(Tool({"encrypt", "DOTENV_PUBLIC_KEY"}).status == 1);
  BOOST_TEST(Tool({"encrypt", "--dialect", "compose"}).status == 1);
  BOOST_TEST(Outline() == "A='…'\nB_PLAIN=2\nC=3\nA=\"…\"\n");
}

BOOST_AUTO_TEST_CASE(PatternsChooseKeys) {
  Write(".env", "DB_HOST=1\nDB_PW=2\nDB_X_PLAIN=3\nA_TOKEN=4\nAB_TOKEN=5\n");
  const Outcome some = Tool({"encrypt", "DB_*", "?_TOKEN", "NO_*", "--exclude", "*HOST"});
  BOOST_TEST((some.status == 0 && Contains(some.err, "notice: No key matches NO_*")));
  BOOST_TEST(Outline() == "DB_HOST=1\nDB_PW='…'\nDB_X_PLAIN=3\nA_TOKEN='…'\nAB_TOKEN=5\n");
  BOOST_TEST(Tool({"encrypt", "NO_*"}).status == 1);
  BOOST_TEST(Lacks(Tool({"encrypt", "DB_PW", "zebra*"}).err, "zebra"));
  BOOST_TEST(Tool({"encrypt", "*"}).out == "Encrypted 2 values\n");
  BOOST_TEST(Tool({"decrypt", "*_*N", "--exclude", "AB_TOKEN"}).out == "Decrypted 1 value\n");
}

BOOST_AUTO_TEST_CASE(PublicKeysStayPlainUnlessTheyAreNamed) {
  Write(".env.example", "# @public\nA=\n# @public\nBOTH=\n# @prefix=VITE_ @public\n");
  Encrypt("A=1\n# @public\nB=2\nC=3\n# @sensitive\nBOTH=4\nVITE_X=5\n");
  BOOST_TEST(Outline() == "A=1\n# @public\nB=2\nC='…'\n# @sensitive\nBOTH='…'\nVITE_X=5\n");
  Write("other", "# @public\nVITE_X=\n");
  BOOST_TEST(Tool({"encrypt", "--schema", "other", "A*", "V*", "B"}).out == "Encrypted 2 values\n");
  BOOST_TEST(Line("VITE_X") == "VITE_X=5\n");
}

BOOST_AUTO_TEST_CASE(SetSaysWhenItAddsTheOnlyPlainKey) {
  Write(".env.example", "# @public\nSHOWN=");
  Encrypt("A=1\nSHOWN=1\n");
  BOOST_TEST(Tool({"set", "B_PLAIN", "1"}).err + Tool({"set", "SHOWN", "2"}).err == "");
  BOOST_TEST(Contains(Tool({"set", "PORT", "80"}).err, "notice: PORT was added as plain text"));
  BOOST_TEST(Tool({"set", "PORT", "81"}).err + Tool({"set", "HOST", "h"}).err == "");
  BOOST_TEST(Contains(Tool({"set", "--profile", "ci", "A", "2"}).err,
                      "A is secret, but was written as plain"));
  BOOST_TEST(Tool({"set", "-f", ".env.local", "A", "2"}).err == "");
}

BOOST_AUTO_TEST_CASE(ANewKeyGoesWhereCiphertextSeesIt) {
  Write(".env", "HOST=parent\n");
  Encrypt("A=1 # a\n\n# @type=url\nURL=pg://${HOST}:${PORT:-0}/${DB:-}${USER_:-}\nZ=z", "app/.env");
  Write("app/.env.example", "# The database\nDB=shop\nLATE=${Z}\nLATER=${LATE}\n");
  BOOST_TEST(Tool({"set", "-C", "app", "HOST", "db.prod"}).status == 0);
  BOOST_TEST(Tool({"set", "-C", "app", "--encrypt", "PORT", "5"}).status == 0);
  BOOST_TEST(Tool({"sync", "-C", "app"}).status == 0);
  BOOST_TEST(Outline("app/.env") ==
             "A='…' # a\n\nHOST=db.prod\nPORT='…'\n# The database\nDB=shop\n# "
             "@type=url\nURL=\"…\"\nZ='…'\nLATE=${Z}\nLATER=${LATE}\n");
  const Outcome got = Tool({"get", "-C", "app", "URL"});
  BOOST_TEST(got.out + got.err == "pg://db.prod:5/shop\n");

  Write("app/.env", Read("app/.env") + "USER_=u\n");
  BOOST_TEST(Contains(Tool({"encrypt", "-C", "app", "USER_"}).err, "URL refers to USER_"));
  BOOST_TEST(Contains(Tool({"set", "-C", "app", "USER_", "v"}).err,
                      "URL refers to USER_, but is encrypted"));
}

BOOST_AUTO_TEST_CASE(ANewKeyStillWinsOverAnInclude) {
  Write("more", "B=included");
  Encrypt("A=${X:-}\n#include \"more\"\n");
  BOOST_TEST(Tool({"set", "B", "set"}).status == 0);
  BOOST_TEST(Value("B") == "set");
}

BOOST_AUTO_TEST_CASE(WhatCannotBeExpressedIsNamedAndLeftAlone) {
  for (const std::string value : {"$[1+1]", "$(date)", "${B:?}", "${U:-$B}", "${CUR_DIR}",
                                  "${LATER}", "\\$(x)${B}", "\\${B}${B}", "x\\\\${B}", "${PW}${B}",
                                  "${TWO}", "${B:+${JSON}}", "${DOTENV_PRIVATE_KEY:-}"}) {
    Write(".env",
          text::Concat({"B=b\nPW='k9$tiger'\nTWO='a$$b'\nJSON={}\nA=", value, "\nLATER=1\n"}));
    const Outcome all = Tool({"encrypt"});
    BOOST_TEST(all.status == 0);
    BOOST_TEST(Contains(all.err, "A stays plain text"), value);
    BOOST_TEST(Contains(Outline(), text::Concat({"\nA=", value, "\nLATER='…'"})));
  }
  BOOST_TEST(Tool({"encrypt", "A"}).status == 1);
  BOOST_TEST(Tool({"encrypt", "--fail-on-warning"}).status == 1);
}

BOOST_AUTO_TEST_CASE(AValueThatWasMisreadGetsALastWarning) {
  Write(".env", "PASSWORD=pa$$word\n");
  BOOST_TEST(Contains(Tool({"encrypt"}).err, "Two dollar signs in PASSWORD"));
  BOOST_TEST(Value("PASSWORD") == "pa$word");
}

BOOST_AUTO_TEST_CASE(TextThatStartsLikeCiphertextSurvives) {
  Write(".env", "A=1\nMODE=encrypted:aes\n");
  BOOST_TEST(Contains(Tool({"encrypt", "A"}).err, "encrypt this key too"));
  BOOST_TEST(Read(".env") == "A=1\nMODE=encrypted:aes\n");
  for (const char* verb : {"encrypt", "decrypt", "encrypt"}) {
    BOOST_TEST(Tool({verb}).status == 0);
    BOOST_TEST(Value("MODE") == "encrypted:aes");
  }
}

BOOST_AUTO_TEST_CASE(SetKeepsAKeyEncryptedWithThePublicKeyAlone) {
  BOOST_TEST(Tool({"set", "--encrypt", "A", "1"}).status == 0);
  const std::string keys = Read(".env.keys");
  fs::remove(".env.keys");
  const Outcome set = Tool({"set", "A", "--stdin"}, "k9$tiger\n");
  BOOST_TEST((set.status == 0 && set.err.empty()));
  BOOST_TEST(Tool({"set", "--encrypt", "B", "$(x)"}).status == 0);
  BOOST_TEST(Tool({"set", "PORT", "80"}).status == 0);
  BOOST_TEST(Contains(Tool({"set", "API_TOKEN", "x"}).err, "written as plain text"));
  BOOST_TEST(Contains(Tool({"encrypt", "API_TOKEN"}).err, "private key for this file is not here"));
  BOOST_TEST(Contains(Tool({"set", "A", "--stdin"}, "\xFF").err, "only UTF-8"));
  BOOST_TEST(Tool({"set", "--encrypt", "no key", "1"}).status == 1);
  BOOST_TEST(Tool({"decrypt"}).status == 1);
  BOOST_TEST(Outline() == "A='…'\nB='…'\nPORT=80\nAPI_TOKEN='…'\n");
  BOOST_TEST(!fs::exists(".env.keys"));
  Write(".env.keys", keys);
  BOOST_TEST(Value("A") + Value("B") == "k9$tiger$(x)");
}

BOOST_AUTO_TEST_CASE(KeysAreNamedAfterTheFile) {
  const std::vector<Row> rows = {{".env", "="},
                                 {".env.production.local", "_PRODUCTION_LOCAL="},
                                 {".env.my-app.txt", "_MY-APP="},
                                 {".env.a.b.c", "_A_B="},
                                 {".env.a b", "_A_B="},
                                 {"secrets.env", "_SECRETSDEVELOPMENT="}};
  for (const Row& row : rows) {
    BOOST_TEST(Tool({"set", "-f", row.text, "--encrypt", "A", row.text}).status == 0);
    BOOST_TEST(Contains(Read(row.text), "\nDOTENV_PUBLIC_KEY" + row.values));
    BOOST_TEST(Contains(Read(".env.keys"), "\nDOTENV_PRIVATE_KEY" + row.values));
  }
  for (const Row& row : rows) BOOST_TEST(Tool({"get", "-f", row.text, "A"}).out == row.text + "\n");
  BOOST_TEST(Contains(Tool({"encrypt", "-f", ".env.keys"}).err, "holds the private keys"));
}

BOOST_AUTO_TEST_CASE(AnEmptyPublicKeyIsFilledIn) {
  Encrypt("DOTENV_PUBLIC_KEY=\nA=2");
  BOOST_TEST(Read(".env").starts_with("DOTENV_PUBLIC_KEY=0"));
  BOOST_TEST(Value("A") == "2");
  Write(".env", "DOTENV_PUBLIC_KEY=$KEY\nA=2");
  BOOST_TEST(Contains(Tool({"encrypt"}).err, "must be written out"));
}

BOOST_AUTO_TEST_CASE(WithNoSafeKeyNothingIsEncrypted) {
  Write(".env", "A=1");
  fs::create_directory(".env.keys");
  BOOST_TEST(Tool({"encrypt"}).status == 1);
  BOOST_TEST(Read(".env") == "A=1");
  fs::remove(".env.keys");
  for (const std::string file :
       {"DOTENV_PUBLIC_KEY=02ff\nA=1", "B=encrypted:BAAAAAAAAAAAAAAAAAAAAAAAAAAA\nA=1", "A='1"}) {
    Write(".env", file);
    BOOST_TEST(Tool({"encrypt"}).status == 1);
    BOOST_TEST(Read(".env") == file);
    BOOST_TEST(!fs::exists(".env.keys"));
  }
}

BOOST_AUTO_TEST_CASE(EditorsAtOnceShareOneKey) {
  const EditOptions options{.encryptor = StandardEncryptor()};
  const std::vector<std::string> keys{"A", "B", "C", "D"};
  std::vector<std::thread> editors;
  editors.reserve(keys.size());
  for (const std::string& key : keys)
    editors.emplace_back([&] { static_cast<void>(SetEncryptedValue(".env", key, key, options)); });
  for (std::thread& editor : editors) editor.join();
  for (const std::string& key : keys) BOOST_TEST(Value(key) == key);
  BOOST_TEST(Read(".env.keys").find("_KEY=") == Read(".env.keys").rfind("_KEY="));
}

#ifndef _WIN32
BOOST_AUTO_TEST_CASE(ANewPrivateKeyIsForItsOwnerAlone) {
  BOOST_TEST(Tool({"set", "--encrypt", "A", "1"}).status == 0);
  BOOST_TEST((fs::status(".env.keys").permissions() == fs::perms(0600)));
  const std::string keys = Read(".env.keys");
  fs::permissions(".env.keys", fs::perms(0644));
  BOOST_TEST(Tool({"set", "--encrypt", "--profile", "ci", "A", "1"}).status == 0);
  BOOST_TEST((fs::status(".env.keys").permissions() == fs::perms(0600)));
  BOOST_TEST(Read(".env.keys").starts_with(keys));
}
#endif

BOOST_AUTO_TEST_CASE(SetTakesThePublicMarkAsEncryptDoes) {
  BOOST_TEST(Tool({"set", "--encrypt", "A", "1"}).status == 0);
  const std::string marks =
      "# @public @optional\nSITE_TOKEN=\n# @sensitive @optional\nMERCHANT=\nA=\n";
  Write("schema", marks);
  BOOST_TEST(Tool({"set", "SITE_TOKEN", "x", "--schema", "schema"}).err == "");
  BOOST_TEST(Contains(Tool({"set", "SITE_TOKEN", "y"}).err, "written as plain text"));
  Write(".env.example", marks);
  BOOST_TEST(Tool({"set", "SITE_TOKEN", "z"}).err == "");
  BOOST_TEST(Contains(Tool({"set", "MERCHANT", "z"}).err, "written as plain text"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
