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

struct Copied {};
struct CopiedFields {};
template <typename T>
struct CopiedTemplate {};
struct Sliced : Copied {};
struct Generic {
  int number = 0;
};
struct Forwarded {};
struct Constant {};

void Describe(dotenv::Binder& fields, Copied value);
void Describe(dotenv::Binder fields, CopiedFields& value);
template <typename T>
void Describe(dotenv::Binder& fields, CopiedTemplate<T> value);
template <typename T>
requires std::is_same_v<std::remove_cvref_t<T>, Forwarded>
void Describe(dotenv::Binder& fields, T&& value);
void Describe(dotenv::Binder& fields, const Constant& value);
auto Describe(auto&& fields, Generic& value) { fields.Optional("A", value.number); }

void DescribeCopies() {
  // expected-error@dotenv/bind.hpp:* 4 {{Describe would work on a copy}}
  (void)dotenv::Load<Copied>();
  (void)dotenv::Load<CopiedFields>();
  (void)dotenv::Load<CopiedTemplate<int>>();
  (void)dotenv::Load<Sliced>();
  (void)dotenv::Load<Generic>();
  (void)dotenv::Load<Forwarded>();
  (void)dotenv::Load<Constant>();
}

void MisuseBounds(dotenv::Binder& fields, std::string& text, int& count, unsigned& size,
                  std::chrono::seconds& wait) {
  // expected-error@dotenv/bound.hpp:* {{Only a number, a duration or a size}}
  fields.Optional("A", text, {.min = 1});
  // expected-error@+1 {{negative min}}
  fields.Optional("A", size, {.min = -1});
  fields.Optional("A", size, {.min = count + 1, .max = -1});
  // expected-error@+1 {{}}
  fields.Optional("A", count, {.min = 0.5});
  // expected-error@+1 {{}}
  fields.Optional("A", wait, {.min = std::chrono::milliseconds(500)});
}

void MisuseOptions(dotenv::Binder& fields, int& count, dotenv::ByteSize& size, std::string& text) {
  // expected-error@dotenv/field_options.hpp:* {{a std::chrono::duration}}
  fields.Optional("A", size, {.unit = std::chrono::seconds(1)});
  // expected-error@dotenv/field_options.hpp:* {{a dotenv::ByteSize}}
  fields.Optional("A", count, {.unit = dotenv::ByteSize{1}});
  // expected-error@dotenv/field_options.hpp:* {{can have a separator}}
  fields.Optional("A", text, {.separator = ';'});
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
