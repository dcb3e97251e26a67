#include <algorithm>

#include "cli/comparison.hpp"
#include "cli/load_flags.hpp"
#include "cli/output.hpp"
#include "cli/verbs.hpp"
#include "host/file.hpp"
#include "host/path.hpp"
#include "report/diagnostics.hpp"
#include "sources/whole_file.hpp"
#include "syntax/dialect.hpp"
#include "text/chars.hpp"
#include "text/number.hpp"

namespace dotenv::cli {
namespace {

using text::Concat;

struct Refusal {
  std::string_view dialect;
  Error error;
};

bool IsReadOnce(const std::filesystem::path& file) {
  return file == "-" ||
         host::Stat(host::ToUtf8(file)).value_or(host::FileInfo{}).type == host::FileType::kStream;
}

std::string AsText(const std::vector<Refusal>& refusals,
                   const std::vector<Disagreement>& disagreements, std::size_t dialects,
                   bool reveal) {
  const ReportOptions options = ReportOptionsFor("text", host::Stream::kOut);
  std::string out;
  for (const auto& [dialect, error] : refusals) {
    out += Concat({dialect, " refuses ", report::DisplayLine(error.file, error.line, options), ": ",
                   text::Printable(error.message), "\n"});
  }
  for (const Disagreement& each : disagreements) {
    out += text::Printable(each.key) + "\n";
    int variant = 0;
    for (const Group& group : each.groups) {
      const std::string shown = !group.value ? "(absent)"
                                : each.secret && !reveal
                                    ? Concat({kMask, " (variant ", std::to_string(++variant), ")"})
                                    : text::JsonString(*group.value);
      out += Concat({"  ", shown, "  <- ", text::Join(group.dialects, ", "), "\n"});
    }
  }
  if (out.empty()) return "No disagreement among " + text::Counted(dialects, "dialect") + "\n";
  return Concat({out, "Disagreement on ", text::Counted(disagreements.size(), "key"),
                 "; refused by ", std::to_string(refusals.size()), " of ",
                 text::Counted(dialects, "dialect"), "\n"});
}

std::string AsJson(const std::vector<Refusal>& refusals,
                   const std::vector<Disagreement>& disagreements) {
  text::JsonWriter json;
  json.Object([&] {
    json.Key("version").Number(1).Key("ok").Bool(refusals.empty() && disagreements.empty());
    json.Key("refusals").Objects(refusals, [&](const Refusal& refusal) {
      json.Key("dialect").String(refusal.dialect);
      report::WriteErrors(json, {refusal.error});
    });
    json.Key("keys").Objects(disagreements, [&](const Disagreement& each) {
      json.Key("key").String(each.key).Key("secret").Bool(each.secret);
      json.Key("groups").Objects(each.groups, [&](const Group& group) {
        json.Key("value").Raw(group.value ? text::JsonString(*group.value) : "null");
        json.Key("dialects").Array([&] {
          for (const std::string_view name : group.dialects) json.String(name);
        });
      });
    });
  });
  return json.Finish();
}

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
  line.Option("--dialects", "A,B", DialectListReader(dialects),
              "Which to compare (default: all but binary)");
  line.Choice("--format", {"text", "json"}, format, "How to write it");
  line.Flag("--reveal", reveal, "Show secrets");
  line.Examples(
      "  dotenvctl compare -f .env\n  dotenvctl compare -f .env --dialects native,compose,systemd");
  LoadFlags flags(line);
  if (const auto stop = line.Parse()) return *stop;
  if (dialects.empty()) {
    dialects = AllDialects();
    std::erase_if(dialects, [](Dialect each) { return !syntax::RulesOf(each).HasLines(); });
  }

  std::optional<std::string> piped;
  if (std::any_of(flags.files.begin(), flags.files.end(), IsReadOnce)) {
    if (flags.files.size() > 1) return line.Reject("a pipe must be the only file");
    auto input = sources::ReadWholeFile(flags.files.front(), flags.limits);
    if (!input) return PrintFailure(input.error());
    piped = std::move(input->bytes);
  }
  const auto load = [&](Dialect dialect) {
    LoadOptions options = flags.Options();
    options.dialect = dialect;
    options.allow_command_subst = false;
    if (!piped) return flags.Load(options);
    DotEnv env(flags.limits);
    static_cast<void>(
        env.LoadString(*piped, options, flags.files.front() == "-" ? "" : flags.files.front()));
    return env.GetSnapshot();
  };

  std::vector<Reading> readings;
  std::vector<Refusal> refusals;
  for (const Dialect dialect : dialects) {
    readings.push_back({dialect, load(dialect)});
    const std::vector<Error>& errors = readings.back().snapshot.GetErrors();
    const auto fatal =
        std::find_if(errors.begin(), errors.end(), [](const Error& each) { return each.fatal; });
    if (fatal == errors.end()) continue;
    // A file that cannot be read is no matter of dialect.
    if (fatal->line == 0) return PrintFailure({{*fatal}});
    refusals.push_back({ToString(dialect), *fatal});
  }
  const auto disagreements = FindDisagreements(readings, load(Dialect::kNative), reveal);
  return PrintResult(format == "json" ? AsJson(refusals, disagreements)
                                      : AsText(refusals, disagreements, dialects.size(), reveal),
                     refusals.empty() && disagreements.empty() ? kFine : kConfigurationFault);
}

}  // namespace dotenv::cli
