# Compiles Qt's sources in batches, which takes a fraction of the time. Qt 6.4 has no such option of its own.

# These clash with a neighbour, in a name or a macro, or must be the first to include some header.
set(shadowpair_apart
    qaccessiblewidget qcborstreamreader qcborstreamwriter qcborvalue qcoffpeparser qcryptographichash qdrawhelper
    qfilesystemengine_win qgenericpluginfactory qglobal qjsonparser qlogging qmetaobjectbuilder qpixmapcache
    qpkmhandler qplatforminputcontextfactory qplatformintegrationfactory qplatformprintplugin qplatformthemefactory
    qpnghandler qrhid3d11 qsimd qstring qteamcitylogger qunicodetools qurlquery qurlrecode qwindowsfontdatabase_ft
    qwindowsfontengine qwindowsmenu qwindowspointerhandler qwindowsprintersupport qwindowsysteminterface removed_api)

function(shadowpair_join target batch_size)
    get_target_property(sources ${target} SOURCES)
    get_target_property(folder ${target} SOURCE_DIR)
    list(FILTER sources INCLUDE REGEX "^[^$]*\\.(cpp|cc)$")
    set(place 0)
    foreach(source IN LISTS sources)
        # Files that stand apart are counted too, so that naming one more rebuilds only its batch.
        math(EXPR batch "${place} / ${batch_size}")
        math(EXPR place "${place} + 1")
        cmake_path(GET source STEM name)
        cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY "${folder}")
        if(NOT name IN_LIST shadowpair_apart AND NOT name MATCHES "^qrc_|_(s+e[0-9_]+|avx2)$")
            set_source_files_properties("${source}" TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP ${batch})
        endif()
    endforeach()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

function(shadowpair_join_qt)
    foreach(target Core Concurrent Gui Widgets Sql PrintSupport Test QWindowsIntegrationPlugin QOffscreenIntegrationPlugin)
        shadowpair_join(${target} 16)
    endforeach()
    shadowpair_join(BundledHarfbuzz 100)
    # MinGW frees a thread's storage before it destroys the thread's objects. Qt keeps the stack of compiled regular
    # expressions in such an object, so any thread that had matched one could crash as it ended.
    target_compile_definitions(BundledPcre2 PRIVATE PCRE2_DISABLE_JIT)
endfunction()

add_compile_options(-w -Wa,-mbig-obj)
cmake_language(DEFER CALL shadowpair_join_qt)
