#include "syntax/sops.hpp"

#include "syntax/ciphertext.hpp"
#include "syntax/dialects/common.hpp"
#include "text/chars.hpp"

namespace dotenv::syntax {
namespace {

constexpr std::string_view kMacStart = "sops_mac=ENC[";

// Calls `visit` with each line that is not empty, as it is and without its byte-order marks.
template <typename Visit>
void ForEachSopsLine(std::string_view text, Visit visit) {
  text::ForEachPiece(text, '\n', [&](std::string_view line) {
    std::string_view bare = line;
    while (bare.starts_with(text::kByteOrderMark)) bare.remove_prefix(text::kByteOrderMark.size());
    if (!bare.empty()) visit(line, bare);
  });
}

}  // namespace

// Brackets are rare, so looking for them costs an ordinary file almost nothing.
bool IsSopsFile(std::string_view text) {
  for (std::size_t pos = text.find('['); pos != text::kNpos; pos = text.find('[', pos + 1)) {
    std::string_view before = text.substr(0, pos + 1);
    if (!before.ends_with(kMacStart)) continue;
    before.remove_suffix(kMacStart.size());
    if (before.empty() || before.back() == '\n') return true;
  }
  return false;
}

// To SOPS a mark is part of the key, even of one that looks like a comment.
std::vector<EncryptedFile::Entry> SopsEntries(std::string_view text) {
  std::vector<EncryptedFile::Entry> entries;
  ForEachSopsLine(text, [&](std::string_view line, std::string_view bare) {
    const std::size_t equals = line.find('=');
    if (line.front() != '#' && equals != text::kNpos) {
      entries.push_back(
          {line.substr(0, std::max<std::size_t>(equals, 1)), line.substr(equals + 1)});
    } else if (bare.front() == '#') {
      entries.push_back({bare.substr(0, 0), bare.substr(1)});
    }
  });
  return entries;
}

void ParseSops(Builder& builder) {
  const std::string_view source = builder.Source();
  if (const std::size_t end = text::LineEnd(source, source.find(kMacStart));
      end > 0 && source[end - 1] == '\r') {
    builder.Fail(end - 1, "This SOPS file has CRLF line endings, which SOPS refuses",
                 "convert it back to LF, and mark it -text in .gitattributes");
    return;
  }
  ForEachSopsLine(source, [&](std::string_view /*as_written*/, std::string_view line) {
    if (line.front() == '#') return;
    const std::size_t equals = line.find('=');
    if (equals == text::kNpos) {
      builder.Fail(OffsetOf(line, source), "In a SOPS file, each line is KEY=value or a comment",
                   "restore the file, and change it only with sops");
    } else if (!line.starts_with("sops_")) {
      const std::string_view value = line.substr(equals + 1);
      AddLiteral(builder, line.substr(0, equals), value, OffsetOf(line, source), value);
    }
  });
}

void SealSopsValues(Document& document) {
  document.is_sops = true;
  for (Statement& statement : document.statements) {
    statement.seal = statement.literal.starts_with("ENC[") ? Seal::kSops : Seal::kSopsPlain;
  }
}

}  // namespace dotenv::syntax
