cmake_minimum_required(VERSION 3.25)
project(ShadowPair VERSION 0.1.0 DESCRIPTION "A workbench that explains LP-MPC controllers" LANGUAGES CXX)

include(cmake/Settings.cmake)
include(cmake/Dependencies.cmake)
include(CTest)

add_subdirectory(resources)
add_subdirectory(core)
add_subdirectory(ui)
add_subdirectory(app)
if(BUILD_TESTING)
    add_subdirectory(tests)
endif()
