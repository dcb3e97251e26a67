#pragma once

// It uses std::aligned_storage, which C++23 deprecates.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#include <rapidcheck.h>
#pragma GCC diagnostic pop

#include <cstdlib>
#include <string>
#include <vector>

namespace dotenv::test {

/// Every run checks the same cases, unless RC_PARAMS gives another seed.
template <typename Property>
bool Holds(Property property) {
  setenv("RC_PARAMS", "seed=20261220 max_success=400", 0);
  return rc::check(property);
}

/// Inside a property: one of the choices, or up to `most` of them in a row.
inline std::string OneOf(const std::vector<std::string>& choices) {
  return *rc::gen::elementOf(choices);
}
inline std::string SomeOf(const std::vector<std::string>& choices, int most) {
  std::string text;
  for (int count = *rc::gen::resize(100, rc::gen::inRange(0, most + 1)); count > 0; --count)
    text += OneOf(choices);
  return text;
}

}  // namespace dotenv::test
