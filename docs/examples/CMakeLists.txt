# The examples run on a copy of shop/, because a checkout does not keep its secret file's mode.
set(shop "${CMAKE_CURRENT_BINARY_DIR}/shop")
file(COPY shop/ DESTINATION "${shop}" FILE_PERMISSIONS OWNER_READ OWNER_WRITE)
file(GLOB shop_files shop/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${shop_files})

function(dotenv_add_example name expected_output)
  add_executable(${name} ${name}.cpp)
  dotenv_configure_target(${name})
  target_link_libraries(${name} PRIVATE DotEnv::DotEnv Threads::Threads)
  add_test(NAME example_${name} COMMAND ${name} ${ARGN} WORKING_DIRECTORY "${shop}")
  set_tests_properties(example_${name} PROPERTIES
    PASS_REGULAR_EXPRESSION "${expected_output}" FAIL_REGULAR_EXPRESSION "error:;example-only")
endfunction()

dotenv_add_example(quick_start "shop listens on 8080")
dotenv_add_example(declared "pool of 2, password \\*+.*UPLOAD_LIMIT=1MiB.*5 fields")
dotenv_add_example(tour "shop on 8080.*eu-central-1 shop_dev.*DB_NAME = shop_dev.*0 errors.*\"port\": 8080.*GREETING='two words'.*Disagreement on")

if(DOTENV_TEST_INTEGRATIONS)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
  add_executable(service service/main.cpp)
  dotenv_configure_target(service)
  target_link_libraries(service PRIVATE DotEnv::DotEnv Threads::Threads PkgConfig::httplib)
endif()
