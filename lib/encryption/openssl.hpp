#pragma once

#include <openssl/err.h>

#include <memory>
#include <string>
#include <string_view>
#include <tl/expected.hpp>

#include "dotenv/cipher.hpp"

// How the rest of this folder calls OpenSSL, and how it fails.
namespace dotenv::encryption {

template <typename T>
using Outcome = tl::expected<T, CipherFailure>;

inline tl::unexpected<CipherFailure> Fail(std::string reason, std::string hint) {
  return tl::make_unexpected(CipherFailure{std::move(reason), std::move(hint)});
}

/// OpenSSL could not do what no input can cause to fail. It never leaves `WithOpenSsl`.
struct Unavailable {
  std::string_view algorithm;
};

inline void Require(bool done, std::string_view algorithm) {
  if (!done) throw Unavailable{algorithm};
}

template <typename T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

template <typename T>
Owned<T> Own(T* object, void (*release)(T*), std::string_view algorithm) {
  Require(object != nullptr, algorithm);
  return {object, release};
}

/// Every way into this library goes through it. It leaves the thread's error queue as it was,
/// because the host's TLS code would take what is left there for its own.
template <typename Call>
auto WithOpenSsl(Call call) -> decltype(call()) {
  struct ErrorMark {
    ErrorMark() { ERR_set_mark(); }
    ~ErrorMark() { ERR_pop_to_mark(); }
  } const mark;
  try {
    return call();
  } catch (const Unavailable& failure) {
    return Fail(std::string("OpenSSL does not provide ").append(failure.algorithm),
                "check its configuration; the FIPS provider alone is not enough");
  }
}

}  // namespace dotenv::encryption
