#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "dotenv/source.hpp"
#include "host/stack.hpp"
#include "sources/file_reader.hpp"
#include "sources/unsealer.hpp"

namespace dotenv::sources {

/// Turns files, text and values into the store's sources and definitions. Each addition ranks
/// above those before it in its layer.
class SourceCollector {
 public:
  explicit SourceCollector(Load& load)
      : load_(load),
        context_(load.context),
        reader_(load),
        unsealer_(load.options.decryptor.get(), context_, load.options.private_key_files) {}

  /// Text in the load's dialect, with all that it includes.
  void AddText(store::Provenance provenance, std::string bytes);
  void AddFile(const FileRequest& request, std::string_view root = "");
  /// The way in for every value that no file holds: a variable, an override, or one from a
  /// program's own source. `value.origin` must not be empty.
  void AddValue(store::Layer layer, const SourceValue& value, std::uint32_t place_in_layer = 0);
  /// Defines `key` as the file's bytes. Strips one trailing newline; for `KEY_FILE`, strips all of
  /// them. Returns false if the file was not read.
  bool AddValueFile(const FileRequest& request, store::Provenance provenance, std::string_view key);

  /// `path` as the system sees it from `directory`.
  std::string Resolve(std::string_view directory, std::string_view path);
  /// The same from the working directory. Reports the failure, if it gives nothing.
  std::optional<std::string> Absolute(std::string_view path, store::Site site = {});

  Load& CurrentLoad() { return load_; }
  LoadContext& Context() { return context_; }
  Unsealer& CurrentUnsealer() { return unsealer_; }

 private:
  FileOutcome Read(const FileRequest& request);
  void AddFile(const FileRequest& request, std::string_view root, std::size_t depth);
  void AddLiteral(std::shared_ptr<store::Source> source, std::string_view key, std::size_t size);
  void DecryptWhole(store::Source& source);
  /// Returns the rules that it used.
  const syntax::DialectRules& Parse(store::Source& source);
  std::uint32_t Keep(std::shared_ptr<store::Source> source);
  void AddStatements(std::uint32_t source_id, std::size_t depth);
  void Include(std::uint32_t source_id, const syntax::Statement& directive, std::size_t depth);

  Load& load_;
  LoadContext& context_;
  FileReader reader_;
  Unsealer unsealer_;
  host::StackGuard stack_;
};

}  // namespace dotenv::sources
