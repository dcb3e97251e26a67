#include "text/position.hpp"

#include "text/chars.hpp"
#include "text/scan.hpp"
#include "text/utf8.hpp"

namespace dotenv::text {
namespace {

constexpr std::size_t kCheckpointSpacing = 256;

Position Advance(Position position, std::string_view text, std::size_t begin, std::size_t end) {
  const std::string_view piece = Slice(text, begin, end);
  if (const Survey survey = SurveyText(piece); survey.plain) {
    if (survey.newlines == 0)
      return {position.line, position.column + static_cast<int>(piece.size())};
    return {position.line + static_cast<int>(survey.newlines),
            static_cast<int>(piece.size() - piece.rfind('\n'))};
  }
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
  offset = std::min(offset, text.size());
  if (offset < kCheckpointSpacing) return Advance({}, text, 0, offset);
  const std::vector<Position>& checkpoints = checkpoints_.Get([text] {
    std::vector<Position> all(1);
    all.reserve(text.size() / kCheckpointSpacing + 1);
    for (std::size_t end = kCheckpointSpacing; end <= text.size(); end += kCheckpointSpacing) {
      all.push_back(Advance(all.back(), text, end - kCheckpointSpacing, end));
    }
    return all;
  });

  const std::size_t index = offset / kCheckpointSpacing;
  return Advance(checkpoints[index], text, index * kCheckpointSpacing, offset);
}

}  // namespace dotenv::text
