#include "edit/draft.hpp"

#include <algorithm>
#include <utility>

#include "base/failure.hpp"
#include "edit/quoting.hpp"
#include "sources/standalone_file.hpp"
#include "syntax/ciphertext.hpp"
#include "syntax/dialect.hpp"
#include "syntax/dialects/common.hpp"
#include "syntax/sops.hpp"
#include "text/chars.hpp"
#include "text/encoding.hpp"
#include "text/scan.hpp"
#include "text/utf8.hpp"

namespace dotenv::edit {
namespace {

using namespace text;
using syntax::Statement;
using syntax::StatementKind;

constexpr std::string_view kChangesOthers = "the edit would change how another line reads";
constexpr std::string_view kCloseQuotes = "close any quote that the file leaves open";

std::string_view FirstLineEnding(std::string_view text) {
  const std::size_t end = FindAny<'\n', '\r'>(text, 0);
  return HasAt(text, end, "\r\n") ? "\r\n" : At(text, end) == '\r' ? "\r" : "\n";
}

bool ReadAlike(const store::Source& old, const Statement& before, const store::Source& edited,
               const Statement& after) {
  return before.kind == after.kind && before.seal == after.seal && before.key == after.key &&
         before.literal == after.literal &&
         Slice(old.text, before.value_begin, before.value_end) ==
             Slice(edited.text, after.value_begin, after.value_end);
}

}  // namespace

tl::expected<Draft, LoadError> Draft::Open(std::string path, const std::string& bytes,
                                           const EditOptions& options) {
  Draft draft;
  draft.options_ = options;
  const Encoding encoding = draft.EncodingOf(bytes);
  draft.encoding_ = encoding;
  draft.original_ = Decode(bytes, encoding);
  draft.source_ =
      sources::ParseAlone(std::move(path), bytes, options.dialect, encoding, options.limits);
  if (syntax::IsSopsFile(draft.original_) || syntax::IsSopsJson(bytes)) {
    return draft.Refuse("the file", "it is SOPS's, and any change would break its MAC",
                        "use sops edit, sops set or sops unset");
  }
  if (sources::HasSyntaxErrors(*draft.source_)) {
    return tl::make_unexpected(sources::SyntaxErrors(draft.source_));
  }
  if (Encode(draft.original_, encoding) != bytes) {
    return draft.Refuse("the file", Concat({"a comment is not valid ", EncodingName(encoding)}),
                        "set the encoding option to the file's own");
  }
  return draft;
}

Draft::Bytes Draft::Set(std::string_view key, std::string_view value) const {
  const auto& statements = source_->document.statements;
  const bool exists = IndexOf(key) < statements.size();
  const std::size_t index = exists ? IndexOf(key) : IndexForNewKey();
  if (exists) key = statements[index].key;
  if (exists && Assigns(statements[index], key, value)) return Unchanged();

  const auto spellings = ExactSpellings(key, value, options_.dialect, false);
  if (spellings.empty()) {
    Error error = Inexpressible(key, options_.dialect);
    error.file = source_->path;
    return base::FailWith(std::move(error));
  }
  if (!Encode(Concat({key, value}), encoding_)) return RefuseCharacter(key);
  for (const std::string& spelling : spellings) {
    const Splice splice =
        exists ? ReplaceValue(statements[index], spelling)
               : Before(index, Concat({key, "=", spelling, Terminator(options_.dialect)}));
    // In some dialects a carriage return would become part of the value.
    for (const std::string_view newline : {FirstLineEnding(original_), std::string_view("\n")}) {
      auto bytes = Apply({splice}, newline);
      if (bytes && SetsOnly(*bytes, index, !exists, key, value))
        return IfRecognised(std::move(*bytes));
    }
  }
  if (value.starts_with(syntax::kDotenvxPrefix) && syntax::HasPublicKey(source_->document)) {
    return Refuse(key, "beside a public key, this value would read as ciphertext",
                  "encrypt it, as set --encrypt does");
  }
  return Refuse(key, kChangesOthers, kCloseQuotes);
}

Draft::Bytes Draft::Unset(std::string_view key) const {
  const auto& statements = source_->document.statements;
  std::vector<Splice> splices;
  std::vector<const Statement*> kept;
  for (std::size_t i = 0; i < statements.size(); ++i) {
    if (Names(statements[i], key)) {
      splices.push_back(Remove(i));
    } else {
      kept.push_back(&statements[i]);
    }
  }
  auto bytes = Apply(splices, "");
  const auto edited = bytes ? Reparse(*bytes) : nullptr;
  const bool exact =
      edited && std::equal(kept.begin(), kept.end(), edited->document.statements.begin(),
                           edited->document.statements.end(),
                           [&](const Statement* before, const Statement& after) {
                             return ReadAlike(*source_, *before, *edited, after);
                           });
  if (!exact) return Refuse(key, kChangesOthers, "delete the line by hand");
  return IfRecognised(std::move(*bytes));
}

Draft::Bytes Draft::AppendLines(std::string_view lines) const {
  const std::string_view text = source_->text;
  const bool is_spaced = text.empty() || text.ends_with("\n\n") || text.ends_with("\n\r\n");
  if (is_spaced && lines.starts_with('\n')) lines.remove_prefix(1);
  return lines.empty() ? Unchanged()
                       : InsertLines(lines, source_->document.statements.size(), AtEnd(lines));
}

Draft::Bytes Draft::AddLines(std::string_view lines) const {
  const std::size_t index = IndexForNewKey();
  if (lines.empty() || index == source_->document.statements.size()) return AppendLines(lines);
  const std::string block =
      lines.starts_with('\n') ? Concat({lines.substr(1), "\n"}) : std::string(lines);
  return InsertLines(block, index, Before(index, block));
}

Draft::Bytes Draft::PrependLines(std::string_view lines) const {
  const std::string_view text = source_->text;
  const std::size_t at = text.starts_with("#!") ? LineEnd(text, 0) + 1 : 0;
  return InsertLines(lines, 0,
                     at > text.size() ? AtEnd(lines) : Splice{at, at, std::string(lines)});
}

// `index` is that of the first statement after the splice.
Draft::Bytes Draft::InsertLines(std::string_view lines, std::size_t index,
                                const Splice& splice) const {
  if (!Encode(lines, encoding_)) {
    return Refuse("the file",
                  Concat({EncodingName(encoding_), " lacks a character of the new lines"}),
                  "save the file as UTF-8");
  }
  const auto alone = sources::ParseAlone("", std::string(lines), options_.dialect, Encoding::kUtf8,
                                         options_.limits);
  for (const std::string_view newline : {FirstLineEnding(original_), std::string_view("\n")}) {
    auto bytes = Apply({splice}, newline);
    if (bytes && InsertsOnly(*bytes, index, *alone)) return IfRecognised(std::move(*bytes));
  }
  return Refuse("the file", kChangesOthers, kCloseQuotes);
}

Draft::Bytes Draft::Respell(const std::vector<Respelling>& changes) const {
  const auto& statements = source_->document.statements;
  std::vector<Splice> splices;
  for (const auto& [index, key, spelling] : changes) {
    if (!Encode(spelling, encoding_)) return RefuseCharacter(key);
    if (syntax::LooksEncrypted(spelling)) {
      SpliceForDotenvx(statements[index], spelling, splices);
    } else {
      splices.push_back(ReplaceValue(statements[index], spelling));
    }
  }
  auto bytes = Apply(splices, FirstLineEnding(original_));
  if (bytes && RespellsOnly(*bytes, changes)) return IfRecognised(std::move(*bytes));
  return Refuse("the file", kChangesOthers, kCloseQuotes);
}

std::size_t Draft::IndexOf(std::string_view key) const {
  const auto& statements = source_->document.statements;
  for (std::size_t i = statements.size(); i-- > 0;) {
    if (Names(statements[i], key) && statements[i].kind != StatementKind::kImportOrAssert) return i;
  }
  return statements.size();
}

// Which names a ciphertext refers to is known only with its key, so any in double quotes may. A new
// key stays below every include, since it must win over what they define.
std::size_t Draft::IndexForNewKey() const {
  const auto& statements = source_->document.statements;
  std::size_t index = statements.size();
  for (std::size_t i = index; i-- > 0 && statements[i].kind < StatementKind::kInclude;) {
    if (statements[i].seal == syntax::Seal::kDotenvxTemplate) index = i;
  }
  return index;
}

bool Draft::WouldExpose(std::string_view key, std::string_view value) const {
  const auto& statements = source_->document.statements;
  const std::size_t index = IndexOf(key);
  return index < statements.size() && !syntax::LooksEncrypted(value) &&
         syntax::HoldsCiphertext(statements[index]);
}

base::KeyIndex Draft::Keys() const {
  base::KeyIndex keys(!options_.case_sensitive_keys);
  for (const Statement& statement : source_->document.statements) keys.Assign(statement.key, 0);
  return keys;
}

bool Draft::Names(const Statement& statement, std::string_view key) const {
  return !key.empty() && Equals(statement.key, key, !options_.case_sensitive_keys);
}

Draft::Splice Draft::ReplaceValue(const Statement& statement, std::string_view spelling) const {
  const std::string_view text = source_->text;
  const std::size_t head_end =
      statement.begin +
      TrimEnd(Slice(text, statement.begin, statement.value_begin), IsSpace).size();
  // A heredoc and a bare key have no delimiter.
  if (!IsOneOf(text[head_end - 1], "=:"))
    return {head_end, statement.value_end, Concat({"=", spelling})};

  const bool before_comment =
      statement.value_begin == statement.value_end && IsOneOf(At(text, statement.value_end), "#;");
  if (!before_comment) return {statement.value_begin, statement.value_end, std::string(spelling)};
  const bool has_blank = head_end < statement.value_begin;
  const std::size_t at = statement.value_begin - (has_blank ? 1 : 0);
  return {at, at, Concat({spelling, has_blank ? "" : " "})};
}

// dotenvx knows no `;` comment, and takes a colon only as in `KEY: value`.
void Draft::SpliceForDotenvx(const Statement& statement, std::string_view spelling,
                             std::vector<Splice>& splices) const {
  const std::string_view text = source_->text;
  Splice value = ReplaceValue(statement, spelling);
  const std::size_t key_end = syntax::OffsetOf(statement.key, text) + statement.key.size();
  const std::size_t sign = SkipWhile(text, key_end, IsBlank);
  if (text[sign] == ':' && (sign > key_end || value.begin == sign + 1))
    splices.push_back({sign, sign + 1, "="});
  splices.push_back(std::move(value));
  const std::size_t comment = SkipWhile(text, statement.value_end, IsBlank);
  if (At(text, comment) == ';') splices.push_back({comment, comment + 1, "#"});
}

Draft::Splice Draft::AtEnd(std::string_view lines) const {
  const std::string_view text = source_->text;
  const std::string_view end = Terminator(options_.dialect);
  const bool ends_line = text.empty() || text.ends_with(end);
  return {text.size(), text.size(), Concat({ends_line ? "" : end, lines})};
}

// Above the comment lines that the statement has, which may be its annotations.
Draft::Splice Draft::Before(std::size_t index, std::string_view lines) const {
  const auto& statements = source_->document.statements;
  if (index == statements.size()) return AtEnd(lines);
  const std::string_view text = source_->text;
  const auto line_start = [text](std::size_t pos) { return text.substr(0, pos).rfind('\n') + 1; };
  const std::size_t earliest = index > 0 ? LineEnd(text, statements[index - 1].value_end) + 1
                               : text.starts_with("#!") ? LineEnd(text, 0) + 1
                                                        : 0;
  std::size_t at = line_start(statements[index].begin);
  while (at > earliest && IsOneOf(text[SkipWhile(text, line_start(at - 1), IsBlank)], "#;"))
    at = line_start(at - 1);
  return {at, at, std::string(lines)};
}

// Whole lines, with the comment that ends the last, unless another statement shares them.
Draft::Splice Draft::Remove(std::size_t index) const {
  const std::string_view text = source_->text;
  const auto& statements = source_->document.statements;
  const Statement& statement = statements[index];
  if (!syntax::RulesOf(options_.dialect).HasLines())
    return {statement.begin, statement.value_end + std::size_t{1}, ""};

  const std::string_view before = TrimEnd(text.substr(0, statement.begin), IsBlank);
  const std::size_t next =
      index + 1 < statements.size() ? statements[index + 1].begin : text.size();
  std::size_t end = FindAny<'\n', '\r'>(text.substr(0, next), statement.value_end);
  if (end == next && next < text.size()) return {statement.begin, next, ""};
  if (!before.empty() && !IsOneOf(before.back(), "\n\r"))
    return {statement.begin, statement.value_end, ""};
  end += HasAt(text, end, "\r\n") ? 2 : 1;
  return {before.size(), std::min(end, text.size()), ""};
}

std::optional<std::string> Draft::Apply(const std::vector<Splice>& splices,
                                        std::string_view newline) const {
  OffsetMap offsets(original_, syntax::RulesOf(options_.dialect).endings);
  std::string edited;
  std::size_t done = 0;
  for (const Splice& splice : splices) {
    edited += Slice(original_, done, offsets.Original(splice.begin));
    edited += ReplaceAll(splice.text, "\n", newline);
    done = offsets.Original(splice.end);
  }
  return Encode(edited.append(original_, done), encoding_);
}

Encoding Draft::EncodingOf(std::string_view bytes) const {
  return syntax::RulesOf(options_.dialect).always_utf8 ? Encoding::kUtf8
                                                       : DetectEncoding(bytes, options_.encoding);
}

// UTF-16 without a mark is told by its share of ASCII, which an edit can lower.
Draft::Bytes Draft::IfRecognised(std::string edited) const {
  if (edited.empty() || EncodingOf(edited) == encoding_) return edited;
  return Refuse("the file",
                Concat({"a load would no longer recognise it as ", EncodingName(encoding_)}),
                "save the file as UTF-8");
}

std::shared_ptr<store::Source> Draft::Reparse(const std::string& bytes) const {
  auto edited = sources::ParseAlone("", bytes, options_.dialect, encoding_, options_.limits);
  return sources::HasSyntaxErrors(*edited) ? nullptr : std::move(edited);
}

bool Draft::InsertsOnly(const std::string& bytes, std::size_t index,
                        const store::Source& added) const {
  const auto edited = Reparse(bytes);
  const auto& before = source_->document.statements;
  const auto& between = added.document.statements;
  if (!edited || edited->document.statements.size() != before.size() + between.size()) return false;
  const auto& after = edited->document.statements;
  for (std::size_t i = 0; i < after.size(); ++i) {
    const bool is_added = i >= index && i < index + between.size();
    if (!(is_added
              ? ReadAlike(added, between[i - index], *edited, after[i])
              : ReadAlike(*source_, before[i < index ? i : i - between.size()], *edited, after[i])))
      return false;
  }
  return true;
}

bool Draft::SetsOnly(const std::string& bytes, std::size_t index, bool is_new, std::string_view key,
                     std::string_view value) const {
  const auto edited = Reparse(bytes);
  const auto& before = source_->document.statements;
  const std::size_t added = is_new ? 1 : 0;
  if (!edited || edited->document.statements.size() != before.size() + added) return false;
  const auto& after = edited->document.statements;
  for (std::size_t i = 0; i < after.size(); ++i) {
    if (!(i == index ? Assigns(after[i], key, value)
                     : ReadAlike(*source_, before[i < index ? i : i - added], *edited, after[i])))
      return false;
  }
  return true;
}

bool Draft::RespellsOnly(const std::string& bytes, const std::vector<Respelling>& changes) const {
  const auto edited = Reparse(bytes);
  const auto& before = source_->document.statements;
  if (!edited || edited->document.statements.size() != before.size()) return false;
  auto change = changes.begin();
  for (std::size_t i = 0; i < before.size(); ++i) {
    const Statement& after = edited->document.statements[i];
    if (change == changes.end() || change->index != i) {
      if (!ReadAlike(*source_, before[i], *edited, after)) return false;
      continue;
    }
    if (after.key != change->key ||
        Slice(edited->text, after.value_begin, after.value_end) != change->spelling)
      return false;
    ++change;
  }
  return true;
}

tl::unexpected<LoadError> Draft::RefuseCharacter(std::string_view key) const {
  return Refuse(key, Concat({EncodingName(encoding_), " lacks one of its characters"}),
                "save the file as UTF-8");
}

tl::unexpected<LoadError> Draft::Refuse(std::string_view key, std::string_view reason,
                                        std::string_view hint) const {
  return base::FailWith({.file = source_->path,
                         .kind = ErrorKind::kParse,
                         .message = Concat({"Cannot edit ", Abbreviate(key), ": ", reason}),
                         .hint = std::string(hint)});
}

}  // namespace dotenv::edit
