set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

option(SHADOWPAIR_WERROR "Treat compiler warnings as errors" OFF)

find_program(CCACHE ccache)
if(CCACHE)
    # Without this sloppiness ccache skips every file that uses a precompiled header, and without the
    # inode cache it reads all 300 MB of one for each file.
    set(CMAKE_CXX_COMPILER_LAUNCHER
        "${CMAKE_COMMAND}" -E env CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
        CCACHE_INODECACHE=1 CCACHE_DEPEND=1 "${CCACHE}")
endif()

# Fused multiply-adds would make the last bits, and so a borderline label, depend on the processor.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -ffp-contract=off
                    $<$<BOOL:${SHADOWPAIR_WERROR}>:-Werror>)
# No function is replaced when a program loads, and nothing reads the flags that arithmetic raises. Unless told so,
# GCC inlines no public function, and vectorises no loop that compares numbers. Neither changes a result.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition> -fno-trapping-math)
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-fopenmp-simd>) # for one pragma; it links no library
# Joined sources count as headers, in which GCC objects to members of a type from an anonymous namespace.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
# In an unoptimised build fmt 9 turns optimisation on by a pragma, which outlasts a precompiled header and then
# breaks Eigen's intrinsics.
if(NOT CMAKE_BUILD_TYPE STREQUAL "Release")
    add_compile_options("$<$<CXX_COMPILER_ID:GNU>:-DFMT_GCC_PRAGMA(arg)=>")
endif()
# GCC 14 takes the move of a std::variant for a read of the alternatives that it doesn't hold.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
    add_compile_options(-Wno-error=maybe-uninitialized)
endif()

if(MINGW)
    add_compile_options(-Wa,-mbig-obj) # joined sources have more sections than a plain object file can count
    # As much stack as on Linux, so that the same files can be read.
    add_link_options(LINKER:--stack=8388608)
endif()

# Most of a file's time goes on the libraries' templates, which files compiled together share.
function(shadowpair_join_sources target)
    if(NOT CMAKE_UNITY_BUILD)
        set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 6)
    endif()
endfunction()

# One module of the code: a static library that sees the project's root and links only the modules named.
function(shadowpair_module name)
    cmake_parse_arguments(PARSE_ARGV 1 MODULE "" "" "FOLDERS;PUBLIC;PRIVATE;PRECOMPILE")
    set(patterns)
    foreach(folder IN LISTS MODULE_FOLDERS)
        list(APPEND patterns "${folder}/*.cpp" "${folder}/*.h")
    endforeach()
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
    add_library(shadowpair_${name} STATIC ${sources})
    shadowpair_join_sources(shadowpair_${name})
    target_include_directories(shadowpair_${name} PUBLIC "${PROJECT_SOURCE_DIR}")
    target_link_libraries(shadowpair_${name} PUBLIC ${MODULE_PUBLIC} PRIVATE ${MODULE_PRIVATE})
    target_precompile_headers(shadowpair_${name} PRIVATE
        <algorithm> <functional> <map> <memory> <optional> <span> <string> <variant> <vector> ${MODULE_PRECOMPILE})
endfunction()
