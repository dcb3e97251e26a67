#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "dotenv/check.hpp"
#include "sources/load.hpp"

// The names by which a field can be set, for a struct and for an example file alike.
namespace dotenv::schema {

/// Its key, its aliases and its deprecated names.
std::vector<std::string_view> NamesOf(const Schema::Field& field);
/// The same, and then the `_FILE` of each if it takes a file.
std::vector<std::string> NamesAndFilesOf(const Schema::Field& field);

/// Turns a prefix into the field of one key under it.
void AppendToNames(Schema::Field& prefix, std::string_view rest);

/// Tells a load of the fields' aliases and files.
void AddOtherNames(const std::vector<const Schema::Field*>& fields, LoadOptions& options);

// `store` is the one behind `settings`, or null for a program's own class.

/// Whether an alias is set that the last load did not know of.
bool HasUnknownAlias(const Settings& settings, const store::Store* store,
                     const Schema::Field& field);
/// The same for a `_FILE`.
bool HasUnknownFile(const Settings& settings, const store::Store* store,
                    const Schema::Field& field);

/// A store with the field's key as it would be if the load had known its other names. The load's
/// last step runs again, on the winners of those names alone.
tl::expected<std::unique_ptr<store::Store>, LoadError> SettleAgain(const store::Store& loaded,
                                                                   const Schema::Field& field,
                                                                   sources::LoadContext& context);

/// Adds a notice for each of the field's deprecated names that is set.
void ReportDeprecated(const store::Store& store, const Schema::Field& field,
                      std::vector<Error>& findings);

}  // namespace dotenv::schema
