add_subdirectory(bench) # before the settings below, which are not for it

set(CMAKE_AUTOMOC ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests")
# The tests' own code needs no speed, and compiles several times faster without it.
add_compile_options(-O0)

if(NOT WIN32)
    # CMake would give programs -fPIE, with which GCC refuses the precompiled header that they share with a library.
    set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
    add_compile_options(-fPIC)
endif()

shadowpair_module(test_support FOLDERS support
    PUBLIC shadowpair_present Qt6::Test PRIVATE LibArchive::LibArchive PRECOMPILE <QTest> <fmt/format.h> <random>)
if(WIN32 AND CMAKE_CROSSCOMPILING)
    set(drive Z:) # where Wine shows the host's files
endif()
target_compile_definitions(shadowpair_test_support PUBLIC SHADOWPAIR_SOURCE_DIR="${drive}${PROJECT_SOURCE_DIR}")
add_library(shadowpair_test_main OBJECT main.cpp)
target_link_libraries(shadowpair_test_main PRIVATE shadowpair_test_support)
target_precompile_headers(shadowpair_test_main REUSE_FROM shadowpair_test_support)

# One program for a folder, and one CTest test for each suite in it.
function(shadowpair_tests folder)
    file(GLOB sources CONFIGURE_DEPENDS "${folder}/*.cpp" "${folder}/*.h")
    if(NOT sources)
        return()
    endif()
    add_executable(test_${folder} ${sources})
    shadowpair_join_sources(test_${folder})
    # Or moc would not run for a new file that starts a joined unit.
    set_property(TARGET test_${folder} PROPERTY AUTOGEN_TARGET_DEPENDS ${sources})
    target_link_libraries(test_${folder} PRIVATE shadowpair_test_support ${ARGN})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sources})
    foreach(source IN LISTS sources)
        file(STRINGS "${source}" suites REGEX "^SHADOWPAIR_SUITE\\(")
        string(REGEX MATCHALL "[A-Za-z]+Test" suites "${suites}")
        foreach(suite IN LISTS suites)
            add_test(NAME ${folder}.${suite} COMMAND test_${folder} ${suite})
            set_tests_properties(${folder}.${suite} PROPERTIES
                ENVIRONMENT "QT_QPA_PLATFORM=offscreen;QTEST_DISABLE_STACK_DUMP=1" TIMEOUT 900)
        endforeach()
    endforeach()
endfunction()

foreach(folder controller optimizer pairing history analysis money cases io present fuzz)
    shadowpair_tests(${folder} shadowpair_test_main)
    target_precompile_headers(test_${folder} REUSE_FROM shadowpair_test_support)
endforeach()
target_link_libraries(test_optimizer PRIVATE GLPK::GLPK)
target_link_libraries(test_io PRIVATE Qt6::Sql XlsxWriter::XlsxWriter)

shadowpair_tests(cli shadowpair_test_main shadowpair_cli)
add_dependencies(test_cli shadowpair-cli) # A test kills the program.
target_precompile_headers(test_cli PRIVATE <QTest> <fmt/format.h> <random>)

shadowpair_tests(ui shadowpair_ui QCustomPlotQt6::QCustomPlotQt6 Qt6::PrintSupport)
target_compile_definitions(test_ui PRIVATE QCUSTOMPLOT_USE_LIBRARY)
target_precompile_headers(test_ui PRIVATE <QtWidgets> <QTest> <random>)
add_test(NAME ui.WalksAtDoubleScale COMMAND test_ui WalksTest)
set_tests_properties(ui.WalksAtDoubleScale PROPERTIES
    ENVIRONMENT "QT_QPA_PLATFORM=offscreen;QTEST_DISABLE_STACK_DUMP=1;QT_SCALE_FACTOR=2" TIMEOUT 900)

add_test(NAME layout.PlantedFaults COMMAND "${CMAKE_COMMAND}" "-DROOT=${CMAKE_CURRENT_BINARY_DIR}/layout"
    -P "${CMAKE_CURRENT_SOURCE_DIR}/layout/planted_faults.cmake")

# Two types of one name in different modules would link, with their members mixed up. Internal types have namespaces of
# their own, and here all public headers meet in one unit.
file(GLOB headers CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}"
    "${PROJECT_SOURCE_DIR}/core/*/*.h" "${PROJECT_SOURCE_DIR}/core/io/*/*.h"
    "${PROJECT_SOURCE_DIR}/core/present/*/*.h" "${PROJECT_SOURCE_DIR}/ui/*/*.h")
list(TRANSFORM headers REPLACE ".+" "#include \"\\0\"\n")
string(JOIN "" headers ${headers})
file(CONFIGURE OUTPUT public_headers.cpp CONTENT "${headers}")
add_library(shadowpair_public_headers OBJECT "${CMAKE_CURRENT_BINARY_DIR}/public_headers.cpp")
target_link_libraries(shadowpair_public_headers PRIVATE shadowpair_ui QCustomPlotQt6::QCustomPlotQt6 Qt6::PrintSupport)
set_target_properties(shadowpair_public_headers PROPERTIES AUTOMOC OFF UNITY_BUILD OFF)

add_executable(shadowpair-window-bench EXCLUDE_FROM_ALL window_bench/main.cpp window_bench/stalls.cpp bench/synthetic_plant.cpp)
target_link_libraries(shadowpair-window-bench PRIVATE shadowpair_ui)
set_target_properties(shadowpair-window-bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

shadowpair_module(fuzz_harnesses FOLDERS fuzz/harnesses PUBLIC shadowpair_test_support)
target_link_libraries(test_fuzz PRIVATE shadowpair_fuzz_harnesses)
# These link only under the fuzz preset.
add_custom_target(fuzzers)
foreach(harness historian controller json replies study)
    add_executable(fuzz_${harness} EXCLUDE_FROM_ALL fuzz/libfuzzer/entry.cpp)
    target_compile_definitions(fuzz_${harness} PRIVATE SHADOWPAIR_HARNESS=${harness})
    target_link_libraries(fuzz_${harness} PRIVATE shadowpair_fuzz_harnesses)
    target_link_options(fuzz_${harness} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers fuzz_${harness})
endforeach()

# Fonts need a QGuiApplication, and so another main.
shadowpair_tests(report shadowpair_cli)
