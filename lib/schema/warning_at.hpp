#pragma once

#include <string>
#include <utility>

#include "store/store.hpp"

namespace dotenv::schema {

inline Error WarningAt(const store::Store& store, const store::Definition& definition,
                       std::string message, std::string hint) {
  return store.SourceOf(definition)
      .Locate({.kind = ErrorKind::kWarning,
               .message = std::move(message),
               .hint = std::move(hint),
               .fatal = false},
              definition.statement->begin);
}

}  // namespace dotenv::schema
