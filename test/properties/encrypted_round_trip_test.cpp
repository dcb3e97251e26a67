#include <dotenv/edit.hpp>
#include <dotenv/encryption.hpp>

#include "support/property.hpp"
#include "support/sandbox.hpp"
#include "text/chars.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(encrypted_round_trip, Sandbox)

std::string AnyText() {
  return SomeOf({"a",          "B",
                 " ",          "\n",
                 "\r",         "\"",
                 "'",          "`",
                 "\\",         "$",
                 "${A}",       "$(x)",
                 "{",          "}",
                 "#",          ";",
                 "é",          "\xEF\xBB\xBF",
                 "encrypted:", "ENC[AES256_GCM,"},
                6);
}

std::string AnyLine() {
  const std::string quote = OneOf({"", "\"", "\"", "'"});
  const std::string value =
      SomeOf({"a", " ", "\\\\", "\\$", "\\n", "$$", "{", "}", "(", "-", "é", "$A", "${B}",
              "${C:-x y}", "${A+${B}}", "$OUTER", "$NOPE", "$[1+1]", "encrypted:"},
             4);
  return text::Concat({OneOf({"A", "B", "export C"}), OneOf({"=", " = ", ": "}), quote, value,
                       quote, OneOf({"", "", " # c", " ; c"}), "\n"});
}

EditOptions WithCiphers() {
  return {.encryptor = StandardEncryptor(),
          .decryptor = StandardDecryptor(),
          .environment = Variables()};
}

BOOST_AUTO_TEST_CASE(AValueThatIsSetEncryptedReadsBack) {
  BOOST_TEST(Holds([this] {
    const std::string value = AnyText();
    const auto read = [this] { return Load({.decryptor = StandardDecryptor()}).TryGetValue("K"); };
    RC_ASSERT(SetEncryptedValue(".env", "K", value, WithCiphers()).has_value());
    RC_ASSERT(read().value_or("absent") == value);
    RC_ASSERT(DecryptValues(".env", {}, WithCiphers()).has_value());
    RC_ASSERT(read().value_or("absent") == value);
  }));
}

BOOST_AUTO_TEST_CASE(AFileLoadsTheSameAfterEncryptAndAfterDecrypt) {
  variables = {{"OUTER", "o$A"}};
  int changed = 0;
  BOOST_TEST(Holds([&] {
    Write(".env", AnyLine() + AnyLine() + AnyLine());
    Write(".env.local", OneOf({"", "B=local", "A=${A}+"}));
    const LoadOptions options{.streaming_evaluation = *rc::gen::arbitrary<bool>(),
                              .decryptor = StandardDecryptor()};
    const auto values = [&] {
      auto all = Load(options).AsDictionary();
      all.erase("DOTENV_PUBLIC_KEY");
      return all;
    };
    RC_PRE(Load(options).GetSnapshot().Ok());
    const std::string text = Read(".env");
    const auto before = values();
    const auto encrypted = EncryptValues(".env", {}, WithCiphers());
    RC_ASSERT(encrypted || (Read(".env") == text && text.find("encrypted:") != text::kNpos));
    if (encrypted) changed += static_cast<int>(encrypted->changed.size());
    RC_ASSERT(values() == before);
    const auto decrypted = DecryptValues(".env", {}, WithCiphers());
    RC_ASSERT(decrypted && decrypted->left_alone.empty());
    RC_ASSERT(values() == before);
  }));
  BOOST_TEST(changed > 400);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
