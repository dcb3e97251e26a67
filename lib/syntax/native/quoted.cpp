#include "syntax/native/quoted.hpp"

#include "syntax/native/interpolation.hpp"
#include "syntax/native/line_shapes.hpp"
#include "text/chars.hpp"
#include "text/scan.hpp"
#include "text/utf8.hpp"

namespace dotenv::syntax::native {

using namespace text;

bool OnlyCommentFollows(std::string_view source, std::size_t pos) {
  pos = SkipWhile(source, pos, IsBlank);
  return pos >= source.size() || source[pos] == '\n' || source[pos] == '#' || source[pos] == ';';
}

std::size_t QuotedReader::ReadQuoted(std::size_t open) {
  const char quote = source_[open];
  if (At(source_, open + 1) == quote && At(source_, open + 2) == quote) return ReadTriple(open);
  const std::size_t close = quote == '"' ? ReadDouble(open) : ReadSingle(open);

  // A quote that was left open is closed by some later line's, and text then follows that one.
  const bool closed = close < source_.size();
  if (!closed || (!OnlyCommentFollows(source_, close + 1) && LineEnd(source_, open) < close)) {
    return Abandon(open, quote == '"' ? "Unterminated double quote" : "Unterminated single quote",
                   "add the closing quote, with nothing but a comment after it");
  }
  if (SpansAssignment(Slice(source_, open + 1, close))) {
    builder_.Warn(
        open,
        "The quotes of " + builder_.KeyName() + " take in a line that looks like an assignment",
        "close the quote on its own line; if the lines belong to it, use triple quotes");
  }
  return Close(open, close + 1);
}

std::size_t QuotedReader::ReadSingle(std::size_t open) {
  for (std::size_t pos = open + 1;;) {
    const std::size_t quote = FindAny<'\''>(source_, pos);
    const bool doubled = At(source_, quote + 1) == '\'';
    builder_.Text(Slice(source_, pos, doubled ? quote + 1 : quote));
    if (!doubled) return quote;
    pos = quote + 2;
  }
}

std::size_t QuotedReader::ReadDouble(std::size_t open) {
  Interpolation interpolation(builder_, Escapes::kDoubleQuoted, open + 1, source_.size());
  std::size_t failed_line_end = 0;
  for (std::size_t pos = open + 1;;) {
    const std::size_t stop = FindAny<'"', '\\', '$'>(source_, pos);
    builder_.Text(Slice(source_, pos, stop));
    if (stop == source_.size() || source_[stop] == '"') {
      interpolation.Finish(stop);
      return stop;
    }
    if (source_[stop] == '\\') {
      pos = interpolation.ReadEscape(stop);
    } else if (stop < failed_line_end) {
      pos = stop + 1;
    } else if (pos = interpolation.ReadDollar(stop); pos == kNpos) {
      failed_line_end = LineEnd(source_, stop);
      pos = stop + 1;
    }
  }
}

std::size_t QuotedReader::ReadTriple(std::size_t open) {
  const std::string_view quotes = source_.substr(open, 3);
  const std::size_t close = source_.find(quotes, open + 3);
  if (close == kNpos) {
    return Abandon(open, "Unterminated triple quote", "add the three closing quotes");
  }
  const std::size_t begin = open + (source_[open + 3] == '\n' ? 4 : 3);
  ReadBody(begin, close > begin && source_[close - 1] == '\n' ? close - 1 : close,
           quotes[0] == '"');
  return Close(open, close + 3);
}

std::size_t QuotedReader::ReadHeredoc(std::size_t open) {
  const std::size_t line_end = LineEnd(source_, open);
  const std::size_t start = SkipWhile(source_, open + 2, IsBlank);
  std::size_t end = start;
  while (end < line_end && !(IsBlank(source_[end]) && OnlyCommentFollows(source_, end))) {
    end = IsBlank(source_[end]) ? SkipWhile(source_, end, IsBlank) : end + 1;
  }
  std::string_view marker = Slice(source_, start, end);
  const bool quoted =
      marker.size() >= 2 && IsOneOf(marker.front(), "'\"") && marker.back() == marker.front();
  if (quoted) marker = marker.substr(1, marker.size() - 2);
  if (marker.empty()) {
    return Abandon(open, "Heredoc marker expected",
                   "write KEY<<END, or quote a value that starts with <<");
  }

  const std::size_t close = FindLine(marker, line_end + 1);
  if (close == kNpos) {
    return Abandon(open, "Unterminated heredoc",
                   "end it with a line that holds the marker and no spaces, or quote a value "
                   "that starts with <<");
  }
  ReadBody(line_end + 1, std::max(line_end + 1, close - 1), !quoted);
  builder_.End(close + marker.size());
  return close + marker.size();
}

// After one search has failed, an index keeps many more from taking quadratic time.
std::size_t QuotedReader::FindLine(std::string_view line, std::size_t from) {
  if (last_offset_of_line_) {
    const std::uint32_t last = last_offset_of_line_->Find(line);
    if (last == base::kNoId || last < from) return kNpos;
  }
  for (std::size_t pos = from; pos < source_.size(); pos = LineEnd(source_, pos) + 1) {
    if (Slice(source_, pos, LineEnd(source_, pos)) == line) return pos;
  }
  last_offset_of_line_.emplace();
  ForEachPiece(source_, '\n', [this](std::string_view each) {
    last_offset_of_line_->Assign(each, static_cast<std::uint32_t>(each.data() - source_.data()));
  });
  return kNpos;
}

void QuotedReader::ReadBody(std::size_t begin, std::size_t end, bool expand) {
  if (expand) {
    Interpolation(builder_, Escapes::kNone, begin, end).ReadAll(begin);
  } else {
    builder_.Text(Slice(source_, begin, end));
  }
}

std::size_t QuotedReader::Close(std::size_t open, std::size_t end) {
  if (!OnlyCommentFollows(source_, end)) {
    const std::size_t extra = SkipWhile(source_, end, IsBlank);
    const char32_t code = CharacterAt(source_, extra).code;
    const bool name_it = code >= 0x80 && code != kInvalidCharacter;
    builder_.FailQuoting(extra, "Unexpected text after the closing quote",
                         name_it ? Concat({"(", CodePointName(code), ")"}) : "",
                         source_[open] == '"' ? "write \\\" for a quote inside the value"
                                              : "write '' for a quote inside the value");
  }
  builder_.End(end);
  return FindAny<'\n'>(source_, end);
}

std::size_t QuotedReader::Abandon(std::size_t open, std::string_view message,
                                  std::string_view hint) {
  const std::size_t line_end = LineEnd(source_, open);
  builder_.ForgetDiagnostics();
  builder_.Fail(open, message, hint);
  builder_.End(line_end);
  return line_end;
}

}  // namespace dotenv::syntax::native
