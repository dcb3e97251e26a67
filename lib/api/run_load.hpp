#pragma once

#include "api/instance.hpp"
#include "sources/providers.hpp"

namespace dotenv::api {

/// Loads what `provider` gives, and then the sources that `options` name, above all that `instance`
/// holds. The result replaces its snapshot.
LoadResult RunLoad(detail::Instance& instance, const LoadOptions& options,
                   const sources::Provider& provider);

/// Unexpected, with the fatal errors, unless the store's last load went well.
LoadResult ResultOf(const store::Store& store);

}  // namespace dotenv::api
