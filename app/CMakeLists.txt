add_subdirectory(cli)

add_executable(shadowpair WIN32 main.cpp)
target_link_libraries(shadowpair PRIVATE shadowpair_ui)
target_compile_definitions(shadowpair PRIVATE SHADOWPAIR_VERSION="${PROJECT_VERSION}")

if(WIN32)
    configure_file(packaging/windows.rc.in windows.rc @ONLY)
    foreach(program shadowpair shadowpair-cli)
        target_sources(${program} PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/windows.rc" packaging/windows.manifest)
    endforeach()
endif()
add_subdirectory(packaging)
