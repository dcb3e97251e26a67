# Zig has Clang, libc++ and the C library for `zig_target`. Left alone, it would add debug
# information, and UBSan to what it does not optimise.
find_program(CMAKE_AR zig REQUIRED)
set(CMAKE_CXX_COMPILER "${CMAKE_AR}" c++ -target ${zig_target})
set(CMAKE_CXX_FLAGS_INIT "-g0 -fno-sanitize=undefined")
set(CMAKE_CXX_ARCHIVE_CREATE "<CMAKE_AR> ar qcs <TARGET> <OBJECTS>")
set(CMAKE_CXX_ARCHIVE_APPEND "${CMAKE_CXX_ARCHIVE_CREATE}")
set(CMAKE_CXX_ARCHIVE_FINISH "")
include("${CMAKE_CURRENT_LIST_DIR}/cross.cmake")
