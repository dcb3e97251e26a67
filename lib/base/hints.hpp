#pragma once

#ifdef __GNUC__
/// Marks a function that an ordinary load does not call. It, and each branch that calls it, is
/// compiled for size and placed apart, so a new process pages in less code for its first load.
#define DOTENV_COLD [[gnu::cold, gnu::noinline]]
/// Marks a function that runs for each key, and is mostly calls of small ones.
#define DOTENV_FLAT [[gnu::flatten]]
/// Keeps a function out of those.
#define DOTENV_APART [[gnu::noinline]]
#else
#define DOTENV_COLD
#define DOTENV_FLAT
#define DOTENV_APART
#endif
