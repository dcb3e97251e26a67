// Mistakes that the compiler must catch. `cmake/dev lint` gives this file to Clang's -verify.

#include <dotenv/typed.hpp>

struct Plain {};
struct Undescribed {};
enum class Unnamed { kOnly };

void LackConverters(const dotenv::DotEnv& env) {
  // expected-error@dotenv/convert.hpp:* {{This type has no converter}}
  (void)env.Get<std::vector<Plain>>("A");
  // expected-error@dotenv/convert.hpp:* {{dotenv::EnumNames<T>}}
  (void)env.Get<Unnamed>("A");
  // expected-error@dotenv/bind.hpp:* {{void Describe(dotenv::Binder& fields, T& value)}}
  (void)dotenv::Load<Undescribed>();
}

void MisuseBounds(dotenv::Binder& fields, std::string& text, int& count,
                  std::chrono::seconds& wait) {
  // expected-error@+1 {{}}
  fields.Optional("A", text, {.min = 1});
  // expected-error@+1 {{}}
  fields.Optional("A", count, {.min = 0.5});
  // expected-error@+1 {{}}
  fields.Optional("A", wait, {.min = std::chrono::milliseconds(500)});
}

bool Dangle(const dotenv::LiveConfig& live) {
  // expected-warning@+1 {{temporary}}
  const auto value = live.Current().Find("A");
  // expected-warning@+1 {{temporary}}
  const auto entries = live.Current().Entries();
  // expected-warning@+1 {{temporary}}
  const auto& errors = live.Current().GetErrors();
  // expected-warning@+1 {{temporary}}
  const auto& secret = dotenv::Secret<int>().Reveal();

  const dotenv::Snapshot kept = live.Current();
  const auto safe = kept.Find("A");
  return safe == value && live.Current().Find("A") == "a" && entries.size() == errors.size() &&
         secret == 0;
}
