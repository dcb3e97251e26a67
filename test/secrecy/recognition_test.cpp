#include "secrecy/names.hpp"
#include "secrecy/shapes.hpp"
#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(recognition, Sandbox)

using namespace secrecy;

BOOST_AUTO_TEST_CASE(WhatLooksSecret) {
  for (const char* key : {"DB_PASSWORD", "passwd", "clientSecret", "GH_TOKEN", "API_KEY",
                          "aws.credentials", "SMTP_PASS", "pw", "DB_PWD"}) {
    BOOST_TEST(NameSaysSecret(key, "x"), key);
  }
  for (const char* key : {"KEY", "PWD", "BYPASS", "MONKEY", "X_PASSAGE", "HOST"})
    BOOST_TEST(!NameSaysSecret(key, "x"), key);
  for (const char* value : {"pg://u:p@h", "redis://:p@h", "a://u:p/#?@h", "Server=x;Password=y",
                            "x\nAPI_KEY=1", R"({"token": "t"})"}) {
    BOOST_TEST(HasSecretShape(value), value);
  }
  for (const char* value : {"pg://u@h/db", "http://h:80/x", "me@example.com", "a=b"})
    BOOST_TEST(!HasSecretShape(value), value);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
