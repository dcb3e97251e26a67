# What every target of this project gets. All of it is private to the target.
function(dotenv_configure_target target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/lib")
  target_compile_definitions(${target} PRIVATE DOTENV_VERSION="${PROJECT_VERSION}")
  if(WIN32)
    target_compile_definitions(${target} PRIVATE NOMINMAX WIN32_LEAN_AND_MEAN _WIN32_WINNT=0x0A00)
    # Otherwise Boost.Nowide's header has MSVC link a library that we do not need.
    target_compile_definitions(${target} PRIVATE BOOST_ALL_NO_LIB)
  else()
    # Otherwise `stat` fails on a 32-bit system wherever inode numbers are large.
    target_compile_definitions(${target} PRIVATE _FILE_OFFSET_BITS=64)
  endif()
  if(APPLE)
    # Otherwise `select` refuses a descriptor above 1,023.
    target_compile_definitions(${target} PRIVATE _DARWIN_UNLIMITED_SELECT)
  endif()
  # An installed file must still find a Boost outside the system's paths.
  set_target_properties(${target} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  if(MSVC)
    target_compile_options(${target} PRIVATE
      /W4 /utf-8 /bigobj /permissive- $<$<CXX_COMPILER_ID:MSVC>:/Zc:preprocessor>
      $<$<BOOL:${DOTENV_WARNINGS_AS_ERRORS}>:/WX>)
    target_compile_definitions(${target} PRIVATE _CRT_SECURE_NO_WARNINGS)
  else()
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wconversion $<$<BOOL:${DOTENV_WARNINGS_AS_ERRORS}>:-Werror>)
    if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
      # The linker can then drop what is unused, and each page less is a fault less at the start.
      target_compile_options(${target} PRIVATE -ffunction-sections -fdata-sections)
    endif()
  endif()
endfunction()

# The arguments after the target are further headers.
function(dotenv_precompile target)
  if(DOTENV_PRECOMPILE)
    target_precompile_headers(${target} PRIVATE
      <algorithm> <chrono> <filesystem> <functional> <map> <mutex> <optional>
      <set> <tl/expected.hpp> <vector> ${ARGN})
  endif()
endfunction()

# Each folder is one unit, so that its headers and templates are compiled once. Folders share a unit
# where a program that needs one needs them all. With CMAKE_UNITY_BUILD=OFF each file stands alone.
function(dotenv_group_by_folder target)
  if(NOT DEFINED CMAKE_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON)
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    file(RELATIVE_PATH name "${CMAKE_CURRENT_SOURCE_DIR}" "${source}")
    string(REGEX REPLACE "/.*" "" unit "${name}")
    string(REGEX REPLACE "^(base|text|secrecy|expr|syntax)$" parsing unit "${unit}")
    string(REGEX REPLACE "^(store|sources|eval|api)$" loading unit "${unit}")
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${unit})
  endforeach()
endfunction()

# The library's code without its compiled dependencies.
function(dotenv_add_objects target)
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:dotenv>)
  target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/include")
  target_link_libraries(${target} PRIVATE tl::expected Threads::Threads Boost::headers)
endfunction()

# For the tool and the tests, which also call what a shared library does not export.
function(dotenv_link_internals target)
  if(BUILD_SHARED_LIBS)
    dotenv_add_objects(${target})
    target_link_libraries(${target} PRIVATE Boost::filesystem ${DOTENV_SYSTEM_LIBRARIES})
  else()
    target_link_libraries(${target} PRIVATE dotenv Boost::headers)
  endif()
endfunction()

# The same for the encryption library, if there is one. The arguments after the target are libcrypto.
function(dotenv_link_encryption target)
  if(DOTENV_HAS_ENCRYPTION)
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:dotenv-encryption>)
    target_compile_definitions(${target} PRIVATE DOTENV_HAS_ENCRYPTION)
    target_link_libraries(${target} PRIVATE ${ARGN})
  endif()
endfunction()
