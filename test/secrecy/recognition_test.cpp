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

BOOST_AUTO_TEST_CASE(NamesAreReadAsWords) {
  for (const char* key : {"SLACK_WEBHOOK_URL",
                          "SENTRY_DSN",
                          "AUTHORIZATION",
                          "GITHUB_PAT",
                          "REDIS_AUTH",
                          "JWT",
                          "DBPASS",
                          "stripeKey",
                          "MASTERKEY",
                          "myAPIKey",
                          "slackWebHookUrl",
                          "SeCrEt",
                          "PGPASSWORD",
                          "DB_PASS2",
                          "AUTH_HEADER",
                          "APP_KEYS",
                          "SSH_KEYPAIR",
                          "VAULT_SECRET_ID",
                          "ERLANG_COOKIE",
                          "MYSQLPWD",
                          "_KEY",
                          "Db:Password",
                          "SECRET_KEY_BASE",
                          "SECRET_URL",
                          "DB_PASSWORD_USER"}) {
    for (const char* value : {"hunter2", "123456", "https://h.example/a", ""}) {
      BOOST_TEST(NameSaysSecret(key, value), key << "=" << value);
    }
  }
  for (const char* key : {"APP_KEYCLOAK_URL", "SSL_KEY_PATH", "OAUTH_TOKEN_URI", "oauthTokenUri",
                          "PATH", "AUTHOR", "PATTERN", "OLDPWD", "VALKEY_HOST", "AUTH0_DOMAIN",
                          "JWT_ALGORITHM", "SSH_AUTH_SOCK", "BASIC_AUTH_USER", "COOKIE_SAMESITE"}) {
    for (const char* value : {"plain", "/etc/ssl/a.pem", "https://h.example/a", ""}) {
      BOOST_TEST(!NameSaysSecret(key, value), key << "=" << value);
    }
  }
}

BOOST_AUTO_TEST_CASE(AFactAboutASecretIsShownOnlyWithAValueThatFits) {
  const struct {
    const char* key;
    const char* shown;
    const char* masked;
  } rows[] = {
      {"MAX_TOKENS", "1000", "hunter2"},
      {"DISABLE_PASSWORD_LOGIN", "true", "hunter2"},
      {"SSO_DEBUG_TOKENS", "false", "hunter2"},
      {"REDIS_AUTH", "off", "1"},
      {"MYSQL_RANDOM_ROOT_PASSWORD", "yes", ""},
      {"PASSWORDREQUIRED", "1", "hunter2"},
      {"PASSWORDMINCHAR", "8", "hunter2"},
      {"MAXTOKENS", "1000", "hunter2"},
      {"TOKEN_MAXAGE", "30d", "hunter2"},
      {"USE_AUTH", "0", "123456"},
      {"JWT_EXPIRES_IN", "15m", "15hunter2"},
      {"PASSWORD_MIN_LENGTH", "8", "123456789012"},
      {"WEBHOOK_TIMEOUT", "30", "https://h.example/a"},
      {"DB_PASSWORD_FILE", "/run/secrets/db", "hunter2"},
      {"API_KEY_FILE", "key.pem", "0f8fad5b-d9cb-469f-a165-70867728950e"},
      {"TOKEN_URL", "https://h.example/token", "https://h.example/f8fad5bd9cb469fa16570867"},
  };
  for (const auto& [key, shown, masked] : rows) {
    BOOST_TEST(!NameSaysSecret(key, shown), key);
    BOOST_TEST(NameSaysSecret(key, masked), key);
  }
  BOOST_TEST(NameSaysSecret("DB_PASSWORD", "true"));
  for (const char* key : {"DB_PASSWORD", "MAX_PASSWORD", "MAXPASSWORD", "PASSWORDMINE",
                          "ADMINPASSWORD", "PASSWORDDIGITS", "DEBUG_TOKEN"})
    BOOST_TEST(NameSaysSecret(key, "12345678"), key);
}

BOOST_AUTO_TEST_CASE(ShapesThatAreSecretUnderAnyName) {
  // Joined here, so that no scanner takes this file for a leak.
  const std::string tail = "0123456789abcdefABCD";
  for (const char* start :
       {"ghp_", "github_pat_", "glpat-", "xoxb-", "sk_live_", "sk-", "AKIA", "AIza", "npm_", "SG.",
        "eyJhbGciOiJIUzI1NiJ9.e30.", "a,b hvs.", "Bearer ", "Basic ", "-v --password ",
        "https://hooks.slack.com/services/", "https://h/a?key=", "https://h/a?sv=1&sig="}) {
    BOOST_TEST(HasSecretShape(start + tail), start);
  }
  for (const char* value :
       {"https://TOKEN@host", "git+https://t@h/r", "redis://pw@h", "app:pw@tcp(db:3306)/shop",
        "app:p w@tcp(db)/", "app:pw@/shop", "//app:pw@db", "jdbc:oracle:thin:scott/tiger@db"}) {
    BOOST_TEST(HasSecretShape(value), value);
  }
  for (const char* value :
       {"ssh://git@host/r", "git@host:a/b.git", "mailto:me@host", "Shop <me@host>",
        "sk-learn-models", "nginx:1.25@sha256:0f8f", "${FROM:-me@host}", R"({"to":"me@host"})",
        "https://h/@me", "ASIA_PACIFIC_SOUTHEAST_1", "npm_config_cache", "Basic subscription",
        "--key-file a.pem", "max_tokens=100&x=1", "--no-auth --port 80"}) {
    BOOST_TEST(!HasSecretShape(value), value);
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
