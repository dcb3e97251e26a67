#include "dotenv/compare.hpp"

#include <algorithm>

#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"
#include "sources/standalone_file.hpp"
#include "text/chars.hpp"

namespace dotenv::cli {
namespace {

CommandLine::Reader DialectListReader(std::vector<Dialect>& dialects) {
  return [read = DialectReader([&dialects](Dialect dialect) { dialects.push_back(dialect); })](
             const std::string& list) {
    std::string problem;
    text::ForEachPiece(list, ',', [&](std::string_view name) {
      if (problem.empty()) problem = read(std::string(text::Trim(name, text::IsSpace)));
    });
    return problem;
  };
}

}  // namespace

int Compare(CommandLine& line) {
  std::vector<Dialect> dialects;
  std::string format = "text";
  bool reveal = false;
  line.ListOption("--dialects", "A,B", DialectListReader(dialects),
                  "Which to compare (default: all but binary)");
  line.Choice("--format", {"text", "json"}, format, "How to write it");
  line.Flag("--reveal", reveal, "Show secrets");
  line.Examples(
      "  dotenvctl compare -f .env\n  dotenvctl compare -f .env --dialects native,compose,systemd");
  LoadFlags flags(line);
  if (const auto stop = flags.Parse()) return *stop;
  if (flags.files.size() > 1 &&
      std::any_of(flags.files.begin(), flags.files.end(), sources::IsReadOnce)) {
    return line.Reject("a pipe must be the only file");
  }
  if (!flags.ReportSchemaWarnings()) return kConfigurationFault;

  const DialectComparisonOptions options{
      .dialects = dialects, .load = flags.Options(), .limits = flags.limits, .reveal = reveal};
  const auto load = [&](DotEnv& env, const LoadOptions& each) { return flags.LoadInto(env, each); };
  const auto comparison = flags.files.empty() ? CompareDialectsWith(load, options)
                                              : CompareDialects(flags.files, options);
  if (!comparison) return PrintFailure(comparison.error());
  return PrintResult(RenderComparison(*comparison, ReportOptionsFor(format, host::Stream::kOut)),
                     comparison->Agrees() ? kFine : kConfigurationFault);
}

}  // namespace dotenv::cli
