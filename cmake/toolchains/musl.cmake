# Compiles with musl's headers. Debian has no C++ library for musl, so nothing can be linked.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_CXX_COMPILER clang++)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
execute_process(COMMAND clang++ -print-resource-dir
  OUTPUT_VARIABLE resources OUTPUT_STRIP_TRAILING_WHITESPACE)
set(CMAKE_CXX_COMPILER_TARGET ${CMAKE_HOST_SYSTEM_PROCESSOR}-linux-musl)
set(CMAKE_CXX_FLAGS_INIT "-nostdinc -D_LIBCPP_HAS_MUSL_LIBC -isystem /usr/include/c++/v1 \
-isystem /usr/include/${CMAKE_CXX_COMPILER_TARGET} -isystem ${resources}/include")
include("${CMAKE_CURRENT_LIST_DIR}/cross.cmake")
