#pragma once

/// Marks a function that an ordinary load does not call. It, and each branch that calls it, is
/// compiled for size and placed apart, so a new process pages in less code for its first load.
#ifdef __GNUC__
#define DOTENV_COLD [[gnu::cold, gnu::noinline]]
#else
#define DOTENV_COLD
#endif
