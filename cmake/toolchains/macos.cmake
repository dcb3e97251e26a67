# Cross-builds for macOS on CMAKE_SYSTEM_PROCESSOR. The results cannot be run here.
set(CMAKE_SYSTEM_NAME Darwin)
set(zig_target ${CMAKE_SYSTEM_PROCESSOR}-macos)
# CMake insists on one, though nothing is installed.
set(CMAKE_INSTALL_NAME_TOOL true)
include("${CMAKE_CURRENT_LIST_DIR}/zig.cmake")
