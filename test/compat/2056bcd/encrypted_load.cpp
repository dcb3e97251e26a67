// encryption.hpp, with a value that the release encrypted.

#include <dotenv/dotenv.hpp>
#include <dotenv/edit.hpp>
#include <dotenv/encryption.hpp>

#include "../d87e31f/expect.hpp"

namespace {

namespace fs = std::filesystem;
using namespace compat;
using namespace dotenv;
using Variables = std::map<std::string, std::string>;

// The assignments that the release's `encrypt` wrote, and their throwaway key.
constexpr std::string_view kStored =
    "DOTENV_PUBLIC_KEY=\"02416ab5051c6f59c23261dcddece1cecbd053822e504f4e707b738d90103f630f\"\n"
    "A='encrypted:BMHQbZz3J4+13gduSoYLtdYCaBZEumiXURo0Q3XvK/hm4GJ3Geqo1UYJwXDKHcvyYlkK7+Q9Yycp6"
    "7rqE/Agm3MQjz1y5fy2Uf0qNPSB3UcDBcaEYKEuYHjw6DL6Gx+elB7SNS99xBZx'\n";
constexpr std::string_view kPrivateKey =
    "05b1d8651c2e6ae7dd07c6f1c2e339445d0b3122c854e9c3b6a3d938c264dfeb";

void StoredText() {
  Write("stored.env", kStored);
  LoadOptions options = ServiceOptions();
  options.decryptor = StandardDecryptor();
  options.environment = Variables{};
  EXPECT(!DotEnv().LoadFiles({"stored.env"}, options));

  options.environment = Variables{{"DOTENV_PRIVATE_KEY", std::string(kPrivateKey)}};
  DotEnv env;
  EXPECT(env.LoadFiles({"stored.env"}, options) && env.GetValue("A") == "k9$tiger");
  EXPECT(env.Explain("A").encrypted && env.Explain("A").value == kMask);
  EXPECT(StandardEncryptor()->PublicKeyOf(kPrivateKey) == env.GetValue("DOTENV_PUBLIC_KEY"));
}

void RoundTrip() {
  const CipherOptions cipher{.owns_openssl = false};
  const EditOptions options{.encryptor = StandardEncryptor(cipher),
                            .decryptor = StandardDecryptor(cipher),
                            .environment = Variables{}};
  Write("new/.env", "HOST=db\nURL=pg://${HOST}/shop\n");
  const CipherEdit edit = EncryptValues("new/.env", {}, options).value();
  EXPECT(edit.changed.size() == 2 && edit.key_file == Here("new/.env.keys"));
  EXPECT(fs::status(edit.key_file).permissions() ==
         (fs::perms::owner_read | fs::perms::owner_write));
  EXPECT(SetValue("new/.env", "HOST", "other", options));
  EXPECT(SetEncryptedValue("new/.env", "NAME", "shop", options));

  DotEnv env;
  EXPECT(env.LoadFiles({"new/.env"}, {.environment = Variables{}, .decryptor = options.decryptor}));
  EXPECT(env.GetValue("URL") == "pg://other/shop" && env.Explain("HOST").encrypted);
  EXPECT(DecryptValues("new/.env", {}, options).value().changed.size() == 3);
  DotEnv plain;
  EXPECT(plain.LoadFiles({"new/.env"}, {.environment = Variables{}}));
  EXPECT(plain.AsDictionary() == env.AsDictionary());

  const Encryptor& encryptor = *options.encryptor;
  const std::string public_key = encryptor.PublicKeyOf(encryptor.NewPrivateKey().value()).value();
  EXPECT(encryptor.Encrypt(public_key, "text").value().starts_with("encrypted:"));
  EXPECT(!encryptor.Encrypt("no key", "text"));
}

}  // namespace

int main() {
  return compat::Run([] {
    StoredText();
    RoundTrip();
  });
}
