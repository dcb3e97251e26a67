#include "schema/listings.hpp"

#include <algorithm>
#include <utility>

#include "schema/patterns.hpp"
#include "text/chars.hpp"
#include "text/unicode.hpp"
#include "text/utf8.hpp"

namespace dotenv::schema {
namespace {

using namespace text;

bool IsCommentMark(char c) { return c == '#' || c == ';'; }

std::string_view WithoutMarks(std::string_view comment) {
  return TrimCharacters(comment.substr(SkipWhile(comment, 0, IsCommentMark)), IsUnicodeSpace);
}

class ListingFinder {
 public:
  explicit ListingFinder(const store::Source& source) : text_(source.text) {
    const auto& statements = source.document.statements;
    for (std::size_t i = 0; i < statements.size(); ++i) {
      ReadStatement(statements[i],
                    i + 1 < statements.size() ? statements[i + 1].begin : text_.size());
    }
    ReadLines(text_.size());
    StartBlock(text_.size());
  }

  Listings found;

 private:
  std::size_t OffsetOf(std::string_view piece) const {
    return static_cast<std::size_t>(piece.data() - text_.data());
  }

  void ReadStatement(const syntax::Statement& statement, std::size_t next) {
    const std::size_t begin = std::max<std::size_t>(statement.begin, done_);
    const std::size_t value_end = std::max<std::size_t>(statement.value_end, begin);
    const std::size_t newline = Slice(text_, done_, begin).rfind('\n');
    if (newline != kNpos) ReadLines(done_ + newline + 1);

    const std::size_t line_end = LineEnd(text_.substr(0, std::max(next, value_end)), value_end);
    const std::string_view rest = Trim(Slice(text_, value_end, line_end), IsSpace);
    const bool has_comment = IsCommentMark(At(rest, 0));
    if (!statement.key.empty()) {
      const std::size_t end = has_comment ? OffsetOf(rest) + rest.size() : value_end;
      Listing listing{statement.key, begin, std::exchange(pending_, {}), &statement,
                      Slice(text_, block_begin_, end)};
      listing.annotations.insert(listing.annotations.end(), lasting_.begin(), lasting_.end());
      if (has_comment) ReadTrailing(rest, listing.annotations);
      NoteCommentInValue(
          Slice(text_, std::min<std::size_t>(statement.value_begin, value_end), value_end));
      found.assigned.push_back(std::move(listing));
    }
    done_ = line_end < next ? line_end + 1 : line_end;
    StartBlock(done_);
  }

  // The comment lines directly above a key are its own; any other line ends them.
  void ReadLines(std::size_t end) {
    while (done_ < end) {
      const std::size_t line_begin = std::exchange(done_, std::min(LineEnd(text_, done_) + 1, end));
      const std::string_view line = Trim(Slice(text_, line_begin, done_), IsSpace);
      if (IsCommentMark(At(line, 0))) {
        ReadComment(WithoutMarks(line));
      } else {
        StartBlock(line.empty() ? line_begin : done_);
      }
    }
  }

  void StartBlock(std::size_t offset) {
    block_begin_ = offset;
    std::copy_if(
        pending_.begin(), pending_.end(), std::back_inserter(found.strays),
        [](std::string_view each) { return IsKnownAnnotation(each) || MayMarkSecrets(each); });
    pending_.clear();
    lasting_.clear();
  }

  void ReadComment(std::string_view comment) {
    const std::size_t end = SkipWhile(comment, 0, [](char c) { return !IsBlank(c); });
    const bool is_prefix = comment.starts_with(kPrefixAnnotation);
    if (is_prefix ||
        (comment.starts_with(kPatternAnnotation) && IsPattern(comment.substr(0, end)))) {
      Listing listing{Slice(comment, comment.find('=') + 1, end), OffsetOf(comment)};
      Take(Trim(comment.substr(end), IsSpace), listing.annotations);
      (is_prefix ? found.prefixes : found.patterns).push_back(std::move(listing));
    } else if (const std::string_view key = CommentedKey(comment); !key.empty()) {
      ReadCommentedKey(key, comment);
    } else {
      Take(comment, pending_);
      if (!pending_.empty()) lasting_.clear();
    }
  }

  // It takes the annotations above it, unless it may be prose, such as `mode=fast is quicker`. Two
  // of them hold for the next key too, unless that has its own: it may be the one that was meant.
  void ReadCommentedKey(std::string_view key, std::string_view comment) {
    Listing listing{.key = key, .offset = OffsetOf(comment), .text = comment};
    if (std::none_of(key.begin(), key.end(), IsLower) &&
        At(text_, OffsetOf(key) + key.size()) == '=') {
      listing.annotations = std::exchange(pending_, {});
      std::copy_if(listing.annotations.begin(), listing.annotations.end(),
                   std::back_inserter(lasting_), [](std::string_view each) {
                     return BareForm(each) == "@optional" || BareForm(each) == "@sensitive";
                   });
    }
    ReadTrailing(comment, listing.annotations);
    found.commented.push_back(std::move(listing));
  }

  // Annotations may follow any # that starts a word.
  void ReadTrailing(std::string_view line, Annotations& annotations) {
    for (std::size_t pos = 0; pos < line.size();) {
      if (pos == 0 ? IsCommentMark(line[0]) : line[pos] == '#' && IsBlank(line[pos - 1])) {
        line = TakeAnnotations(WithoutMarks(line.substr(std::exchange(pos, 0))), annotations);
      } else {
        ++pos;
      }
    }
    NoteStray(line);
  }

  void Take(std::string_view comment, Annotations& annotations) {
    NoteStray(TakeAnnotations(comment, annotations));
  }

  // Not every dialect has comments after a value.
  void NoteCommentInValue(std::string_view written) {
    if (written.find('#') != kNpos && !IsOneOf(written[0], "\"'`"))
      NoteStray(TrimEnd(written, IsSpace));
  }

  void NoteStray(std::string_view prose) {
    if (const auto stray = StrayAnnotation(prose); !stray.empty()) found.strays.push_back(stray);
  }

  std::string_view text_;
  std::size_t done_ = 0;
  std::size_t block_begin_ = 0;
  Annotations pending_;
  Annotations lasting_;
};

}  // namespace

Listings FindListings(const store::Source& source) { return ListingFinder(source).found; }

}  // namespace dotenv::schema
