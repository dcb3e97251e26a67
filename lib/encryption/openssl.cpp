#include "encryption/openssl.hpp"

#include <openssl/crypto.h>
#include <openssl/err.h>

#include <atomic>
#include <chrono>
#include <cstdlib>
#include <mutex>
#include <thread>

#include "host/background.hpp"

namespace dotenv::encryption {
namespace {

// The state is global because OpenSSL's is. None of it has a destructor that matters, since it is
// used while the process exits.
std::mutex entrance;
std::atomic<int> sessions = 0;
std::atomic<bool> is_exiting = false;
thread_local bool is_in_session = false;
thread_local bool called_exit = false;

// The wait has an end, because Windows kills a process's threads before it unloads a DLL.
void CloseEntrance() {
  entrance.lock();
  const auto give_up = std::chrono::steady_clock::now() + std::chrono::seconds(5);
  while (sessions > (is_in_session ? 1 : 0) && std::chrono::steady_clock::now() < give_up)
    std::this_thread::sleep_for(std::chrono::microseconds(100));
}

void OpenEntrance() { entrance.unlock(); }

// OpenSSL frees its state in an exit handler, while a global's thread may still be running.
void EndOtherSessions() {
  is_exiting = called_exit = true;
  CloseEntrance();
  OpenEntrance();
}

// At load time, because a fork that is under way passes over handlers that are added meanwhile.
[[maybe_unused]] const bool kHoldsForks = host::AroundFork(CloseEntrance, OpenEntrance);

}  // namespace

OpenSslSession::OpenSslSession(CipherOptions options) { Enter(options); }

void OpenSslSession::Enter(CipherOptions options) {
  constexpr auto kLeanStart = OPENSSL_INIT_NO_LOAD_CONFIG | OPENSSL_INIT_NO_LOAD_CRYPTO_STRINGS |
                              OPENSSL_INIT_NO_ADD_ALL_CIPHERS | OPENSSL_INIT_NO_ADD_ALL_DIGESTS;
  // Any use of the error queue does as much.
  constexpr auto kUsualStart = OPENSSL_INIT_LOAD_CRYPTO_STRINGS;
  static bool has_exit_handler = false;

  const std::lock_guard lock(entrance);
  if (is_exiting && !called_exit) throw Ended{};
  const bool is_running =
      OPENSSL_init_crypto(options.owns_openssl ? kLeanStart : kUsualStart, nullptr) == 1;
  if (!is_running && is_exiting) throw Ended{};
  Require(is_running, "its services, since it has stopped or did not start");
  // Handlers run in reverse, so one that is added after OpenSSL has started runs before OpenSSL's.
  if (!has_exit_handler) has_exit_handler = std::atexit(EndOtherSessions) == 0;
  ++sessions;
  is_in_session = true;
  ERR_set_mark();
}

bool OpenSslSession::Leave() {
  if (!is_in_session) return false;
  ERR_pop_to_mark();
  is_in_session = false;
  --sessions;
  return true;
}

}  // namespace dotenv::encryption
