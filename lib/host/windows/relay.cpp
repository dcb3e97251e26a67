#include "host/windows/relay.hpp"

#include <vector>

namespace dotenv::host {
namespace {

constexpr DWORD kPieceSize = 64 << 10;

}  // namespace

Relay::Relay(HANDLE target, Filter filter) {
  HANDLE reader = nullptr;
  HANDLE writer = nullptr;
  if (::CreatePipe(&reader, &writer, nullptr, kPieceSize) == 0) return;
  entrance_ = Handle(writer);
  ::SetHandleInformation(writer, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  thread_ = std::thread(&Relay::Pass, this, Handle(reader), target, std::move(filter));
}

std::optional<Failure> Relay::Finish() {
  entrance_ = Handle();
  if (thread_.joinable()) thread_.join();
  return loss_;
}

void Relay::Pass(Handle exit, HANDLE target, const Filter& filter) {
  std::vector<char> piece(kPieceSize);
  std::string filtered;
  for (bool is_open = true; is_open;) {
    DWORD size = 0;
    is_open = ::ReadFile(exit.Get(), piece.data(), kPieceSize, &size, nullptr) != 0;
    // Here a writer can send an empty piece, which is not the end.
    if (is_open && size == 0) continue;
    filtered.clear();
    filter({piece.data(), is_open ? size : 0}, filtered);
    if (WriteAll(target, filtered)) continue;
    const DWORD error = ::GetLastError();
    if (error != ERROR_NO_DATA && error != ERROR_BROKEN_PIPE && error != ERROR_INVALID_HANDLE)
      loss_ = Failure{Fault::kDamaged, FailureOf(error).value().reason};
    return;
  }
}

bool IsSameTarget(HANDLE a, HANDLE b) {
  DWORD mode = 0;
  if (a == b || (::GetConsoleMode(a, &mode) != 0 && ::GetConsoleMode(b, &mode) != 0)) return true;
  const FileId id = IdOf(a);
  return id != FileId{} && id == IdOf(b);
}

}  // namespace dotenv::host
