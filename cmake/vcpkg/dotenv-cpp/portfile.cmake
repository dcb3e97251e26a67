# An overlay port: it builds the checkout that it lies in.
get_filename_component(SOURCE_PATH "${CURRENT_PORT_DIR}/../../.." ABSOLUTE)

vcpkg_check_features(OUT_FEATURE_OPTIONS features FEATURES
  encryption DOTENV_BUILD_ENCRYPTION
  encryption CMAKE_REQUIRE_FIND_PACKAGE_OpenSSL
  tool DOTENV_BUILD_TOOL)
vcpkg_cmake_configure(SOURCE_PATH "${SOURCE_PATH}"
  OPTIONS ${features} -DDOTENV_STATIC_TOOL=OFF
  OPTIONS_DEBUG -DDOTENV_BUILD_TOOL=OFF
  MAYBE_UNUSED_VARIABLES CMAKE_REQUIRE_FIND_PACKAGE_OpenSSL DOTENV_STATIC_TOOL)
vcpkg_cmake_install()
vcpkg_cmake_config_fixup(PACKAGE_NAME DotEnv CONFIG_PATH lib/cmake/DotEnv)
vcpkg_copy_pdbs()
if("tool" IN_LIST FEATURES)
  vcpkg_copy_tools(TOOL_NAMES dotenvctl AUTO_CLEAN)
endif()

file(REMOVE_RECURSE "${CURRENT_PACKAGES_DIR}/debug/include" "${CURRENT_PACKAGES_DIR}/debug/share")
if(NOT VCPKG_BUILD_TYPE)
  vcpkg_replace_string("${CURRENT_PACKAGES_DIR}/debug/lib/pkgconfig/dotenv.pc" "/../include" "/../../include")
endif()
vcpkg_fixup_pkgconfig()

file(INSTALL "${CURRENT_PORT_DIR}/usage" DESTINATION "${CURRENT_PACKAGES_DIR}/share/${PORT}")
# vcpkg demands this file.
file(WRITE "${CURRENT_PACKAGES_DIR}/share/${PORT}/copyright" "The owner of DotEnv has not chosen a licence.\n")
