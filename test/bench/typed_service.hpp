#pragma once

#include <dotenv/typed.hpp>

#include "service.hpp"

namespace dotenv::bench {

using Config = Service<Secret<std::string>>;

inline void Describe(Binder& fields, Config& config) {
  config.ForEachSetting([&](const char* key, auto& field) { fields.Optional(key, field); });
}

}  // namespace dotenv::bench
