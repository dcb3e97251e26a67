// Writes an encrypted value, and reads it as a service would.

#include <dotenv/dotenv.hpp>
#include <dotenv/edit.hpp>
#include <dotenv/encryption.hpp>
#include <iostream>

int main() {
  const auto written = dotenv::SetEncryptedValue(".env.production", "DB_PASSWORD", "k9$tiger",
                                                 {.encryptor = dotenv::StandardEncryptor()});
  if (!written) {
    std::cerr << written.error() << '\n';
    return 1;
  }

  dotenv::LoadOptions options = dotenv::RecommendedOptions();
  options.decryptor = dotenv::StandardDecryptor();

  dotenv::DotEnv env;
  if (const auto loaded = env.LoadFiles({".env.production"}, options); !loaded) {
    std::cerr << loaded.error() << '\n';
    return 1;
  }
  std::cout << "a password of " << env.GetValue("DB_PASSWORD").size() << " bytes\n";
}
