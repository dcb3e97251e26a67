# Cross-builds for 64-bit Windows, and runs the results under Wine.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_RC_COMPILER x86_64-w64-mingw32-windres)
set(CMAKE_CROSSCOMPILING_EMULATOR wine)
set(CMAKE_EXE_LINKER_FLAGS_INIT -static)
set(CMAKE_CXX_FLAGS_INIT -Wa,-mbig-obj)
# GNU ld takes a minute for the tests, and lld under a second. Debian's compiler ignores -fuse-ld.
set(DOTENV_TEST_LINK_OPTIONS "-specs=${CMAKE_CURRENT_LIST_DIR}/lld.specs" -fno-use-linker-plugin)
include("${CMAKE_CURRENT_LIST_DIR}/cross.cmake")
