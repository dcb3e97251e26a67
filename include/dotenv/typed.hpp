#pragma once

// A `Config` here is a struct with a default constructor, and this function in its namespace:
//
//   void Describe(dotenv::Binder& fields, Config& config);
//
// It is called more than once for each load, each time with a fresh struct, so it must do nothing
// but declare.

#include <atomic>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <tl/expected.hpp>
#include <utility>

#include "dotenv/bind.hpp"
#include "dotenv/check.hpp"
#include "dotenv/dotenv.hpp"
#include "dotenv/live_config.hpp"
#include "dotenv/report.hpp"
#include "dotenv/secret.hpp"

namespace dotenv {

struct ExampleOptions {
  /// Writes an optional key as `# KEY=default`, so that a copy of the file sets none of them. A
  /// default that is computed, or that a later version changes, then still takes effect.
  bool comment_optional = false;
};

namespace detail {

using Filled = tl::expected<std::shared_ptr<void>, LoadError>;

template <typename Config>
tl::expected<Config, LoadError> Take(Filled filled) {
  if (!filled) return tl::make_unexpected(std::move(filled.error()));
  return std::move(*static_cast<Config*>(filled->get()));
}

DOTENV_API Filled LoadDeclared(Fill fill, DotEnv& env, const std::filesystem::path& directory,
                               const LoadOptions& options);
DOTENV_API Filled LoadDeclared(Fill fill, const std::map<std::string, std::string>& values);
DOTENV_API Filled BindDeclared(Fill fill, const Settings& settings);
/// Each snapshot that the recipe loads holds its struct, for `LiveStruct`.
DOTENV_API LiveConfig::Recipe DeclaredRecipe(Fill fill, std::filesystem::path directory,
                                             LoadOptions options);
DOTENV_API Schema DeclaredSchema(Fill fill);
DOTENV_API std::string DeclaredExample(Fill fill, const ExampleOptions& options);
DOTENV_API std::string DeclaredSettings(Fill fill, const Snapshot& snapshot,
                                        const ReportOptions& options);

}  // namespace detail

/// Loads the layers of `directory` into `env`, with its limits, roots and hook, and above its
/// earlier loads. Whatever the result, `env` then has the trace, the warnings of the load and of
/// the fields, and `Explain`.
template <typename Config>
[[nodiscard]] tl::expected<Config, LoadError> Load(DotEnv& env,
                                                   const std::filesystem::path& directory = ".",
                                                   const LoadOptions& options = ServiceOptions()) {
  return detail::Take<Config>(
      detail::LoadDeclared(detail::FillNew<Config>, env, directory, options));
}

/// The struct, or every failure of the files and of the fields.
template <typename Config>
[[nodiscard]] tl::expected<Config, LoadError> Load(const std::filesystem::path& directory = ".",
                                                   const LoadOptions& options = ServiceOptions()) {
  DotEnv env;
  return dotenv::Load<Config>(env, directory, options);
}

/// For a unit test. The values are literal, and neither files nor the environment have a say.
template <typename Config>
[[nodiscard]] tl::expected<Config, LoadError> LoadFromMap(
    const std::map<std::string, std::string>& values) {
  return detail::Take<Config>(detail::LoadDeclared(detail::FillNew<Config>, values));
}

/// From a load that is done already. If that failed, so does this, with its errors too. The load
/// hides a `Secret` field's key only if it had it in `secret_keys` or `file_keys`.
template <typename Config>
[[nodiscard]] tl::expected<Config, LoadError> Bind(const Settings& settings) {
  return detail::Take<Config>(detail::BindDeclared(detail::FillNew<Config>, settings));
}

/// For `Check`. It judges each value as its field does, but knows no rule of `Binder::Check`.
template <typename Config>
[[nodiscard]] Schema SchemaOf() {
  return detail::DeclaredSchema(detail::FillNew<Config>);
}

/// A `.env.example` with the help, the annotations, and the defaults that are not secret.
template <typename Config>
[[nodiscard]] std::string RenderExample(const ExampleOptions& options) {
  return detail::DeclaredExample(detail::FillNew<Config>, options);
}
template <typename Config>
[[nodiscard]] std::string RenderExample() {
  return dotenv::RenderExample<Config>({});
}

/// Each field's key, its value in the struct, and its origin or `default`, as text or JSON. Secrets
/// are masked, so it is safe to log. A snapshot from `Load<Config>` or `Live<Config>` gives the
/// very values that were bound then; any other is bound now.
template <typename Config>
[[nodiscard]] std::string RenderSettings(const Snapshot& snapshot,
                                         const ReportOptions& options = {}) {
  return detail::DeclaredSettings(detail::FillNew<Config>, snapshot, options);
}

/// A `LiveConfig` that publishes a struct. A field that fails makes the reload fail.
template <typename Config>
class Live {
 public:
  /// Reads for one thread, at nearly the cost of a plain pointer. It keeps the struct that it last
  /// gave, and writes to shared memory only after a reload. `live` must outlive its calls.
  class Reader {
   public:
    explicit Reader(const Live& live)
        : live_(&live.live_), newest_(&detail::LiveStruct::Address(live.live_)) {}
    explicit Reader(const Live&& live) = delete;

    /// The last good struct, which is valid until this reader's next call or its end. It throws
    /// `std::logic_error` if there is none yet, since defaults would be wrong values.
    [[nodiscard]] const Config& Current() DOTENV_LIFETIMEBOUND {
      // No other struct can have the address of the one that is kept.
      if (newest_->load(std::memory_order_acquire) != kept_.get())
        kept_ = detail::LiveStruct::Required(*live_);
      return *static_cast<const Config*>(kept_.get());
    }

   private:
    const LiveConfig* live_;
    const std::atomic<const void*>* newest_;
    std::shared_ptr<const void> kept_;
  };

  /// Loads nothing: call `Reload` first, and stop if it fails. Relative paths start at the working
  /// directory as it is now.
  explicit Live(std::filesystem::path directory = ".", LoadOptions options = ServiceOptions(),
                LiveOptions live_options = {})
      : live_(detail::DeclaredRecipe(detail::FillNew<Config>, std::move(directory),
                                     std::move(options)),
              std::move(live_options)) {}

  /// The last good struct, which never changes; null until there is one. It never waits for a load.
  [[nodiscard]] std::shared_ptr<const Config> Current() const {
    return std::static_pointer_cast<const Config>(detail::LiveStruct::Current(live_));
  }
  /// The last good load, for its trace, its warnings and `Explain`.
  [[nodiscard]] Snapshot CurrentSnapshot() const { return live_.Current(); }

  LoadResult Reload() { return live_.Reload(); }
  void Watch() { live_.Watch(); }

 private:
  LiveConfig live_;
};

}  // namespace dotenv
