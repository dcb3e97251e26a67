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

std::string UnparsedInSopsLine(std::string_view key, std::string_view value) {
  std::vector<std::string_view> kept;
  const std::string_view name = text::Trim(key, text::IsBlank);
  if (name.starts_with("export") && text::IsBlank(text::At(name, 6))) kept.emplace_back("export");
  if (value.find('\n') == text::kNpos) {
    std::string_view bare = text::Trim(value, text::IsSpace);
    const bool has_blanks = name.size() < key.size() || bare.size() < value.size();
    // A `#` between the quotes starts no comment.
    const std::size_t close = text::IsOneOf(text::At(bare, 0), "\"'`") ? bare.rfind(bare[0]) : 0;
    const std::size_t comment = std::min(bare.find(" #", close), bare.find("\t#", close));
    bare = text::TrimEnd(bare.substr(0, comment), text::IsBlank);
    if (IsWrappedIn(bare, "\"'`")) kept.emplace_back("quotes");
    if (comment != text::kNpos) kept.emplace_back("comment");
    if (has_blanks) kept.emplace_back(value.ends_with('\r') ? "carriage return" : "blanks");
  }
  return text::Join(kept, " and ");
}

}  // namespace dotenv::syntax
