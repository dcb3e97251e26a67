# Loading shared libraries takes longer than all that dotenvctl does, so on Linux it is linked
# statically when every library has an archive. Sanitizers need the shared ones.
option(DOTENV_STATIC_TOOL "Link dotenvctl statically where that is possible" ON)

# Sets `out` to what links libcrypto statically, or to nothing. Some archives need more libraries.
function(dotenv_find_crypto_archive out)
  cmake_path(GET OPENSSL_CRYPTO_LIBRARY PARENT_PATH directory)
  set(CMAKE_REQUIRED_LIBRARIES "${directory}/libcrypto.a" Threads::Threads ${CMAKE_DL_LIBS})
  set(CMAKE_REQUIRED_INCLUDES "${OPENSSL_INCLUDE_DIR}")
  check_cxx_source_compiles("#include <openssl/evp.h>
    int main() { return EVP_MD_fetch(nullptr, \"SHA256\", nullptr) == nullptr; }" DOTENV_HAS_CRYPTO_ARCHIVE)
  if(DOTENV_HAS_CRYPTO_ARCHIVE)
    set(${out} ${CMAKE_REQUIRED_LIBRARIES} PARENT_SCOPE)
  else()
    set(${out} "" PARENT_SCOPE)
  endif()
endfunction()

# Sets `linked` to whether it did.
function(dotenv_link_statically target linked)
  set(${linked} FALSE PARENT_SCOPE)
  string(TOUPPER "${CMAKE_BUILD_TYPE}" type)
  set(flags "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${type}} ${CMAKE_EXE_LINKER_FLAGS}")
  if(NOT DOTENV_STATIC_TOOL OR NOT CMAKE_SYSTEM_NAME STREQUAL "Linux" OR flags MATCHES "-fsanitize")
    return()
  endif()
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_LINK_OPTIONS -static)
  check_cxx_source_compiles("int main() { delete new int; }" DOTENV_CAN_LINK_STATICALLY)
  if(NOT DOTENV_CAN_LINK_STATICALLY)
    return()
  endif()
  find_library(DOTENV_ARCHIVE_filesystem libboost_filesystem.a HINTS "${Boost_DIR}/../.." NO_DEFAULT_PATH)
  mark_as_advanced(DOTENV_ARCHIVE_filesystem)
  if(NOT DOTENV_ARCHIVE_filesystem)
    return()
  endif()
  if(DOTENV_HAS_ENCRYPTION)
    dotenv_find_crypto_archive(crypto)
    if(NOT crypto)
      return()
    endif()
  endif()

  dotenv_add_objects(${target})
  dotenv_link_encryption(${target} ${crypto})
  target_link_libraries(${target} PRIVATE "${DOTENV_ARCHIVE_filesystem}")
  target_link_options(${target} PRIVATE -static "LINKER:--gc-sections")
  include(CheckCXXSymbolExists)
  check_cxx_symbol_exists(__GLIBC__ features.h DOTENV_HAS_GLIBC)
  if(DOTENV_HAS_ENCRYPTION AND DOTENV_HAS_GLIBC)
    target_link_options(${target} PRIVATE
      "LINKER:--wrap=dlopen,--defsym=__wrap_dlopen=DotenvFailWithNull"
      "LINKER:--wrap=gethostbyname,--defsym=__wrap_gethostbyname=DotenvFailWithNull"
      "LINKER:--wrap=getaddrinfo,--defsym=__wrap_getaddrinfo=DotenvFailLookup")
  endif()
  # The tool's own code runs once, so paging it in takes longer than running it.
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Os>)
  set(${linked} TRUE PARENT_SCOPE)
endfunction()
