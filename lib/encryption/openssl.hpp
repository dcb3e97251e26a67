#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <tl/expected.hpp>

#include "base/failure.hpp"
#include "dotenv/encryption.hpp"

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

/// While it lives, its thread may call OpenSSL, and a `fork` or an `exit` on another thread waits.
/// It leaves the thread's error queue as it was, because the host's TLS code would take what is
/// left there for its own. Sessions do not nest.
class OpenSslSession {
 public:
  explicit OpenSslSession(CipherOptions options);
  OpenSslSession(const OpenSslSession&) = delete;
  OpenSslSession& operator=(const OpenSslSession&) = delete;
  ~OpenSslSession() { Leave(); }

  /// Suspends this thread's session for a call that may block, such as the reading of a FIFO.
  template <typename Call>
  static auto Outside(const Call& call) {
    const bool was_inside = Leave();
    auto result = call();
    if (was_inside) Enter();
    return result;
  }

  /// The process is exiting, and OpenSSL may be gone. It never leaves `WithOpenSsl`.
  struct Ended {};

 private:
  static void Enter(CipherOptions options = {});
  static bool Leave();
};

/// Every way into this library goes through it.
template <typename Call>
auto WithOpenSsl(Call call, CipherOptions options = {}) -> decltype(call()) {
  try {
    const OpenSslSession session(options);
    return call();
  } catch (const Unavailable& failure) {
    return Fail(std::string("OpenSSL does not provide ").append(failure.algorithm),
                "check its configuration; the FIPS provider alone is not enough");
  } catch (const OpenSslSession::Ended&) {
    return Fail(std::string(base::kProcessIsExiting), "load before main returns");
  }
}

}  // namespace dotenv::encryption
