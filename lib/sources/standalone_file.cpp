#include "sources/standalone_file.hpp"

#include <algorithm>

#include "base/failure.hpp"
#include "base/limits.hpp"
#include "host/command.hpp"
#include "host/directory.hpp"
#include "host/path.hpp"
#include "sources/file_reader.hpp"
#include "store/log.hpp"
#include "syntax/dialect.hpp"

namespace dotenv::sources {

tl::expected<WholeFile, LoadError> ReadWholeFile(const std::filesystem::path& file,
                                                 const Limits& limits) {
  const std::string given = host::ToUtf8(file);
  const bool is_input = given == "-";
  std::string path = is_input ? "<stdin>" : host::Absolute(given).value_or(given);
  const host::Deadline deadline(is_input ? std::chrono::milliseconds::max() : limits.fifo_timeout);
  auto input = is_input ? host::InputFile::StandardInput() : host::InputFile::Open(path);
  if (!input) return base::FailWith(DescribeReadFailure(path, input.error(), limits));
  auto bytes = input->ReadAll(base::Clamp(limits).max_file_size, deadline);
  if (!bytes) return base::FailWith(DescribeReadFailure(path, bytes.error(), limits));
  return WholeFile{std::move(path), std::move(*bytes)};
}

bool IsReadOnce(const std::filesystem::path& file) {
  return file == "-" ||
         host::Stat(host::ToUtf8(file)).value_or(host::FileInfo{}).type == host::FileType::kStream;
}

std::shared_ptr<store::Source> ParseAlone(std::string path, std::string bytes, Dialect dialect,
                                          Encoding encoding, const Limits& limits) {
  auto source = std::make_shared<store::Source>();
  source->path = std::move(path);
  // With no load to say whether the file is secret, it is taken to be.
  source->secret = true;
  source->memory = std::make_shared<store::LoadMemory>();
  const syntax::ParseOptions options{.cmd_shell = host::kShellIsCmd,
                                     .max_nesting = base::Clamp(limits).max_nesting,
                                     .max_diagnostics = base::Clamp(limits).max_errors};
  const syntax::DialectRules& rules = syntax::RulesForFile(syntax::RulesOf(dialect), bytes);
  source->text = std::move(bytes);
  const text::Survey survey = syntax::PrepareText(source->text, encoding, rules);
  source->document = syntax::Parse(source->text, survey, rules, options, source->memory->arena);
  return source;
}

bool HasSyntaxErrors(const store::Source& source) {
  const auto& found = source.document.diagnostics;
  return std::any_of(found.begin(), found.end(), [](const auto& each) { return each.fatal; });
}

LoadError SyntaxErrors(const std::shared_ptr<store::Source>& source) {
  store::Store alone;
  alone.sources.push_back(source);
  for (const syntax::Statement& statement : source->document.statements) {
    alone.definitions.push_back({.statement = &statement});
  }
  std::erase_if(source->document.diagnostics, [](const auto& each) { return !each.fatal; });
  store::Log log(alone, source->document.diagnostics.size());
  log.ReportSyntax(0);
  log.Finish();
  return {std::move(alone.diagnostics.errors)};
}

}  // namespace dotenv::sources
