find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS unit_test_framework)
find_package(nlohmann_json CONFIG REQUIRED)

if(WIN32)
  set(platform windows)
else()
  set(platform posix)
endif()

if(NOT DEFINED DOTENV_BATCH_TESTS)
  set(DOTENV_BATCH_TESTS ${DOTENV_PRECOMPILE})
endif()

# The tests spend their time in the library, and compile much sooner without optimisation.
if(DOTENV_BATCH_TESTS AND NOT MSVC)
  add_compile_options(-O0)
endif()

# Each `AREA/NAME_test.cpp` holds the Boost.Test suite NAME, and is one test of CTest's.
function(dotenv_add_test_program target)
  add_executable(${target} ${ARGN} support/main.cpp support/sandbox.cpp)
  dotenv_configure_target(${target})
  dotenv_link_internals(${target})
  target_include_directories(${target} PRIVATE .)
  target_link_libraries(${target} PRIVATE Boost::unit_test_framework nlohmann_json::nlohmann_json
    Threads::Threads)
  target_compile_definitions(${target} PRIVATE DOTENV_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
  # Suites share most of their templates, so in batches they compile three times as fast.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${DOTENV_BATCH_TESTS} UNITY_BUILD_BATCH_SIZE 10)
  target_compile_options(${target} PRIVATE $<$<BOOL:${MINGW}>:-Wa,-mbig-obj>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND Boost_VERSION VERSION_GREATER_EQUAL 1.89)
    # With Boost 1.91, GCC warns of a conversion inside BOOST_TEST wherever the message has several parts.
    target_compile_options(${target} PRIVATE -Wno-conversion)
  endif()
  target_link_options(${target} PRIVATE ${DOTENV_TEST_LINK_OPTIONS})
  foreach(source IN LISTS ARGN ITEMS support/main.cpp)
    if(NOT source MATCHES "_test\\.cpp$" OR source MATCHES "/windows/[a-z_]+\\.cpp$")
      set_source_files_properties("${source}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
    if(source MATCHES "([a-z_0-9]+)_test\\.cpp$")
      add_test(NAME ${CMAKE_MATCH_1} COMMAND ${target} --run_test=${CMAKE_MATCH_1} --report_level=short)
      set_tests_properties(${CMAKE_MATCH_1} PROPERTIES TIMEOUT 600)
    endif()
  endforeach()
endfunction()

file(GLOB threaded CONFIGURE_DEPENDS watch/*_test.cpp watch/${platform}/*_test.cpp)
dotenv_add_test_program(dotenv_thread_tests ${threaded})
dotenv_add_test_program(dotenv_heap_tests store/memory_test.cpp support/heap_meter.cpp)
if(NOT DOTENV_BUILD_TOOL)
  return()
endif()

# Wine runs a Windows program's children too, but qemu-user does not.
set(tool $<TARGET_FILE:dotenvctl>)
if(CMAKE_CROSSCOMPILING_EMULATOR AND NOT WIN32)
  find_program(DOTENV_EMULATOR ${CMAKE_CROSSCOMPILING_EMULATOR} REQUIRED)
  file(GENERATE OUTPUT emulated/dotenvctl
    CONTENT "#!/bin/sh\nunset PWD\nexec '${DOTENV_EMULATOR}' '${tool}' \"$@\"\n"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
  set(tool "${CMAKE_CURRENT_BINARY_DIR}/emulated/dotenvctl")
  add_compile_definitions(DOTENV_UNDER_QEMU)
endif()

file(GLOB suites CONFIGURE_DEPENDS */*_test.cpp host/${platform}/*_test.cpp cli/${platform}/*_test.cpp)
list(FILTER suites EXCLUDE REGEX "/(watch/[a-z_]+|memory)_test\\.cpp$")
if(WIN32)
  list(FILTER suites EXCLUDE REGEX "/properties/")
endif()
if(NOT DOTENV_HAS_ENCRYPTION)
  list(FILTER suites EXCLUDE REGEX "/(encryption/[a-z_]+|encrypted_round_trip)_test\\.cpp$")
endif()
dotenv_add_test_program(dotenv_tests ${suites} support/${platform}/program.cpp)
dotenv_link_encryption(dotenv_tests OpenSSL::Crypto)
dotenv_precompile(dotenv_tests <boost/test/unit_test.hpp> <nlohmann/json.hpp>)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
target_compile_definitions(dotenv_tests PRIVATE DOTENV_TOOL="${tool}"
  DOTENV_COMPLETION="${PROJECT_SOURCE_DIR}/lib/cli/completion.bash")
add_dependencies(dotenv_tests dotenvctl)

if(WIN32)
  add_executable(dotenv_probe host/windows/probe.cpp ../lib/host/windows/console.cpp
    ../lib/host/windows/relay.cpp)
  dotenv_configure_target(dotenv_probe)
  dotenv_link_internals(dotenv_probe)
  target_compile_definitions(dotenv_tests PRIVATE DOTENV_PROBE="$<TARGET_FILE:dotenv_probe>")
  add_dependencies(dotenv_tests dotenv_probe)
  return()
endif()

find_package(rapidcheck CONFIG REQUIRED)
target_link_libraries(dotenv_tests PRIVATE rapidcheck)
# The longest suite starts first, so that the others run beside it.
set_tests_properties(leaks PROPERTIES COST 100)

if(DOTENV_HAS_ENCRYPTION)
  add_executable(dotenv_host_program encryption/host_program.cpp)
  dotenv_configure_target(dotenv_host_program)
  target_include_directories(dotenv_host_program PRIVATE .)
  target_link_libraries(dotenv_host_program PRIVATE DotEnv::Encryption Threads::Threads)
  add_test(NAME exit_during_decryption COMMAND dotenv_host_program)
  # OpenSSL never frees its state for a thread that outlives it.
  set_tests_properties(exit_during_decryption PROPERTIES ENVIRONMENT LSAN_OPTIONS=detect_leaks=0)
  # A sanitizer or an emulator has locks of its own, which a child may find taken.
  if(NOT CMAKE_CXX_FLAGS MATCHES -fsanitize AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
    add_test(NAME fork_during_decryption COMMAND dotenv_host_program 40)
  endif()
endif()

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME docs COMMAND "${Python3_EXECUTABLE}" "${CMAKE_CURRENT_SOURCE_DIR}/docs/check_docs.py" "${tool}"
  "$<$<NOT:$<BOOL:${DOTENV_HAS_ENCRYPTION}>>:encryption.md;encrypted-formats.md>"
  "$<$<NOT:$<BOOL:${DOTENV_TEST_INTEGRATIONS}>>:README.md;flags.md>" COMMAND_EXPAND_LISTS)

if(DOTENV_TEST_INTEGRATIONS)
  add_test(NAME example_service
    COMMAND "${Python3_EXECUTABLE}" "${CMAKE_CURRENT_SOURCE_DIR}/docs/check_service.py" $<TARGET_FILE:service>)
  add_test(NAME example_toml
    COMMAND "${Python3_EXECUTABLE}" "${CMAKE_CURRENT_SOURCE_DIR}/docs/check_toml.py" $<TARGET_FILE:toml_config>)
  find_package(CLI11 CONFIG REQUIRED)
  add_executable(dotenv_flags_program declared/with_cli11/program.cpp)
  dotenv_configure_target(dotenv_flags_program)
  target_link_libraries(dotenv_flags_program PRIVATE DotEnv::DotEnv CLI11::CLI11)
  add_test(NAME flags COMMAND "${Python3_EXECUTABLE}" "${CMAKE_CURRENT_SOURCE_DIR}/declared/with_cli11/check_flags.py"
    $<TARGET_FILE:dotenv_flags_program> $<TARGET_FILE:getopt_flags>)
  add_executable(dotenv_restricted_caller api/restricted_caller.cpp)
  dotenv_configure_target(dotenv_restricted_caller)
  target_compile_options(dotenv_restricted_caller PRIVATE -std=c++2b -fno-exceptions -fno-rtti)
  target_link_libraries(dotenv_restricted_caller PRIVATE DotEnv::DotEnv)
  add_test(NAME restricted_caller COMMAND dotenv_restricted_caller)
  find_package(spdlog CONFIG REQUIRED)
  dotenv_add_test_program(dotenv_fmt_tests report/with_fmt/fmt_printing_test.cpp report/with_fmt/other_order.cpp)
  target_link_libraries(dotenv_fmt_tests PRIVATE spdlog::spdlog)
endif()

file(GLOB compat_tests CONFIGURE_DEPENDS compat/*/*.cpp compat/*/*.py)
if(NOT DOTENV_HAS_ENCRYPTION)
  list(FILTER compat_tests EXCLUDE REGEX "/encrypted_[a-z]+\\.[a-z]+$")
endif()
foreach(file IN LISTS compat_tests)
  string(REGEX REPLACE ".*/(.+)/(.+)\\..+" "compat_\\1_\\2" name "${file}")
  if(file MATCHES "\\.py$")
    add_test(NAME ${name} COMMAND "${Python3_EXECUTABLE}" "${file}" "${tool}")
  else()
    add_executable(${name} "${file}")
    target_compile_options(${name} PRIVATE -Wall -Wextra -Werror)
    if(tl-expected_VERSION VERSION_GREATER_EQUAL 1.3)
      # As docs/install.md says, from that version on every ignored result gets a warning.
      target_compile_options(${name} PRIVATE -Wno-unused-result -Wno-unused-value)
    endif()
    target_link_libraries(${name} PRIVATE DotEnv::DotEnv Threads::Threads)
    if(name MATCHES "_encrypted_")
      target_link_libraries(${name} PRIVATE DotEnv::Encryption)
    endif()
    add_test(NAME ${name} COMMAND ${name})
  endif()
endforeach()

if(NOT DOTENV_BUILD_FUZZERS)
  add_subdirectory(fuzz)
endif()
