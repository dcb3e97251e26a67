# Loading shared libraries takes longer than all that dotenvctl does, so on Linux it is linked
# statically when every library has an archive. Sanitizers need the shared ones.
option(DOTENV_STATIC_TOOL "Link dotenvctl statically where that is possible" ON)

# Sets `linked` to whether it did.
function(dotenv_link_statically target linked)
  set(${linked} FALSE PARENT_SCOPE)
  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  set(flags "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}} ${CMAKE_EXE_LINKER_FLAGS}")
  if(NOT DOTENV_STATIC_TOOL OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux" OR flags MATCHES "-fsanitize")
    return()
  endif()
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_LINK_OPTIONS -static)
  check_cxx_source_compiles("int main() { delete new int; }" DOTENV_CAN_LINK_STATICALLY)
  if(NOT DOTENV_CAN_LINK_STATICALLY)
    return()
  endif()
  find_library(DOTENV_ARCHIVE_filesystem libboost_filesystem.a HINTS "${Boost_DIR}/../.." NO_DEFAULT_PATH)
  mark_as_advanced(DOTENV_ARCHIVE_filesystem)
  if(NOT DOTENV_ARCHIVE_filesystem)
    return()
  endif()

  dotenv_add_objects(${target})
  target_link_libraries(${target} PRIVATE "${DOTENV_ARCHIVE_filesystem}")
  target_link_options(${target} PRIVATE -static "LINKER:--gc-sections")
  set(${linked} TRUE PARENT_SCOPE)
endfunction()
