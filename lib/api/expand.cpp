#include <algorithm>

#include "api/instance.hpp"
#include "dotenv/dotenv.hpp"
#include "eval/evaluator.hpp"
#include "host/directory.hpp"
#include "host/path.hpp"
#include "secrecy/names.hpp"
#include "sources/file_reader.hpp"
#include "syntax/dialect.hpp"

namespace dotenv {

tl::expected<std::string, Error> DotEnv::Expand(std::string_view text,
                                                const std::filesystem::path& source_file) const {
  const Limits& limits = instance_->limits;
  if (text.size() > limits.max_file_size) {
    return tl::make_unexpected(
        sources::DescribeReadFailure("<text>", {host::Fault::kTooLarge}, limits));
  }
  LoadOptions options = instance_->last_options;
  options.dialect = Dialect::kNative;
  options.streaming_evaluation = true;
  options.lenient = false;
  const store::Store& stored = detail::Access::Of(instance_->snapshot);
  sources::LoadContext context(limits, stored.environment.Now());
  store::Store scratch(stored.ignore_case, context.environment);
  scratch.outer = &stored;
  sources::Load load(context, options, scratch);

  // The position of an error is in the text, so the source is named after the file only for the
  // built-ins and the hook.
  const std::string path = host::ToUtf8(source_file);
  const auto source =
      load.NewSource({.path = path.empty() ? "<text>" : host::Absolute(path).value_or(path),
                      .is_file = !path.empty(),
                      .secret = secrecy::IsSecretFileName(host::kNativePaths.FileName(path))});
  source->text = text;
  const syntax::ParseOptions parse_options = load.ParseOptions();
  syntax::Builder builder(source->text, parse_options, load.memory->arena, source->document);
  syntax::ParseTemplate(builder);
  scratch.sources.push_back(source);
  load.log.ReportSyntax(0);

  const syntax::Statement& statement = source->document.statements.front();
  scratch.definitions.push_back({.statement = &statement, .value = statement.literal});
  if (scratch.diagnostics.ok && statement.node_count > 0) {
    eval::Scope scope(load, instance_->hook);
    eval::Evaluator(load, scope).Evaluate(0);
  }
  load.log.Finish();

  const auto failure = std::find_if(
      scratch.diagnostics.errors.begin(), scratch.diagnostics.errors.end(), [&](const Error& each) {
        return each.fatal || (each.kind == ErrorKind::kCommand && options.allow_command_subst);
      });
  if (failure == scratch.diagnostics.errors.end())
    return std::string(scratch.definitions.front().value);
  failure->file = "<text>";
  failure->fatal = true;
  return tl::make_unexpected(std::move(*failure));
}

}  // namespace dotenv
