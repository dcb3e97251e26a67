# Finds what the library needs, and sets DOTENV_BOOST_COMPONENTS to Boost's compiled parts.

find_package(Threads REQUIRED)
if(NOT TARGET tl::expected)
  find_package(tl-expected CONFIG REQUIRED)
endif()

find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS filesystem)
set(DOTENV_BOOST_COMPONENTS filesystem)
list(TRANSFORM DOTENV_BOOST_COMPONENTS PREPEND "Boost::" OUTPUT_VARIABLE DOTENV_BOOST_TARGETS)

set(DOTENV_SYSTEM_LIBRARIES "")
if(WIN32)
  set(DOTENV_SYSTEM_LIBRARIES bcrypt ws2_32 shell32)
endif()
