#pragma once

// Marks the public API. The build defines it while it compiles a shared library.
#ifndef DOTENV_API
#define DOTENV_API
#endif
