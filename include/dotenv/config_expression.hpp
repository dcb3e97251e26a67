#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tl/expected.hpp>
#include <vector>

#include "dotenv/dotenv.hpp"

// JSON configuration whose strings may be expressions such as `($HOST || 0.0.0.0)`.
// An `Error` from here has the field's JSON pointer as its `key`, and never holds a value.
namespace dotenv::config {

enum class FieldType { kString, kNumber, kBoolean, kPath };

/// What a configuration is evaluated against. An error is the reason why the thing is missing.
class DOTENV_API Platform {
 public:
  using Directory = tl::expected<std::string, std::string>;

  virtual ~Platform();
  /// Nothing when the variable is unset. An empty value is set.
  virtual tl::expected<std::optional<std::string>, std::string> Env(
      std::string_view name) const = 0;
  virtual Directory OutDir() const = 0;
  virtual Directory TmpDir() const = 0;
  virtual Directory HomeDir() const = 0;
  /// Joins the non-empty segments with `/`, and leaves a doubled `/` only after `:`.
  virtual std::string JoinPath(const std::vector<std::string>& segments) const;
};

/// This machine, with the effective values of `settings`, which must outlive it.
class DOTENV_API HostPlatform : public Platform {
 public:
  /// `SHOVEL_OUTDIR` overrides `out_dir`. With neither, `__outdir__` is ".".
  explicit HostPlatform(const Settings& settings, const std::filesystem::path& out_dir = {});

  tl::expected<std::optional<std::string>, std::string> Env(std::string_view name) const override;
  Directory OutDir() const override;
  Directory TmpDir() const override;
  Directory HomeDir() const override;

 private:
  const Settings& settings_;
  std::string out_dir_;
};

/// What the platform that will evaluate a configuration offers.
struct Target {
  std::string name = "node";
  bool has_tmpdir = true;
  bool has_homedir = true;

  /// "node", "bun" or "cloudflare".
  DOTENV_API static std::optional<Target> Named(std::string_view name);
};

struct CompileOptions {
  /// By default the JSON file's directory, or the working directory.
  std::filesystem::path project_dir{};
  /// A JSON Schema that gives the fields their types.
  std::filesystem::path schema_file{};
  Target target{};
  Limits limits{};
  Encoding encoding = Encoding::kAuto;
};

struct Resolved {
  std::string json{};
  std::vector<Error> warnings{};
};

struct Program;

/// A compiled configuration. It is immutable, and safe to evaluate from any thread.
class DOTENV_API Config {
 public:
  using Compiled = tl::expected<Config, LoadError>;

  /// "-" is standard input.
  static Compiled CompileFile(const std::filesystem::path& file,
                              const CompileOptions& options = {});
  static Compiled CompileJson(std::string_view json, const CompileOptions& options = {});
  /// An annotation in the expression overrides `type`.
  static Compiled CompileExpression(std::string_view text, FieldType type = FieldType::kString,
                                    const CompileOptions& options = {});

  /// The variables with no fallback, sorted. The last of `($A || $B)` counts.
  std::vector<std::string> RequiredVariables() const;
  /// What compiling found suspect, such as a duplicate key.
  const std::vector<Error>& Warnings() const;

  /// Reports every field that fails.
  tl::expected<Resolved, LoadError> Evaluate(const Platform& platform) const;

  /// An ES module that evaluates the configuration through the adapter `runtime_module`.
  /// No published version of the default one has the functions that it imports. If the
  /// configuration is too deep for this thread's stack, the module throws an error that says so.
  std::string EmitJavaScript(std::string_view runtime_module = "@b9g/platform/runtime") const;
  /// The same with an adapter for Node.js inside. `out_dir` is as for `HostPlatform`.
  [[nodiscard]] std::string EmitStandaloneJavaScript(
      const std::filesystem::path& out_dir = {}) const;

 private:
  explicit Config(std::shared_ptr<const Program> program);
  static Compiled From(tl::expected<std::shared_ptr<const Program>, LoadError> program);

  std::shared_ptr<const Program> program_;
};

}  // namespace dotenv::config
