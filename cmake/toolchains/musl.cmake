# Builds static programs with musl, which run on this machine.
set(zig_target ${CMAKE_HOST_SYSTEM_PROCESSOR}-linux-musl)
# Zig asks for 16 MiB, and musl would give that to every thread. On Alpine they get 128 KiB.
set(CMAKE_EXE_LINKER_FLAGS_INIT -Wl,-z,stack-size=131072)
include("${CMAKE_CURRENT_LIST_DIR}/zig.cmake")
