# Finds what the library needs. Of Boost's compiled parts, that is Filesystem alone.

find_package(Threads REQUIRED)
if(NOT TARGET tl::expected)
  find_package(tl-expected CONFIG REQUIRED)
endif()
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS filesystem)

set(DOTENV_SYSTEM_LIBRARIES "")
if(WIN32)
  set(DOTENV_SYSTEM_LIBRARIES bcrypt ws2_32 shell32)
endif()
