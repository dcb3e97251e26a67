#include "sources/parse_alone.hpp"

#include "base/limits.hpp"
#include "host/command.hpp"
#include "store/load.hpp"

namespace dotenv::sources {

std::unique_ptr<store::Source> ParseAlone(std::string path, std::string bytes, Dialect dialect,
                                          Encoding encoding, const Limits& limits) {
  auto source = std::make_unique<store::Source>();
  source->path = std::move(path);
  source->memory = std::make_shared<store::LoadMemory>();
  // With no load to say whether the file is secret, it is taken to be.
  const syntax::ParseOptions options{.secret_file = true,
                                     .cmd_shell = host::kShellIsCmd,
                                     .max_nesting = base::Clamp(limits).max_nesting,
                                     .max_diagnostics = base::Clamp(limits).max_errors};
  const syntax::DialectRules& rules = syntax::RulesOf(dialect);
  source->text = std::move(bytes);
  const text::Survey survey = syntax::PrepareText(source->text, encoding, rules);
  source->document = syntax::Parse(source->text, survey, rules, options, source->memory->arena);
  return source;
}

LoadError SyntaxErrors(const store::Source& source) {
  LoadError failure;
  for (const syntax::Diagnostic& each : source.document.diagnostics) {
    if (!each.fatal) continue;
    failure.errors.push_back(source.Locate(
        {.kind = each.kind, .message = each.message, .hint = each.hint}, each.offset));
  }
  return failure;
}

}  // namespace dotenv::sources
