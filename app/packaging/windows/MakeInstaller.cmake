# CPack runs this once the package's files are in CPACK_TEMPORARY_DIRECTORY.
find_program(makensis makensis REQUIRED)

# The uninstaller removes our files by name, since users may keep studies among them.
file(GLOB_RECURSE entries LIST_DIRECTORIES true RELATIVE "${CPACK_TEMPORARY_DIRECTORY}" "${CPACK_TEMPORARY_DIRECTORY}/*")
list(SORT entries ORDER DESCENDING) # a folder after what it holds
set(removals "")
foreach(entry IN LISTS entries)
    string(REPLACE "/" "\\" name "${entry}")
    if(IS_DIRECTORY "${CPACK_TEMPORARY_DIRECTORY}/${entry}")
        string(APPEND removals "RMDir \"$INSTDIR\\${name}\"\n")
    else()
        string(APPEND removals "Delete \"$INSTDIR\\${name}\"\n")
    endif()
endforeach()
file(WRITE "${CPACK_TOPLEVEL_DIRECTORY}/removals.nsh" "${removals}")

set(installer "${CPACK_TOPLEVEL_DIRECTORY}/${CPACK_PACKAGE_FILE_NAME}-setup.exe")
cmake_path(NATIVE_PATH CPACK_TEMPORARY_DIRECTORY files)
execute_process(COMMAND "${makensis}" -V2 -WX -INPUTCHARSET UTF8 "-DVERSION=${CPACK_PACKAGE_VERSION}" "-DFILES=${files}"
    "-DREMOVALS=${CPACK_TOPLEVEL_DIRECTORY}/removals.nsh" "-DICON=${CPACK_PACKAGE_ICON}" "-DINSTALLER=${installer}"
    "${CMAKE_CURRENT_LIST_DIR}/installer.nsi" COMMAND_ERROR_IS_FATAL ANY)
set(CPACK_EXTERNAL_BUILT_PACKAGES "${installer}")
