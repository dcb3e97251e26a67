# Debian has no Boost for MinGW. This builds the compiled parts that we need from Boost's source,
# and lays out the headers and CMake packages of all our dependencies in the install prefix.
cmake_minimum_required(VERSION 3.21)
project(WindowsSysroot CXX)

set(CMAKE_CXX_STANDARD 20)
set(prefix "${CMAKE_INSTALL_PREFIX}")

# Links to just these, because the rest of /usr/include is for Linux.
file(MAKE_DIRECTORY "${prefix}/include" "${prefix}/share")
foreach(name boost tl CLI)
  file(CREATE_LINK "/usr/include/${name}" "${prefix}/include/${name}" SYMBOLIC)
endforeach()
# Boost.Process before 1.86 spells it so.
file(CONFIGURE OUTPUT "${prefix}/include/Windows.h" CONTENT "#include <windows.h>\n")

file(GLOB filesystem_sources "${BOOST_SOURCE_DIR}/libs/filesystem/src/*.cpp")
file(GLOB test_sources "${BOOST_SOURCE_DIR}/libs/test/src/*.cpp")
list(FILTER test_sources EXCLUDE REGEX "/(cpp_main|test_main)\\.cpp$")
add_library(boost_filesystem STATIC ${filesystem_sources})
add_library(boost_json STATIC "${BOOST_SOURCE_DIR}/libs/json/src/src.cpp"
  "${BOOST_SOURCE_DIR}/libs/container/src/global_resource.cpp")
add_library(boost_unit_test_framework STATIC ${test_sources})
target_compile_definitions(boost_filesystem PRIVATE
  BOOST_FILESYSTEM_HAS_BCRYPT BOOST_FILESYSTEM_NO_CXX20_ATOMIC_REF _WIN32_WINNT=0x0A00)
include_directories(SYSTEM "${prefix}/include")
install(TARGETS boost_filesystem boost_json boost_unit_test_framework)

function(write_package name)
  set(content "")
  foreach(target IN LISTS ARGN)
    set(archive "")
    string(REPLACE "Boost::" "boost_" library "${target}")
    if(TARGET "${library}")
      set(archive "INTERFACE_LINK_LIBRARIES \"${prefix}/lib/lib${library}.a;bcrypt\"")
    endif()
    string(APPEND content "
if(NOT TARGET ${target})
  add_library(${target} INTERFACE IMPORTED)
  set_target_properties(${target} PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES \"${prefix}/include\" ${archive})
endif()")
  endforeach()
  file(CONFIGURE OUTPUT "${prefix}/share/${name}/${name}Config.cmake" CONTENT "${content}\n")
endfunction()

write_package(Boost Boost::headers Boost::filesystem Boost::json Boost::unit_test_framework)
write_package(tl-expected tl::expected)
write_package(CLI11 CLI11::CLI11)
include(CMakePackageConfigHelpers)
write_basic_package_version_file("${prefix}/share/Boost/BoostConfigVersion.cmake"
  VERSION 1.81.0 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
