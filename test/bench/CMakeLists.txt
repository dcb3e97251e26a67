find_package(benchmark CONFIG REQUIRED)

add_executable(dotenv_bench load_bench.cpp)
dotenv_configure_target(dotenv_bench)
target_link_libraries(dotenv_bench PRIVATE dotenv benchmark::benchmark)

add_executable(dotenv_growth growth.cpp ../support/heap_meter.cpp)
dotenv_configure_target(dotenv_growth)
target_include_directories(dotenv_growth PRIVATE ..)
target_link_libraries(dotenv_growth PRIVATE dotenv)
