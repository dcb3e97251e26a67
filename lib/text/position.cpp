#include "text/position.hpp"

#include "text/chars.hpp"
#include "text/utf8.hpp"

namespace dotenv::text {
namespace {

constexpr std::size_t kCheckpointSpacing = 128;

Position Advance(Position position, std::string_view text, std::size_t begin, std::size_t end) {
  for (std::size_t pos = begin; pos < end; ++pos) {
    if (text[pos] == '\n' || (text[pos] == '\r' && At(text, pos + 1) != '\n')) {
      position = {position.line + 1, 1};
    } else if (!IsContinuationByte(text[pos])) {
      ++position.column;
    }
  }
  return position;
}

}  // namespace

Position PositionIndex::At(std::string_view text, std::size_t offset) const {
  std::call_once(built_, [&] {
    checkpoints_.assign(1, Position{});
    for (std::size_t end = kCheckpointSpacing; end <= text.size(); end += kCheckpointSpacing) {
      checkpoints_.push_back(Advance(checkpoints_.back(), text, end - kCheckpointSpacing, end));
    }
  });
  offset = std::min(offset, text.size());
  const std::size_t index = offset / kCheckpointSpacing;
  return Advance(checkpoints_[index], text, index * kCheckpointSpacing, offset);
}

}  // namespace dotenv::text
