// A program's own converters for types that the library did not convert.

#include <dotenv/bind.hpp>
#include <dotenv/dotenv.hpp>
#include <map>
#include <set>

#include "expect.hpp"

template <typename T>
struct dotenv::Converter<std::set<T>> {
  static Converted<std::set<T>> Convert(const RawValue& value) {
    return std::set<T>{T(value.text)};
  }
};

template <typename Key, typename T>
struct dotenv::Converter<std::map<Key, T>> {
  static Converted<std::map<Key, T>> Convert(const RawValue& value) {
    return std::map<Key, T>{{Key(value.text), T()}};
  }
};

using namespace dotenv;

struct Secret {};

template <typename T>
concept Readable = requires(RawValue value) {
  Converter<T>::Convert(value);
};

static_assert(Readable<int> && !Readable<Secret>);

namespace {

void OwnConverters() {
  DotEnv env;
  env.LoadString("A=x,y\nHOSTS=[::1]:80,[::2]");
  EXPECT(env.Get<std::set<std::string>>("A")->contains("x,y"));
  EXPECT((env.Get<std::map<std::string, int>>("A")->contains("x,y")));
  EXPECT(env.Get<std::vector<std::string>>("HOSTS")->at(1) == "[::2]");
}

}  // namespace

int main() { return compat::Run(OwnConverters); }
