# A service loads once, in a new process, where paging the code in takes longer than running it.
# So what a plain load runs is kept together, and only what runs many times is compiled for speed.
option(DOTENV_TUNE_FIRST_LOAD "In a Release build on Linux, lay the library out for its first load" ON)

# What runs for each line, key or lookup. With the entry points in it, it is linked first, and the
# linker takes its copy of each template.
set(run_per_key
  api/dotenv api/snapshot base/key_hash base/key_index eval/evaluator eval/merge eval/scope
  eval/url_credentials host/path host/posix/environment sources/intake syntax/builder
  syntax/ciphertext syntax/native/interpolation syntax/native/parser syntax/native/quoted
  syntax/native/unquoted text/scan)
set(run_per_load
  api/run_load api/settings eval/conflicts eval/decryption host/deadline host/directory
  host/environment host/file host/listing host/posix/file sources/dependency sources/file_reader
  sources/layers sources/pinned_links sources/required_files sources/root_listings sources/roots
  sources/top_layers store/load store/log store/store syntax/dialect syntax/dialect_table
  syntax/sops syntax/native/backslash_traps syntax/native/line_shapes text/encoding text/escape
  text/utf8)
# The rest of what every load links. Other folders keep the build's own options.
set(linked_by_a_load "/(base|eval|expr|host|host/posix|sources|store|syntax|text)/[a-z_0-9]+\\.cpp$")
set(run_per_character "/(syntax/dialects|secrecy)/[a-z_0-9]+\\.cpp$")

# Puts one unit, which includes the named files, in their place at the front of `sources`.
function(dotenv_join_sources unit)
  list(TRANSFORM ARGN REPLACE ".+" "${CMAKE_CURRENT_SOURCE_DIR}/\\0.cpp" OUTPUT_VARIABLE files)
  list(TRANSFORM ARGN REPLACE ".+" "#include \"\\0.cpp\"\n" OUTPUT_VARIABLE lines)
  string(CONCAT text ${lines})
  file(CONFIGURE OUTPUT "${unit}" CONTENT "${text}")
  list(REMOVE_ITEM sources ${files})
  set(sources "${unit}" ${sources} PARENT_SCOPE)
endfunction()

# dotenv_compile_with(REGEX OPTION...) gives the options to those of `sources` that match.
function(dotenv_compile_with regex)
  list(FILTER sources INCLUDE REGEX "${regex}")
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS "${ARGN}" SKIP_PRECOMPILE_HEADERS ON)
endfunction()

# Changes `sources`.
function(dotenv_tune_first_load)
  if(NOT DOTENV_TUNE_FIRST_LOAD OR NOT CMAKE_BUILD_TYPE STREQUAL "Release"
     OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux" OR CMAKE_UNITY_BUILD)
    return()
  endif()
  # Frame pointers make the unwinding tables smaller by more than they add.
  set(for_size -Os -fno-omit-frame-pointer)
  set(for_speed -O2)
  set(for_characters ${for_size})
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # The x86 string instructions that -Os picks are slow for short text.
    include(CheckCXXCompilerFlag)
    check_cxx_compiler_flag(-mstringop-strategy=libcall DOTENV_HAS_STRINGOP_STRATEGY)
    if(DOTENV_HAS_STRINGOP_STRATEGY)
      list(APPEND for_size -mstringop-strategy=libcall)
    endif()
    # With IPA-SRA, each file gets private copies of the templates that it calls.
    list(APPEND for_size -fno-ipa-sra)
    # These make it smaller and no slower.
    list(APPEND for_speed -fno-ipa-sra -fno-inline-functions -fno-reorder-blocks-and-partition
      -falign-functions=1 -falign-jumps=1)
    # By itself GCC's -Os inlines so little that it measures a literal's length at run time.
    set(for_characters ${for_size} --param=max-inline-insns-size=16)
    list(APPEND for_size --param=max-inline-insns-size=3)
  endif()

  dotenv_join_sources("${CMAKE_CURRENT_BINARY_DIR}/per_load.cpp" ${run_per_load})
  dotenv_join_sources("${CMAKE_CURRENT_BINARY_DIR}/per_key.cpp" ${run_per_key})
  dotenv_compile_with("${linked_by_a_load}|/per_load\\.cpp$" ${for_size})
  dotenv_compile_with("${run_per_character}" ${for_characters})
  dotenv_compile_with("/per_key\\.cpp$" ${for_speed})
  set(sources ${sources} PARENT_SCOPE)
endfunction()
