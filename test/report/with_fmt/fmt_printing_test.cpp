#include <spdlog/sinks/ostream_sink.h>
#include <spdlog/spdlog.h>

#include <dotenv/secret.hpp>
#include <sstream>

#include "support/sandbox.hpp"

namespace dotenv::test {

std::string FormatInTheOtherOrder(const LoadError& error);

BOOST_FIXTURE_TEST_SUITE(fmt_printing, Sandbox)

template <typename T>
std::string Streamed(const T& printable) {
  std::ostringstream out;
  out << printable;
  return out.str();
}

BOOST_AUTO_TEST_CASE(FmtPrintsWhatAStreamDoes) {
  const DotEnv env = Parse("A=${NOPE}\nB='open");
  const LoadError error{env.GetErrors(), 3};
  BOOST_TEST(Contains(Streamed(error), "${NOPE:-"));
  BOOST_TEST(fmt::format("{}", error) == Streamed(error));
  BOOST_TEST(FormatInTheOtherOrder(error) == Streamed(error));
  BOOST_TEST(fmt::format("{}", error.errors.at(0)) == Streamed(error.errors.at(0)));
  BOOST_TEST(fmt::format("{}", env.GetTrace().at(0)) == Streamed(env.GetTrace().at(0)));
  BOOST_TEST(fmt::format("{:>9}", Secret<std::string>("zebra")) == " ********");
  BOOST_TEST(fmt::format("{}", ByteSize{64 << 20}) == "64MiB");
}

BOOST_AUTO_TEST_CASE(SoDoesSpdlog) {
  std::ostringstream out;
  spdlog::logger logger("test", std::make_shared<spdlog::sinks::ostream_sink_st>(out));
  const Error error = Parse("A=${NOPE}").GetSnapshot().Get<int>("A").error();
  logger.error("{} {}", error, Secret<int>(4711));
  BOOST_TEST(Contains(out.str(), Streamed(error) + " ********"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
