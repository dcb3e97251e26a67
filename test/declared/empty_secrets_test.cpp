#include "support/toy_cipher.hpp"
#include "support/typed_sandbox.hpp"

namespace dotenv::test {

struct Address {
  std::string text;
  bool operator==(const Address&) const = default;
};

}  // namespace dotenv::test

template <>
struct dotenv::Converter<dotenv::test::Address> {
  static Converted<test::Address> Convert(const RawValue& value) {
    return test::Address{std::string(value.text)};
  }
};

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(empty_secrets, TypedSandbox)

using Text = Secret<std::string>;

struct Vault {
  Text database{"dev"};
  Text unused;
  Text clearable{"dev"};
  Secret<int> pin{1234};
  Secret<Address> address{Address{"dev"}};
  std::string plain = "dev";
  std::map<std::string, Text> peers{{"DEV", Text("dev")}};
};

void Describe(Binder& fields, Vault& vault) {
  fields.Optional("DATABASE", vault.database)
      .Optional("UNUSED", vault.unused)
      .Optional("CLEARABLE", vault.clearable, {.allow_empty = true})
      .Optional("PIN", vault.pin)
      .Optional("ADDRESS", vault.address)
      .Optional("PLAIN", vault.plain)
      .Map("PEER_", vault.peers);
}

BOOST_AUTO_TEST_CASE(AnEmptyFileDoesNotSelectADefault) {
  Vault vault;
  for (const char* content : {"", "\n", "\r\n", " \n\n"}) {
    Write("file", content);
    for (const std::string key : {"DATABASE", "PIN", "ADDRESS", "PEER_DEV"}) {
      BOOST_TEST(LoadInto(vault, key + "_FILE=file") == "parse!@1:1");
      BOOST_TEST(
          (env.GetErrors().at(0).file == Path("file") && Contains(Said(), key + " is empty")));
      BOOST_TEST(!Bind<Vault>(Parse(key + "_FILE=file")));
    }
  }
  Write("file", "");
  BOOST_TEST(
      LoadInto(vault, "UNUSED_FILE=file\nCLEARABLE_FILE=file\nPEER_NEW_FILE=file\nDATABASE=") ==
      "");
  BOOST_TEST(vault.clearable.Reveal() + vault.database.Reveal() == "dev");
}

BOOST_AUTO_TEST_CASE(NorDoesAnEmptyKeyFileIfItIsASecrets) {
  Vault vault;
  Write("keys/PLAIN", "");
  options.key_directories = {{"keys"}};
  BOOST_TEST(LoadInto(vault, "") == "");
  options.key_directories.front().secret = true;
  BOOST_TEST(LoadInto(vault, "") == "parse!@1:1");
  std::filesystem::rename("keys/PLAIN", "keys/db-url");
  for (const char* bridge :
       {"DATABASE=$[ env('db-url') ]", "URL=$[ env('db-url') ]\nDATABASE=${URL:-}"})
    BOOST_TEST(LoadInto(vault, bridge).starts_with("parse!"), bridge);
  Write("keys/DATABASE", "");
  options.key_directories.front().secret = false;
  BOOST_TEST(LoadInto(vault, "") == "parse!@1:1");
}

BOOST_AUTO_TEST_CASE(AnEmptyLineOfTheSecretFileMayBeMeant) {
  Vault vault;
  Write(".env.secret", "DATABASE=\nUNUSED=");
  BOOST_TEST(LoadInto(vault, "") == "notice@1:10");
  Write(".env.secret", "");
  options.decryptor = std::make_shared<ToyCipher>();
  BOOST_TEST(LoadInto(vault, "DATABASE=" + ToyCipher::Seal("")) == "notice@1:10");
}

// Whether a `Live` that has loaded `before` takes `after`, and keeps the old struct if not.
bool Reloads(const TypedSandbox& sandbox, const std::string& file, const char* before,
             const char* after) {
  sandbox.Write(file, before);
  Live<Vault> live(".", sandbox.Isolated(sandbox.options), {.limits = {.parent_depth = 0}});
  BOOST_REQUIRE(live.Reload());
  const auto first = live.Current();
  std::filesystem::remove(file);
  if (after != nullptr) sandbox.Write(file, after);
  const bool has_reloaded = live.Reload().has_value();
  BOOST_TEST((live.Current() != first) == has_reloaded);
  std::filesystem::remove(file);
  return has_reloaded;
}

BOOST_AUTO_TEST_CASE(AReloadDoesNotEmptyASecret) {
  Write(".env", "OTHER=1");
  std::filesystem::create_directory("keys");
  options.key_directories = {{.path = "keys", .secret = true}};
  for (const char* file : {"keys/DATABASE", "keys/UNUSED", "keys/PEER_A"}) {
    BOOST_TEST(!Reloads(*this, file, "x", ""), file);
    BOOST_TEST(!Reloads(*this, file, "x", "\n\n"), file);
    BOOST_TEST(Reloads(*this, file, "x", "y"), file);
  }
  BOOST_TEST(Reloads(*this, "keys/CLEARABLE", "x", ""));
  BOOST_TEST(Reloads(*this, "keys/UNUSED", "", ""));
  BOOST_TEST(!Reloads(*this, ".env.local", "UNUSED=x", "UNUSED="));
  BOOST_TEST(Reloads(*this, ".env.local", "PLAIN=x", "PLAIN="));
  BOOST_TEST(!Reloads(*this, ".env.secret", "PEER_A=x", ""));
  Write(".env", "UNUSED=dev");
  BOOST_TEST(!Reloads(*this, ".env.secret", "UNUSED=x", "\n"));
  Write(".env", "UNUSED_FILE=file");
  BOOST_TEST(!Reloads(*this, "file", "x", ""));
  Write("file", "x");
  Write(".env", "OTHER=1");
  BOOST_TEST(!Reloads(*this, ".env.local", "UNUSED_FILE=file", "UNUSED_FILE="));
}

BOOST_AUTO_TEST_CASE(NorOneThatAFieldIsBuiltFrom) {
  Write(".env", "LOGIN=app:${PW}\nPLAIN=pg://${LOGIN}@db\nCLEARABLE=${OPTIONAL:-}");
  Write("keys/PW", "x");
  options.key_directories = {{.path = "keys", .secret = true}};
  BOOST_TEST(Reloads(*this, "keys/OPTIONAL", "x", ""));
  BOOST_TEST(Reloads(*this, "keys/SIDECARS", "x", ""));
  BOOST_TEST(!Reloads(*this, "keys/PW", "x", ""));
}

BOOST_AUTO_TEST_CASE(ASecretMayBeWithdrawnUnlessADefaultWouldStandIn) {
  Write(".env", "OTHER=1");
  std::filesystem::create_directory("keys");
  options.key_directories = {{"keys"}};
  BOOST_TEST(Reloads(*this, "keys/UNUSED", "x", nullptr));
  BOOST_TEST(Reloads(*this, "keys/PEER_A", "x", nullptr));
  BOOST_TEST(!Reloads(*this, "keys/DATABASE", "x", nullptr));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
