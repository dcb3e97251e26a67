#pragma once

// Where the headers test this, it is to keep the error below the only one.
#if __cplusplus > 201703L || (defined(_MSVC_LANG) && _MSVC_LANG > 201703L)
#define DOTENV_HAS_CXX20 1
#else
#define DOTENV_HAS_CXX20 0
#error "DotEnv needs C++20: compile with -std=c++20 or /std:c++20"
#endif

// Marks the public API. The build defines it while it compiles a shared library.
#ifndef DOTENV_API
#define DOTENV_API
#endif
