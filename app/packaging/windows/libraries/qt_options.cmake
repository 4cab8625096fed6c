# The initial cache of Qt's build: as little of Qt as ShadowPair needs.
set(CMAKE_BUILD_TYPE Release CACHE STRING "")
set(BUILD_WITH_PCH OFF CACHE BOOL "")
set(QT_BUILD_EXAMPLES OFF CACHE BOOL "")
set(QT_BUILD_TESTS OFF CACHE BOOL "")
set(INPUT_opengl no CACHE STRING "")
set(CMAKE_PROJECT_QtBase_INCLUDE "${CMAKE_CURRENT_LIST_DIR}/qt_joining.cmake" CACHE FILEPATH "")

# The window spends its time in our own code, and Qt builds much sooner at -O1.
set(QT_USE_DEFAULT_CMAKE_OPTIMIZATION_FLAGS ON CACHE BOOL "")
set(CMAKE_C_FLAGS_RELEASE "-O1 -DNDEBUG" CACHE STRING "")
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG" CACHE STRING "")

set(removed_by_debian androiddeployqt sql_sqlite tabletevent)
set(unused
    dbus network xml pkg_config vulkan sqlmodel
    concatenatetablesproxymodel transposeproxymodel hijricalendar islamiccivilcalendar jalalicalendar
    mimetype_database sharedmemory systemsemaphore
    gif ico jpeg movie systemtrayicon textmarkdownwriter textodfwriter
    calendarwidget colordialog columnview commandlinkbutton datawidgetmapper datetimeedit dial fontcombobox fontdialog
    graphicseffect graphicsview keysequenceedit lcdnumber mdiarea scroller splashscreen toolbox undoview wizard
    printdialog printpreviewdialog printpreviewwidget)
foreach(feature IN LISTS removed_by_debian unused)
    set(FEATURE_${feature} OFF CACHE BOOL "")
endforeach()
