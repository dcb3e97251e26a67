# Loading shared libraries takes longer than all that dotenvctl does, so on Linux it is linked
# statically with whatever has an archive. Sanitizers need the shared ones.
option(DOTENV_STATIC_TOOL "Link dotenvctl with the archives of Boost and the C++ runtime" ON)
if(NOT DOTENV_STATIC_TOOL OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux" OR CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  return()
endif()

target_link_options(dotenvctl PRIVATE "LINKER:--as-needed" "LINKER:--gc-sections")
include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_LINK_OPTIONS -static-libstdc++ -static-libgcc)
check_cxx_source_compiles("int main() { delete new int; }" DOTENV_HAS_STATIC_RUNTIME)
if(DOTENV_HAS_STATIC_RUNTIME)
  target_link_options(dotenvctl PRIVATE ${CMAKE_REQUIRED_LINK_OPTIONS})
endif()

# The archives stand between our code and the shared Boost libraries, which then go unused.
if(NOT BUILD_SHARED_LIBS)
  target_link_libraries(dotenvctl PRIVATE $<TARGET_FILE:dotenv>)
endif()
foreach(component IN LISTS DOTENV_BOOST_COMPONENTS ITEMS container)
  find_library(DOTENV_ARCHIVE_${component} libboost_${component}.a
    HINTS "${Boost_DIR}/../.." NO_DEFAULT_PATH)
  mark_as_advanced(DOTENV_ARCHIVE_${component})
  if(DOTENV_ARCHIVE_${component})
    target_link_libraries(dotenvctl PRIVATE "${DOTENV_ARCHIVE_${component}}")
  endif()
endforeach()
