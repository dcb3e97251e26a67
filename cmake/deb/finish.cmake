# CPack runs this on the staged files. It adds what Debian's policy asks of a package.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()

set(share "${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share")
set(changelog "${share}/doc/${CPACK_PACKAGE_NAME}/changelog")
string(TIMESTAMP now "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE "${changelog}" "${CPACK_PACKAGE_NAME} (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Built from the source, whose git log lists the changes.

 -- ${CPACK_PACKAGE_CONTACT}  ${now}
")

file(GLOB manuals "${share}/man/man1/*.1")
execute_process(COMMAND gzip --best --no-name "${changelog}" ${manuals} COMMAND_ERROR_IS_FATAL ANY)
