find_package(benchmark CONFIG REQUIRED)

add_executable(dotenv_bench load_bench.cpp)
dotenv_configure_target(dotenv_bench)
target_link_libraries(dotenv_bench PRIVATE dotenv benchmark::benchmark)

add_executable(dotenv_growth growth.cpp entry_points.cpp ../support/heap_meter.cpp)
dotenv_configure_target(dotenv_growth)
target_include_directories(dotenv_growth PRIVATE ..)
target_link_libraries(dotenv_growth PRIVATE dotenv)

# Each measures what it does first. They link as a program that minds its size does.
foreach(name first_floor first_file first_layered)
  add_executable(dotenv_${name} ${name}.cpp)
  dotenv_configure_target(dotenv_${name})
  if(NOT name STREQUAL "first_floor")
    target_link_libraries(dotenv_${name} PRIVATE dotenv)
  endif()
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(dotenv_${name} PRIVATE "LINKER:--gc-sections")
  endif()
endforeach()
