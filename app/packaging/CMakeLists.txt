include(GNUInstallDirs)
if(WIN32)
    # Whoever unpacks the zip should see the programs at once.
    set(CMAKE_INSTALL_BINDIR .)
    set(CMAKE_INSTALL_DOCDIR manual)
else()
    set(CMAKE_INSTALL_DOCDIR "${CMAKE_INSTALL_DATAROOTDIR}/doc/shadowpair") # the package's name, not the project's
endif()

install(TARGETS shadowpair shadowpair-cli)
install(FILES "${PROJECT_SOURCE_DIR}/README.md" "${PROJECT_SOURCE_DIR}/LICENSE" TYPE DOC)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" "${PROJECT_SOURCE_DIR}/resources/examples"
    "${PROJECT_SOURCE_DIR}/resources/lessons" TYPE DOC PATTERN "*.sh" EXCLUDE)

set(CPACK_PACKAGE_NAME shadowpair)
set(CPACK_PACKAGE_VENDOR ShadowPair)
set(CPACK_PACKAGE_CONTACT "The ShadowPair project")
set(CPACK_PACKAGE_DESCRIPTION "Pairs each MV with the constraint that it holds, from a model and historian files.")
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}/package")
set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)

# The GPL asks that whoever gets a package can get its source from the same place.
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME "shadowpair-${PROJECT_VERSION}-source")
string(REGEX REPLACE "[][+.*()^$?|\\]" "\\\\\\0" root_pattern "${PROJECT_SOURCE_DIR}")
set(CPACK_SOURCE_IGNORE_FILES "^${root_pattern}/(build|\\.git|\\.cache)(/|$)")
set(CPACK_SOURCE_INSTALLED_DIRECTORIES "${PROJECT_SOURCE_DIR};/")

if(WIN32)
    include(windows/Package.cmake)
else()
    include(Linux.cmake)
endif()
include(CPack)
