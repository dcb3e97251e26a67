// libcrypto can load modules and look up hosts, which glibc does badly in a static program. The
// tool does neither, so cmake/FastStart.cmake sends those calls here, and they fail.

#include <netdb.h>

extern "C" void* DotenvFailWithNull() { return nullptr; }
extern "C" int DotenvFailLookup() { return EAI_FAIL; }
