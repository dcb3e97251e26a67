# Finds what the library needs. Of Boost's compiled parts, that is Filesystem alone.

find_package(Threads REQUIRED)
if(NOT TARGET tl::expected)
  find_package(tl-expected CONFIG REQUIRED)
endif()
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS filesystem)

set(DOTENV_HAS_ENCRYPTION OFF)
if(DOTENV_BUILD_ENCRYPTION)
  find_package(OpenSSL 3.0 QUIET COMPONENTS Crypto)
  if(OpenSSL_FOUND)
    set(DOTENV_HAS_ENCRYPTION ON)
  else()
    message(STATUS "OpenSSL 3 was not found, so DotEnv::Encryption is not built")
  endif()
endif()

set(DOTENV_SYSTEM_LIBRARIES "")
if(WIN32)
  set(DOTENV_SYSTEM_LIBRARIES bcrypt ws2_32 shell32)
endif()
