// cipher.hpp, compare.hpp, diff.hpp, fmt.hpp, github.hpp and redact.hpp, and what options.hpp,
// report.hpp, edit.hpp, error.hpp, export.hpp and config_expression.hpp gained.

#include <dotenv/cipher.hpp>
#include <dotenv/compare.hpp>
#include <dotenv/config_expression.hpp>
#include <dotenv/diff.hpp>
#include <dotenv/dotenv.hpp>
#include <dotenv/edit.hpp>
#include <dotenv/fmt.hpp>
#include <dotenv/github.hpp>
#include <dotenv/redact.hpp>
#include <dotenv/report.hpp>

#include "../d87e31f/expect.hpp"

#ifndef DOTENV_LIFETIMEBOUND
#error "DOTENV_LIFETIMEBOUND is gone"
#endif

#ifdef FMT_VERSION
static_assert(fmt::is_formattable<dotenv::Error>::value);
static_assert(fmt::is_formattable<dotenv::LoadError>::value);
static_assert(fmt::is_formattable<dotenv::TraceEvent>::value);
#endif

namespace {

namespace fs = std::filesystem;
using namespace compat;
using namespace dotenv;
using Names = std::vector<std::string>;
using Variables = std::map<std::string, std::string>;

Snapshot Read(const char* file, std::string_view text) {
  Write(file, text);
  DotEnv env;
  EXPECT(env.LoadFiles({file}, {.environment = Variables{}}));
  return env.GetSnapshot();
}

void NewOptionsInOrder() {
  const LoadOptions options{.environment = Variables{{"PORT", "9000"}, {"ONLY", "x"}},
                            .secret_keys = {"PEER_*"},
                            .references_see_environment = false,
                            .environment_wins = true,
                            .overrides = {{"HOST", "$test"}},
                            .fail_on_warning = true,
                            .file_keys = {"MERCHANT"},
                            .required_files = {"app.env"},
                            .decryptor = nullptr,
                            .public_keys = {"SITE_*"},
                            .no_decrypt = false};
  Write("app.env",
        "PORT=1\nHOST=db\nURL=$HOST:$PORT\nMERCHANT_FILE=merchant\nSITE_TOKEN=s\nPEER_A=p\n");
  Write("merchant", "m-1234\n");
  DotEnv env;
  EXPECT(env.LoadFiles({"app.env"}, options));
  EXPECT(env.GetValue("URL") == "$test:9000" && env.GetValue("MERCHANT") == "m-1234");
  EXPECT(env.GetValue("ONLY") == "x" && !env.AsDictionary().contains("ONLY"));
  EXPECT(env.Explain("PORT").status == KeyStatus::kEnvironment && !env.Explain("PORT").encrypted);
  EXPECT(env.Explain("MERCHANT").secret && env.Explain("PEER_A").secret);
  EXPECT(!env.Explain("SITE_TOKEN").secret);

  Write("other.env", "A=$COMPAT_UNDEFINED\n");
  EXPECT(DotEnv().LoadFiles({"other.env"}));
  EXPECT(!DotEnv().LoadFiles({"other.env"}, {.fail_on_warning = true}));
  EXPECT(!DotEnv().LoadFiles({"other.env"}, {.required_files = {"app.env"}}));
  const LoadOptions service = ServiceOptions();
  EXPECT(service.strict_undefined && service.environment_wins && service.fail_on_warning);
}

void Reports() {
  DotEnv env;
  Write("traced", "A=1\n");
  EXPECT(env.LoadFiles({"traced"}, {.environment = Variables{}}));
  const ReportOptions options{
      .omitted = 0, .brief = true, .relative = true, .default_file = "traced"};
  EXPECT(RenderTrace(env.GetSnapshot(), options) == "loaded: traced\n");

  const Error error{.message = "m"};
  EXPECT(Has(RenderDiagnostics({error}, {.format = ReportFormat::kSarif, .default_file = "home"}),
             "home\""));
  EXPECT(format_as(error) == Printed(error));
  EXPECT(format_as(LoadError{{error}}) == Printed(LoadError{{error}}));
  EXPECT(format_as(TraceEvent{.text = "t"}) == "t");

  Write(".git/HEAD", "ref: refs/heads/main\n");
  Write("deep/er/file", "");
  EXPECT(fs::equivalent(RepositoryRoot("deep/er"), ".") && fs::equivalent(RepositoryRoot(), "."));
}

void Comparisons() {
  Write("compared", "export TOKEN=a#b\n");
  const DialectComparisonOptions options{
      .dialects = {Dialect::kNative, Dialect::kNodejs, Dialect::kDocker},
      .load = {.environment = Variables{}},
      .limits = {},
      .reveal = true};
  const DialectComparison found = CompareDialects({"compared"}, options).value();
  EXPECT(!found.Agrees() && found.revealed && found.dialects == options.dialects);
  const DialectComparison::Refusal refusal{.dialect = Dialect::kDocker, .error = {.line = 1}};
  EXPECT(found.refusals.at(0).dialect == refusal.dialect && found.refusals[0].error.line == 1);
  const DialectComparison::Group group{.dialects = {Dialect::kNative}, .value = "a#b"};
  const DialectComparison::Disagreement expected{.key = "TOKEN", .secret = true, .groups = {group}};
  const DialectComparison::Disagreement& actual = found.disagreements.at(0);
  EXPECT(actual.key == expected.key && actual.secret && actual.groups.size() == 2);
  EXPECT(actual.groups[0].dialects == group.dialects && actual.groups[0].value == group.value);

  const DialectComparison built{.dialects = options.dialects,
                                .refusals = {refusal},
                                .disagreements = {expected},
                                .revealed = true};
  EXPECT(Has(RenderComparison(built), "a#b"));
  EXPECT(Has(RenderComparison(built, {ReportFormat::kJson}), R"("dialect": "docker")"));
  const auto load = [](DotEnv& env, const LoadOptions& given) {
    return env.LoadString("A=1", given);
  };
  EXPECT(CompareDialectsWith(load, options).value().Agrees());
  EXPECT(CompareDialectsWith(load) && !CompareDialects({"gone"}));
}

void Diffs() {
  const Snapshot from = Read("from", "PORT=1\nOLD=o\nDB_PASSWORD=first\n");
  const Snapshot to = Read("to", "DB_PASSWORD=second\nPORT=2\nNEW=n\n");
  const ConfigDiff diff = Diff(from, to);
  const std::vector<ConfigDiff::Change>& changes = diff.changes;
  EXPECT(changes.size() == 4 && diff.origin_only.empty());
  EXPECT(changes[0].key == "PORT" && changes[0].from->value == "1" && changes[0].to->value == "2");
  EXPECT(changes[0].to->origin.file == Here("to") && changes[0].to->origin.line == 2);
  EXPECT(!changes[1].to && changes[2].secret && changes[2].to->value == kMask && !changes[3].from);

  Write("report", RenderKeyTable(from, {}, {ReportFormat::kJson}));
  const ConfigDiff same = DiffToReport(from, "report").value();
  EXPECT(same.changes.empty() && same.origin_only == Names{"DB_PASSWORD"});
  EXPECT(!DiffToReport(from, "gone", Limits{}));

  const ConfigDiff::Side side{.value = "v", .origin = {}};
  const ConfigDiff built{.changes = {{.key = "K", .secret = false, .from = {}, .to = side}},
                         .origin_only = {}};
  EXPECT(RenderDiff(built).starts_with("+ K"));
  EXPECT(Has(RenderDiff(built, {ReportFormat::kJson}), R"("change": "added")"));
}

void Secrets() {
  const Snapshot snapshot = Read("ci", "PORT=1\nDB_PASSWORD=tiger\nNODE_OPTIONS=x\n");
  const SecretValue expected{.key = "DB_PASSWORD", .value = "tiger", .is_stored = true};
  const std::vector<SecretValue> found = SecretValues(snapshot);
  EXPECT(found.size() == 1 && found[0].key == expected.key && found[0].value == expected.value);
  EXPECT(found[0].is_stored);
  static_assert(kShortestRedacted == 4);

  Redactor redactor({expected});
  Redactor copy = redactor;
  std::string out;
  redactor.Feed("a ti", out);
  redactor.Feed("ger, a ti", out);
  redactor.Finish(out);
  EXPECT(out == "a ********, a ti");
  out.clear();
  copy.Feed("tiger", out);
  copy.Finish(out);
  EXPECT(out == kMask);

  const GithubExport least{.masks = "::add-mask::tiger\n", .assignments = "PORT", .warnings = {}};
  const GithubExport exported = ExportForGithub(snapshot).value();
  EXPECT(exported.masks == least.masks && exported.assignments.starts_with(least.assignments));
  EXPECT(exported.warnings.at(0).key == "NODE_OPTIONS");
}

// With -Werror, a switch that has no default stops compiling when its enum grows.
bool IsDotenvx(EncryptedFormat format) {
  switch (format) {
    case EncryptedFormat::kSops:
      return false;
    case EncryptedFormat::kDotenvx:
      break;
  }
  return true;
}

// A program's own cipher. It writes the text backwards, after a mark that looks like dotenvx's.
class Mirror : public Decryptor, public Encryptor {
 public:
  tl::expected<Reader, CipherFailure> Open(const EncryptedFile& file) const override {
    EXPECT(IsDotenvx(file.format) && file.path == Here("own/.env"));
    EXPECT(file.read_key_file(Here("own/.env.keys")) && !file.read_key_file(Here("own/gone")));
    if (file.environment.empty() || file.environment.front().key != "UNLOCKED")
      return tl::make_unexpected(CipherFailure{.reason = "shut", .hint = "h", .lacks_key = true});
    return Reader([&file](std::size_t index) -> Text {
      const std::string_view text = file.entries.at(index).value.substr(Mark().size());
      return std::string(text.rbegin(), text.rend());
    });
  }
  Text NewPrivateKey() const override { return std::string(64, '1'); }
  Text PublicKeyOf(std::string_view private_key) const override {
    return "02" + std::string(private_key);
  }
  Text Encrypt(std::string_view /*public_key*/, std::string_view text) const override {
    return Mark().append(text.rbegin(), text.rend());
  }

  static std::string Mark() { return "encrypted:B" + std::string(140, 'A'); }
};

void OwnCiphers() {
  const auto mirror = std::make_shared<const Mirror>();
  const Variables unlocked{{"UNLOCKED", "1"}};
  const EditOptions options{.limits = {},
                            .secret = false,
                            .encryptor = mirror,
                            .decryptor = mirror,
                            .environment = unlocked};
  Write("own/.env", "A=abc\nRUN=$(true)\n");
  const CipherEdit expected{
      .changed = {"A"}, .left_alone = {}, .warnings = {}, .key_file = Here("own/.env.keys")};
  const CipherEdit edit = EncryptValues("own/.env", {}, options).value();
  EXPECT(edit.changed == expected.changed && edit.key_file == expected.key_file);
  EXPECT(edit.left_alone.at(0).key == "RUN" && edit.warnings.empty());
  EXPECT(UnsetValue("own/.env", "RUN") && SetEncryptedValue("own/.env", "B", "xyz", options));

  DotEnv env;
  EXPECT(env.LoadFiles({"own/.env"}, {.environment = unlocked, .decryptor = mirror}));
  EXPECT(env.GetValue("A") == "abc" && env.Explain("B").encrypted && env.Explain("B").secret);
  const LoadResult shut =
      DotEnv().LoadFiles({"own/.env"}, {.environment = Variables{}, .decryptor = mirror});
  EXPECT(!shut && shut.error().errors.at(0).kind == ErrorKind::kSecurity);
  EXPECT(Has(shut.error().errors[0].message, "shut") && !DotEnv().LoadFiles({"own/.env"}));

  EXPECT(DecryptValues("own/.env", {"A"}, options).value().changed == Names{"A"});
  DotEnv raw;
  EXPECT(raw.LoadFiles({"own/.env"}, {.environment = Variables{}, .no_decrypt = true}));
  EXPECT(raw.GetValue("A") == "abc" && raw.GetValue("B") == Mirror::Mark() + "zyx");

  const EncryptedFile::Entry entry{.key = "K", .value = "v"};
  const EncryptedFile file{.format = EncryptedFormat::kSops,
                           .path = "",
                           .entries = {entry},
                           .environment = {},
                           .read_key_file = {}};
  EXPECT(!IsDotenvx(file.format));
}

void TheRest() {
  EXPECT(SetValue("private", "A", "1", {.secret = true}));
  EXPECT(fs::status("private").permissions() == (fs::perms::owner_read | fs::perms::owner_write));
  EXPECT(Read("url", "A=a/b\nB=$[ urlencode(A) ]").Get<std::string>("B") == "a%2Fb");

  const auto compiled = config::Config::CompileJson(R"(["__outdir__"])");
  EXPECT(compiled && Has(compiled->EmitStandaloneJavaScript(), "export default"));
  EXPECT(Has(compiled->EmitStandaloneJavaScript("/built"), "/built"));
}

}  // namespace

int main() {
  return compat::Run([] {
    NewOptionsInOrder();
    Comparisons();
    Diffs();
    Secrets();
    OwnCiphers();
    TheRest();
    Reports();
  });
}
