include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/DotEnv")
install(TARGETS dotenv EXPORT DotEnvTargets)
install(DIRECTORY include/dotenv TYPE INCLUDE)
install(EXPORT DotEnvTargets NAMESPACE DotEnv:: DESTINATION "${package_dir}")
if(DOTENV_HAS_ENCRYPTION)
  # A file of its own, so that the core can be used where OpenSSL is missing.
  install(TARGETS dotenv-encryption EXPORT DotEnvEncryptionTargets)
  install(EXPORT DotEnvEncryptionTargets NAMESPACE DotEnv:: DESTINATION "${package_dir}")
endif()

get_target_property(DOTENV_LIBRARY_TYPE dotenv TYPE)
configure_package_config_file(cmake/DotEnvConfig.cmake.in DotEnvConfig.cmake
  INSTALL_DESTINATION "${package_dir}")
# Source stays compatible, so any later release will do.
write_basic_package_version_file(DotEnvConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/DotEnvConfig.cmake" "${PROJECT_BINARY_DIR}/DotEnvConfigVersion.cmake"
  DESTINATION "${package_dir}")

include(cmake/PkgConfig.cmake)

if(DOTENV_BUILD_TOOL)
  install(TARGETS dotenvctl)
  install(FILES docs/dotenvctl.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  install(FILES lib/cli/completion.bash RENAME dotenvctl
    DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Package.cmake)
endif()
