#pragma once

// Unlike #error, a missing header stops the compiler, so no other error buries this one.
#if __cplusplus <= 201703L && !(defined(_MSVC_LANG) && _MSVC_LANG > 201703L)
#include "DotEnv needs C++20: compile with -std=c++20 or /std:c++20"
#endif

// Marks a member whose result points into its object.
#if __has_cpp_attribute(clang::lifetimebound)
#define DOTENV_LIFETIMEBOUND [[clang::lifetimebound]]
#elif __has_cpp_attribute(msvc::lifetimebound)
#define DOTENV_LIFETIMEBOUND [[msvc::lifetimebound]]
#else
#define DOTENV_LIFETIMEBOUND
#endif

// Marks the public API. The build defines it while it compiles a shared library.
#ifndef DOTENV_API
#define DOTENV_API
#endif
