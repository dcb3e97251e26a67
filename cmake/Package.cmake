# Describes the .tar.gz and the .deb to CPack.

set(CPACK_PACKAGE_NAME dotenv-cpp)
set(CPACK_PACKAGE_VENDOR DotEnv)
set(CPACK_PACKAGE_CONTACT "DotEnv maintainers")
set(CPACK_PACKAGE_FILE_NAME "dotenv-cpp-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_GENERATOR TGZ DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/deb/finish.cmake")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "\
DotEnv reads .env files in layers, and can say where each value came from.
This package has the libraries, their headers and the tool dotenvctl.")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libexpected-dev)
if(DOTENV_LIBRARY_TYPE STREQUAL "STATIC_LIBRARY")
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS
    ", libboost-filesystem${Boost_VERSION_MAJOR}.${Boost_VERSION_MINOR}-dev")
else()
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${CMAKE_CURRENT_LIST_DIR}/deb/triggers")
endif()
include(CPack)
