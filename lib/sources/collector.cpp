#include "sources/collector.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "host/directory.hpp"
#include "host/path.hpp"
#include "secrecy/key_pairs.hpp"
#include "syntax/ciphertext.hpp"
#include "syntax/sops.hpp"
#include "text/chars.hpp"
#include "text/checksum.hpp"
#include "text/utf8.hpp"

namespace dotenv::sources {
namespace {

using Role = FileRequest::Role;
using host::kNativePaths;
using host::kUnresolvedPaths;
using syntax::StatementKind;

// Sets one block aside for the tables of a first load. That pays only for a file with more
// statements than all before it, since the tables would otherwise not fit in the block.
void ReserveTables(store::Store& store, const text::Survey& survey) {
  const std::size_t statements = syntax::ExpectedStatements(survey);
  if (store.first_new_definition > 0 || statements <= store.definitions.size()) return;
  const std::size_t definitions = store.definitions.size() + statements;
  const std::size_t uses = store.uses.size() + syntax::ExpectedReferences(survey);
  store.memory->arena.ReserveTables(statements * sizeof(syntax::Statement) +
                                    syntax::ExpectedNodes(survey) * sizeof(syntax::Node) +
                                    definitions * sizeof(store::Definition) +
                                    uses * sizeof(store::UseRecord) +
                                    base::KeyIndex::BytesFor(definitions));
  store.uses.reserve(uses);
}

// The profile "keys" has the key file's name. Only a file that is asked for by name gives them.
void DropPrivateKeys(store::Source& layer) {
  if (kNativePaths.FileName(layer.path) != secrecy::kKeyFileName) return;
  std::erase_if(layer.document.statements, [&](const syntax::Statement& each) {
    if (!secrecy::IsPrivateKeyName(each.key)) return false;
    layer.document.diagnostics.push_back(
        {.offset = each.begin,
         .kind = ErrorKind::kWarning,
         .fatal = false,
         .message = "This private key is no setting, so it was not loaded",
         .hint = "choose a profile other than keys"});
    return true;
  });
}

bool LooksExpandable(std::string_view path) {
  return path.find('$') != text::kNpos || kNativePaths.StartsAtHome(path) ||
         (path.starts_with('%') && path.rfind('%') > 0);
}

}  // namespace

void SourceCollector::AddText(store::Provenance provenance, std::string bytes) {
  auto source = load_.NewSource(std::move(provenance));
  source->text = std::move(bytes);
  if (syntax::IsSopsJson(source->text)) DecryptWhole(*source);
  Parse(*source);
  const std::uint32_t id = Keep(std::move(source));
  load_.log.ReportSyntax(id);
  AddStatements(id, 0);
}

void SourceCollector::AddFile(const FileRequest& request, std::string_view root) {
  AddFile(request, root, 0);
}

void SourceCollector::AddFile(const FileRequest& request, std::string_view root,
                              std::size_t depth) {
  auto [info, content] = Read(request);
  if (!content) return;
  auto source = load_.NewSource({.path = request.path,
                                 .is_file = request.role != Role::kStandardInput,
                                 .secret = content->secret,
                                 .root = std::string(root)});
  source->in_parent = request.in_parent;
  if (request.site.source != base::kNoId) {
    source->includer = load_.store.sources[request.site.source];
    source->include_offset = request.site.offset;
    source->secret = source->secret || source->includer->secret;
    source->in_parent = source->includer->in_parent;
  }
  source->text = std::move(content->bytes);
  const bool is_sealed = syntax::IsSopsJson(source->text);
  if (is_sealed && source->is_file) context_.dependencies.back().digest = Digest(source->text);
  if (is_sealed) DecryptWhole(*source);
  const syntax::DialectRules& rules = Parse(*source);
  if (request.role == Role::kLayer) DropPrivateKeys(*source);
  if (source->is_file && !is_sealed) {
    Dependency& dependency = context_.dependencies.back();
    dependency.source = source;
    dependency.rules = &rules;
    dependency.encoding = load_.options.encoding;
  }
  const std::uint32_t id = Keep(std::move(source));
  if (!content->repeated) load_.log.ReportSyntax(id);

  reader_.Enter(info->id, request.path);
  AddStatements(id, depth);
  reader_.Leave();
}

void SourceCollector::AddValue(store::Layer layer, const SourceValue& value,
                               std::uint32_t place_in_layer) {
  auto source = load_.NewSource({.path = value.origin,
                                 .is_file = false,
                                 .secret = value.secret,
                                 .layer = layer,
                                 .place_in_layer = place_in_layer,
                                 .line = std::max(value.line, 0)});
  source->text = value.value;
  AddLiteral(std::move(source), value.key, value.value.size());
}

bool SourceCollector::AddValueFile(const FileRequest& request, store::Provenance provenance,
                                   std::string_view key) {
  auto content = Read(request).content;
  if (!content) return false;
  provenance.path = request.path;
  auto source = load_.NewSource(std::move(provenance));
  source->text = std::move(content->bytes);
  context_.dependencies.back().source = source;
  std::string_view value = text::WithoutFinalNewline(source->text);
  // A database's image reads the same file with `$(< file)`, and both must get the same password.
  while (request.role == Role::kNamedByKey && value.ends_with('\n'))
    value = text::WithoutFinalNewline(value);
  AddLiteral(std::move(source), key, value.size());
  if (value.starts_with(text::kByteOrderMark) || value.starts_with("\xFF\xFE")) {
    load_.log.ReportExcusable(
        {.kind = ErrorKind::kWarning,
         .message = "The file's byte-order mark is part of " + std::string(key),
         .hint = "save it as UTF-8 without a mark",
         .fatal = false},
        {load_.store.definitions.back().source, 0});
  }
  return true;
}

// The value is the first `size` bytes of the source's text.
void SourceCollector::AddLiteral(std::shared_ptr<store::Source> source, std::string_view key,
                                 std::size_t size) {
  const std::string_view value = std::string_view(source->text).substr(0, size);
  source->document.statements.push_back({.key = load_.memory->arena.Copy(key),
                                         .literal = value,
                                         .value_end = static_cast<std::uint32_t>(size)});
  const std::uint32_t id = Keep(std::move(source));
  AddStatements(id, 0);
  if (load_.options.no_decrypt || !syntax::LooksEncrypted(value)) return;
  load_.log.ReportExcusable(
      {.kind = ErrorKind::kWarning,
       .message =
           text::Abbreviate(key) + " is ciphertext, but only a .env file's values are decrypted",
       .hint = "give it its decrypted value, or set no_decrypt (--no-decrypt)",
       .fatal = false},
      {id, 0});
}

std::string SourceCollector::Resolve(std::string_view directory, std::string_view path) {
  if (path.find("..") == text::kNpos) return host::kFilePaths.Resolve(directory, path);
  // The result does not show a symlink that `..` left, which may be pointed elsewhere later.
  const auto resolve = [](const std::string& written) {
    return host::kFilePaths.Resolve("", written);
  };
  std::string written = kUnresolvedPaths.Resolve(directory, path);
  context_.links.Pin(written);
  std::string resolved = resolve(written);
  context_.DependOnListing(std::move(written), resolve, resolved);
  return resolved;
}

std::optional<std::string> SourceCollector::Absolute(std::string_view path, store::Site site) {
  const auto absolute = host::Absolute(path, kUnresolvedPaths);
  if (absolute) return Resolve("", *absolute);
  load_.log.Report({.kind = ErrorKind::kIo,
                    .message = text::Concat({"Cannot find ", path, ": ", absolute.error().reason}),
                    .hint = "give an absolute path"},
                   site);
  return std::nullopt;
}

FileOutcome SourceCollector::Read(const FileRequest& request) {
  if (reader_.Exhausted()) return {};
  FileOutcome outcome = reader_.Read(request);
  if (request.role != Role::kStandardInput) context_.DependOn(request.path, outcome.info);
  return outcome;
}

// Leaves the source with its plain text, or after a failure, with none. SOPS does not notice that a
// file is encrypted already, so there may be several wrappings.
void SourceCollector::DecryptWhole(store::Source& source) {
  source.secret = source.is_decrypted = true;
  source.sealed_checksum = text::Checksum(source.text);
  if (load_.options.no_decrypt) {
    load_.store.diagnostics.unopened_files.push_back(std::exchange(source.text, ""));
    return load_.log.Report(
        {.file = source.path,
         .line = 1,
         .column = 1,
         .kind = ErrorKind::kSecurity,
         .message = "SOPS has encrypted this file whole, so no_decrypt can give nothing of it",
         .hint = "let it be decrypted, or check it with --without-keys"});
  }
  do {
    auto text = unsealer_.UnsealWhole(source);
    std::string sealed = std::exchange(source.text, text ? std::move(*text) : "");
    if (text) continue;
    load_.store.diagnostics.unopened_files.push_back(std::move(sealed));
    Error error = std::move(text.error().error);
    if (text.error().lacks_key && load_.options.without_keys) {
      error =
          store::AsNotice({.message = "SOPS has encrypted this file whole, so without its key even "
                                      "its names are unknown; it may set or override any key",
                           .hint = "to leave the names readable, encrypt it with --input-type "
                                   "dotenv --output-type dotenv"});
    }
    error.file = source.path;
    error.line = error.column = 1;
    load_.log.Report(std::move(error));
  } while (syntax::IsSopsJson(source.text));
}

const syntax::DialectRules& SourceCollector::Parse(store::Source& source) {
  const syntax::DialectRules& rules =
      load_.options.no_decrypt ? load_.rules : syntax::RulesForFile(load_.rules, source.text);
  const text::Survey survey = syntax::PrepareText(source.text, load_.options.encoding, rules);
  ReserveTables(load_.store, survey);
  source.document =
      syntax::Parse(source.text, survey, rules, load_.ParseOptions(), load_.memory->arena);
  return rules;
}

std::uint32_t SourceCollector::Keep(std::shared_ptr<store::Source> source) {
  if (source->layer == store::Layer::kKeyDirectory) load_.store.history.has_key_directory = true;
  load_.store.sources.push_back(std::move(source));
  return static_cast<std::uint32_t>(load_.store.sources.size() - 1);
}

void SourceCollector::AddStatements(std::uint32_t source_id, std::size_t depth) {
  const auto& statements = load_.store.sources[source_id]->document.statements;
  auto& definitions = load_.store.definitions;
  if (const std::size_t needed = definitions.size() + statements.size();
      needed > definitions.capacity()) {
    definitions.reserve(std::max(needed, definitions.size() * 3 / 2));
  }
  for (const syntax::Statement& statement : statements) {
    if (statement.kind == StatementKind::kInclude ||
        statement.kind == StatementKind::kIncludeIfExists) {
      Include(source_id, statement, depth + 1);
    } else {
      store::Definition& definition = definitions.emplace_back();
      definition.statement = &statement;
      definition.source = source_id;
      definition.order = load_.store.IdOf(definition);
    }
  }
}

void SourceCollector::Include(std::uint32_t source_id, const syntax::Statement& directive,
                              std::size_t depth) {
  const store::Source& source = *load_.store.sources[source_id];
  const store::Site site{source_id, directive.begin};
  if (reader_.Exhausted()) return;
  constexpr std::string_view kHint = "include the files from one place";
  if (depth > load_.limits.max_include_depth) {
    return load_.log.Report(base::LimitError("Includes are nested deeper than",
                                             std::to_string(load_.limits.max_include_depth),
                                             "max_include_depth", kHint),
                            site);
  }
  if (stack_.IsLow()) return load_.log.Report(base::StackError(kHint), site);
  auto path = source.is_file ? Resolve(kNativePaths.Parent(source.path), directive.literal)
                             : Absolute(directive.literal, site);
  if (!path) return;
  const Role role =
      directive.kind == StatementKind::kInclude ? Role::kInclude : Role::kOptionalInclude;
  if (role == Role::kOptionalInclude && LooksExpandable(directive.literal) && !host::Stat(*path)) {
    load_.log.Report(
        store::AsNotice({.message = "This file was not found: an included path is literal, so its "
                                    "$, % or ~ is not expanded",
                         .hint = "write the path out, or use a profile to choose between files"}),
        site);
  }
  AddFile({.path = std::move(*path), .role = role, .site = site}, source.root, depth);
}

}  // namespace dotenv::sources
