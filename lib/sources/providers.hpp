#pragma once

#include <filesystem>
#include <functional>
#include <string_view>
#include <vector>

#include "sources/collector.hpp"

// The kinds of source. Each function hands its definitions to the collector, lowest priority first,
// and evaluates nothing. A load that starts again calls it again.
namespace dotenv::sources {

/// One of the functions below, with its arguments.
using Provider = std::function<void(SourceCollector& collector)>;

/// The layers of `chosen_roots`, or of the default roots for `directory` if none is chosen. With
/// `LoadOptions::files`, those instead.
void AddLayers(SourceCollector& collector, const std::filesystem::path& directory,
               const std::vector<SearchRoot>& chosen_roots);
/// The files that the caller lists, where "-" is standard input.
void AddNamedFiles(SourceCollector& collector, const std::vector<std::filesystem::path>& files,
                   bool must_exist);
/// Text in memory. It stands for `file`, if that is not empty.
void AddInlineText(SourceCollector& collector, std::string_view text,
                   const std::filesystem::path& file);
void AddKeyDirectory(SourceCollector& collector, const KeyDirectory& directory);

/// Reads all of `LoadOptions::sources`, and gives false if one has failed. The load should then
/// stop: lower layers would stand in for its values, and further errors would only hide the cause.
bool ReadOwnSources(Load& load);
/// Adds the values of those that have this rank.
void AddOwnSources(SourceCollector& collector, Rank rank);
/// What the load's options add above the files: sources, key directories, the environment if it
/// wins, and overrides.
void AddTopLayers(SourceCollector& collector);

/// Reports each of `LoadOptions::required_files` that no load has read, by any name.
void CheckRequiredFiles(SourceCollector& collector);

}  // namespace dotenv::sources
