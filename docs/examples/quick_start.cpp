#include <dotenv/dotenv.hpp>
#include <iostream>

int main() {
  dotenv::DotEnv env;
  if (auto loaded = env.LoadLayered(".", {.strict_undefined = true}); !loaded) {
    std::cerr << loaded.error() << '\n';  // every error, with file:line:column and a hint
    return 1;
  }
  auto port = env.Get<std::uint16_t>("PORT");
  if (!port) {
    std::cerr << port.error() << '\n';
    return 1;
  }
  std::cout << env.TryGetValue("APP_NAME").value_or("app") << " listens on " << *port << '\n';
}
