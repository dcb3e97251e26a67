#pragma once

#include <dotenv/typed.hpp>

namespace dotenv::test {

struct Database {
  std::string host = "localhost";
  int pool = 8;
  Secret<std::string> login;  // no name that gives it away as a secret
};

struct ShopConfig {
  std::uint16_t port = 8080;
  Database db;
  std::map<std::string, bool> features;
};

inline void Describe(Binder& fields, Database& db) {
  fields.Optional("HOST", db.host, {.help = "Where PostgreSQL listens"})
      .Optional("POOL", db.pool, {.min = 1, .max = 64})
      .Required("LOGIN", db.login);
}

inline void Describe(Binder& fields, ShopConfig& config) {
  fields.Optional("PORT", config.port).Group("DB_", config.db).Map("FEATURE_", config.features);
}

}  // namespace dotenv::test
