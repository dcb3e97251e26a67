if(WIN32)
  set(platform windows)
else()
  set(platform posix)
endif()

file(GLOB sources CONFIGURE_DEPENDS */*.cpp syntax/*/*.cpp host/${platform}/*.cpp)
set(for_the_tool "/(console|relay|stand_in|cli/[a-z_]+)\\.cpp$")
set(tool_sources ${sources})
list(FILTER tool_sources INCLUDE REGEX "${for_the_tool}")
list(FILTER sources EXCLUDE REGEX "${for_the_tool}")

add_library(dotenv ${sources})
add_library(DotEnv::DotEnv ALIAS dotenv)
dotenv_configure_target(dotenv)
dotenv_precompile(dotenv)
dotenv_group_by_folder(dotenv ${sources})
target_include_directories(dotenv PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(dotenv
  PUBLIC tl::expected
  PRIVATE Threads::Threads Boost::filesystem ${DOTENV_SYSTEM_LIBRARIES})
set_target_properties(dotenv PROPERTIES
  EXPORT_NAME DotEnv
  VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  POSITION_INDEPENDENT_CODE ON
  CXX_VISIBILITY_PRESET hidden
  VISIBILITY_INLINES_HIDDEN ON)

if(BUILD_SHARED_LIBS AND WIN32)
  target_compile_definitions(dotenv PRIVATE "DOTENV_API=__declspec(dllexport)")
elseif(BUILD_SHARED_LIBS)
  target_compile_definitions(dotenv PRIVATE "DOTENV_API=__attribute__((visibility(\"default\")))")
  if(NOT APPLE)
    target_link_options(dotenv PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map")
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
  endif()
  target_link_libraries(dotenvctl PRIVATE CLI11::CLI11)
endif()
