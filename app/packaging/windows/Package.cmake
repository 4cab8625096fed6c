# What a Windows package holds besides the programs and the manual, and the two forms that it takes.
install(DIRECTORY "${SHADOWPAIR_WINDOWS_CACHE}/runtime/" DESTINATION .)
install(DIRECTORY "${SHADOWPAIR_WINDOWS_CACHE}/licences" DESTINATION .)
# Otherwise Qt would look for plug-ins in the folder above ours.
install(FILES "${CMAKE_CURRENT_LIST_DIR}/qt.conf" DESTINATION .)

# These packages ship their libraries, so their source has those too.
list(APPEND CPACK_SOURCE_INSTALLED_DIRECTORIES "${SHADOWPAIR_WINDOWS_CACHE}/debian" /libraries)
set(CPACK_SOURCE_PACKAGE_FILE_NAME "shadowpair-${PROJECT_VERSION}-windows-source")

# CPack's own NSIS script asks for an administrator, so ours is run on the files that CPack has gathered.
set(CPACK_GENERATOR ZIP External)
set(CPACK_SYSTEM_NAME windows-x64)
set(CPACK_EXTERNAL_ENABLE_STAGING ON)
set(CPACK_EXTERNAL_PACKAGE_SCRIPT "${CMAKE_CURRENT_LIST_DIR}/MakeInstaller.cmake")
set(CPACK_PACKAGE_ICON "${PROJECT_SOURCE_DIR}/resources/icons/shadowpair.ico")
