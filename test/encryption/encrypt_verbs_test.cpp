#include <dotenv/edit.hpp>
#include <dotenv/encryption.hpp>
#include <thread>

#include "support/program.hpp"
#include "text/chars.hpp"
#include "text/encoding.hpp"

namespace dotenv::test {

struct EncryptSandbox : ToolSandbox {
  /// Without the lines that `encrypt` put on top, and with `…` for each ciphertext.
  std::string Outline(std::string_view name = ".env") const {
    std::string text = Read(name);
    if (const std::size_t top = text.find("# Anyone"); top != text::kNpos) {
      const std::size_t end = text.find('\n', text.find('\n', text.find('\n', top) + 1) + 1);
      text.erase(top, end + 1 - top);
    }
    for (std::size_t pos = 0; (pos = text.find("encrypted:B")) != text::kNpos;)
      text.replace(pos, text.find_first_of("'\"", pos) - pos, "…");
    return text;
  }
  DotEnv Loaded() const { return Load({.decryptor = StandardDecryptor()}); }
  std::string Value(std::string_view key) const { return Loaded().GetValue(key, "absent"); }
};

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
  BOOST_TEST(Tool({"set", "PORT", "80"}).err == "");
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

// That is the state after a kill between the two writes.
BOOST_AUTO_TEST_CASE(AKeyThatIsAlreadyThereIsUsed) {
  BOOST_TEST(Tool({"set", "--encrypt", "A", "1"}).status == 0);
  const std::string keys = Read(".env.keys");
  Write(".env", "DOTENV_PUBLIC_KEY=\nA=2");
  BOOST_TEST(Tool({"encrypt"}).err == "");
  BOOST_TEST(Read(".env.keys") == keys);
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

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
