// What can be had only once, in a typed load that starts again for a secret that it finds late.

#include <unistd.h>

#include <dotenv/typed.hpp>

#include "host/posix/descriptor.hpp"
#include "support/sandbox.hpp"
#include "support/toy_cipher.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(streams, Sandbox)

// A pipe that holds the text, and has no writer left.
class FilledPipe {
 public:
  explicit FilledPipe(std::string_view text) {
    BOOST_REQUIRE(pipe(ends_) == 0);
    BOOST_REQUIRE(host::WriteAll(ends_[1], text));
    close(ends_[1]);
  }
  FilledPipe(const FilledPipe&) = delete;
  FilledPipe& operator=(const FilledPipe&) = delete;
  ~FilledPipe() { close(ends_[0]); }

  std::string Path() const { return "/dev/fd/" + std::to_string(ends_[0]); }

 private:
  int ends_[2] = {-1, -1};
};

struct Client {
  bool tls = false;
  Secret<std::string> token{"default"};
  Secret<std::string> phrase{"default"};
};

void Describe(Binder& fields, Client& client) {
  fields.Optional("TLS", client.tls).Optional("TOKEN", client.token);
  if (client.tls) fields.Optional("PHRASE", client.phrase);
}

std::string Secrets(const Sandbox& sandbox, const LoadOptions& options = {}) {
  DotEnv env({.max_file_size = 200, .parent_depth = 0});
  const auto client = dotenv::Load<Client>(env, ".", sandbox.Isolated(options));
  return client ? text::Concat({client->token.Reveal(), " ", client->phrase.Reveal()})
                : Problems(env);
}

BOOST_AUTO_TEST_CASE(APipeServesEveryPass) {
  const FilledPipe token("t");
  const FilledPipe phrase("p");
  const FilledPipe included("TLS=true");
  variables = {{"TOKEN_FILE", token.Path()}, {"PHRASE_FILE", phrase.Path()}};
  Write(".env", text::Concat({"#include \"", included.Path(), "\""}));
  BOOST_TEST(Secrets(*this) == "t p");
}

BOOST_AUTO_TEST_CASE(SoDoesItsFailure) {
  const FilledPipe token(std::string(250, 'x'));
  variables = {{"TOKEN_FILE", token.Path()}, {"TLS", "true"}, {"PHRASE", "p"}};
  BOOST_TEST(Secrets(*this) == "security!@0:0");
}

BOOST_AUTO_TEST_CASE(SoDoesAPrivateKeysPipe) {
  const FilledPipe key("right");
  const auto cipher = std::make_shared<ToyCipher>();
  cipher->key_file = key.Path();
  Write(".env", "TLS=true\nPHRASE=p\nTOKEN=" + ToyCipher::Seal("t"));
  BOOST_TEST(Secrets(*this, {.decryptor = cipher}) == "t p");
}

BOOST_AUTO_TEST_CASE(ACommandRunsOnce) {
  Write(".env", "TLS=true\nPHRASE=p\nTOKEN=$(printf x >> runs; printf t)");
  BOOST_TEST(Secrets(*this, {.allow_command_subst = true}) == "t p");
  BOOST_TEST(Read("runs") == "x");
}

BOOST_AUTO_TEST_CASE(TwoFieldsOfOneBinderShareAPipe) {
  const FilledPipe token("t");
  const DotEnv env = Parse("TOKEN_FILE=" + token.Path());
  Client client;
  BOOST_TEST(Binder(env)
                 .Required("TOKEN", client.token)
                 .Required("TOKEN", client.phrase)
                 .Finish()
                 .has_value());
  BOOST_TEST(client.phrase.Reveal() == "t");
}

BOOST_AUTO_TEST_CASE(ALaterLoadKeepsWhatADrainedPipeGave) {
  const FilledPipe token("t");
  variables = {{"TOKEN_FILE", token.Path()}};
  const LoadOptions options = Isolated({.environment_wins = true, .file_keys = {"TOKEN"}});
  DotEnv env;
  for (int turn = 0; turn < 4; ++turn) {
    BOOST_REQUIRE(env.LoadString("URL=<$TOKEN>", options));
    BOOST_TEST(env.GetValue("URL") + env.GetValue("TOKEN") == "<t>t");
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
