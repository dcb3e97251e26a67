#include "encryption/age.hpp"

#include <boost/test/unit_test.hpp>

#include "support/sops_writer.hpp"

namespace dotenv::test {
BOOST_AUTO_TEST_SUITE(age)

using encryption::AgeFile;
using text::Concat;
using text::ReplaceAll;

const std::string& SampleArmor() {
  static const std::string armor = ReplaceAll(kWrappedDataKey, "\\n", "\n");
  return armor;
}

// The sample, with a change to the bytes inside its armor.
std::string WithHeader(std::string_view from, std::string_view to) {
  const std::string_view armor = SampleArmor();
  const std::string_view digits = text::Slice(armor, armor.find('\n'), armor.find("-----END"));
  const std::string bytes = encryption::FromBase64(ReplaceAll(digits, "\n", "")).value();
  BOOST_REQUIRE(bytes.find(from) != text::kNpos);
  return Armored(ReplaceAll(bytes, from, to));
}

BOOST_AUTO_TEST_CASE(ArmorMayHaveCrlfAndSpaceAroundIt) {
  const auto identity = encryption::FromBech32("age-secret-key-", kAgeIdentity).value();
  for (const std::string& armor :
       {ReplaceAll(SampleArmor(), "\n", "\r\n"), Concat({"\n \t", SampleArmor(), "\r\n "}),
        WithHeader("v1", "v1")}) {
    const AgeFile file = AgeFile::Parse(armor).value();
    BOOST_TEST(
        file.OpenPayload(file.UnwrapFileKey(identity.View()).value().View()).value().View() ==
        kSopsDataKey);
  }
}

BOOST_AUTO_TEST_CASE(ArmorHasOneSpelling) {
  const std::pair<const char*, const char*> changes[] = {{"c2xG\n", "c2xG"},
                                                         {"c2xG\n", "\nc2xG\n"},
                                                         {"c2xG\n", "c2xG\n\n"},
                                                         {"c2xG\n", "c2xG \n"},
                                                         {"gQ==\n", "gQ\n"},
                                                         {"gQ==\n", "gR==\n"},
                                                         {"gQ==\n", "gQ=\n=\n"},
                                                         {"gQ==\n", "gQ==\n\n"},
                                                         {"FILE-----\nYW", "FILE-----\n\nYW"},
                                                         {"-----BEGIN", "x\n-----BEGIN"}};
  for (const auto& [from, to] : changes)
    BOOST_TEST(!AgeFile::Parse(ReplaceAll(SampleArmor(), from, to)), from << " to " << to);
}

BOOST_AUTO_TEST_CASE(AHeaderHasOneSpelling) {
  const auto before_footer = [](std::string_view stanza) {
    return AgeFile::Parse(WithHeader("\n--- ", Concat({"\n", stanza, "--- "})));
  };
  for (const std::string& sound : std::vector<std::string>{
           "-> other ~!\n\n", "-> x25519 a b\nQQ\n", "-> a\n" + std::string(64, 'A') + "\n\n"})
    BOOST_TEST(before_footer(sound).has_value(), sound);
  for (const std::string& faulty : std::vector<std::string>{
           "-> \n\n", "-> a  b\n\n", "-> a \n\n", "-> \xC3\xA8\n\n", "-> a\r\n\n", "-> a\nQQ==\n",
           "-> a\nQR\n", "-> a\n" + std::string(68, 'A') + "\n\n", "-> X25519\n\n",
           "-> scrypt a 1\n\n"})
    BOOST_TEST(!before_footer(faulty), faulty);
  const std::pair<const char*, const char*> changes[] = {
      {"35FA\n", "35FB\n"}, {"35FA\n", "35FA=\n"}, {"35FA\n", "35FA more\n"},
      {"ZgIg\n", "ZgIh\n"}, {"KZ5c\n", "KZ5d\n"},  {"KZ5c\n", "KZ5c=\n"}};
  for (const auto& [from, to] : changes) BOOST_TEST(!AgeFile::Parse(WithHeader(from, to)), to);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
