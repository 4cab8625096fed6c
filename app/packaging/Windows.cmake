# Copies Qt's libraries and plug-ins beside the programs. It needs Qt 6.5; vcpkg copies the other libraries.
qt_generate_deploy_app_script(TARGET shadowpair OUTPUT_SCRIPT deploy_qt NO_TRANSLATIONS)
install(SCRIPT "${deploy_qt}")
include(InstallRequiredSystemLibraries)

set(CPACK_GENERATOR NSIS ZIP)
set(CPACK_PACKAGE_INSTALL_DIRECTORY ShadowPair)
set(CPACK_PACKAGE_EXECUTABLES shadowpair ShadowPair)
set(CPACK_NSIS_DISPLAY_NAME ShadowPair)
set(CPACK_NSIS_MUI_ICON "${PROJECT_SOURCE_DIR}/resources/icons/shadowpair.ico")
set(CPACK_NSIS_INSTALLED_ICON_NAME [[bin\shadowpair.exe]])
set(CPACK_NSIS_ENABLE_UNINSTALL_BEFORE_INSTALL ON)
set(CPACK_NSIS_MANIFEST_DPI_AWARE ON)
set(CPACK_NSIS_EXTRA_INSTALL_COMMANDS [[
    WriteRegStr HKCR ".shadowpair" "" "ShadowPair.Study"
    WriteRegStr HKCR "ShadowPair.Study" "" "ShadowPair study"
    WriteRegStr HKCR "ShadowPair.Study\DefaultIcon" "" "$INSTDIR\bin\shadowpair.exe,0"
    WriteRegStr HKCR "ShadowPair.Study\shell\open\command" "" '"$INSTDIR\bin\shadowpair.exe" "%1"'
]])
set(CPACK_NSIS_EXTRA_UNINSTALL_COMMANDS [[
    DeleteRegKey HKCR ".shadowpair"
    DeleteRegKey HKCR "ShadowPair.Study"
]])
