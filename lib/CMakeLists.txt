if(WIN32)
  set(platform windows)
else()
  set(platform posix)
endif()

file(GLOB sources CONFIGURE_DEPENDS */*.cpp syntax/*/*.cpp host/${platform}/*.cpp)
set(for_the_tool "/(console|relay|stand_in|unlinked|cli/[a-z_]+)\\.cpp$")
set(tool_sources ${sources})
list(FILTER tool_sources INCLUDE REGEX "${for_the_tool}")
list(FILTER sources EXCLUDE REGEX "${for_the_tool}")
file(GLOB encryption_sources CONFIGURE_DEPENDS encryption/*.cpp)
list(REMOVE_ITEM sources ${encryption_sources})

# add_public_library(TARGET EXPORT_NAME SOURCE...)
function(add_public_library target name)
  add_library(${target} ${ARGN})
  add_library(DotEnv::${name} ALIAS ${target})
  dotenv_configure_target(${target})
  dotenv_precompile(${target})
  dotenv_group_by_folder(${target} ${ARGN})
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name}
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON)
  # Unless told otherwise, the static library can be linked into a shared one.
  if(NOT DEFINED CMAKE_POSITION_INDEPENDENT_CODE)
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  endif()
  if(BUILD_SHARED_LIBS AND WIN32)
    target_compile_definitions(${target} PRIVATE "DOTENV_API=__declspec(dllexport)")
  elseif(BUILD_SHARED_LIBS)
    target_compile_definitions(${target} PRIVATE "DOTENV_API=__attribute__((visibility(\"default\")))")
    if(NOT APPLE)
      target_link_options(${target} PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map")
    endif()
  endif()
endfunction()

add_public_library(dotenv DotEnv ${sources})
target_include_directories(dotenv PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(dotenv
  PUBLIC tl::expected
  PRIVATE Threads::Threads Boost::filesystem ${DOTENV_SYSTEM_LIBRARIES})

if(DOTENV_HAS_ENCRYPTION)
  # A shared core hides its internals, so this uses only those that are inline.
  add_public_library(dotenv-encryption Encryption ${encryption_sources})
  target_link_libraries(dotenv-encryption PUBLIC dotenv PRIVATE OpenSSL::Crypto Threads::Threads)
  if(NOT DOTENV_INSTALL)
    set_target_properties(dotenv-encryption PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endif()

if(DOTENV_BUILD_TOOL)
  find_package(CLI11 CONFIG REQUIRED)
  add_executable(dotenvctl ${tool_sources})
  dotenv_configure_target(dotenvctl)
  dotenv_precompile(dotenvctl)
  dotenv_group_by_folder(dotenvctl ${tool_sources})
  include(${PROJECT_SOURCE_DIR}/cmake/FastStart.cmake)
  dotenv_link_statically(dotenvctl linked)
  if(NOT linked)
    dotenv_link_internals(dotenvctl)
    dotenv_link_encryption(dotenvctl OpenSSL::Crypto)
  endif()
  target_link_libraries(dotenvctl PRIVATE CLI11::CLI11)
endif()
