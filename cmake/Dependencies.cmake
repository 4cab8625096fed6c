find_package(Qt6 6.4 REQUIRED COMPONENTS Core Concurrent Sql Svg Widgets PrintSupport Test)
find_package(QCustomPlotQt6 QUIET)
# Eigen 5 refuses to stand in for 3.4, and 3.4.0 knows no ranges of versions.
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "Eigen 3.4 or later is needed, and ${Eigen3_VERSION} was found.")
endif()
find_package(FastFloat REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
if(NOT WIN32)
    find_package(Iconv REQUIRED)
endif()

# For the libraries that ship no usable CMake package.
function(shadowpair_find_library name header)
    find_path(${name}_INCLUDE_DIR ${header} REQUIRED)
    find_library(${name}_LIBRARY NAMES ${ARGN} REQUIRED)
    add_library(${name}::${name} UNKNOWN IMPORTED)
    set_target_properties(${name}::${name} PROPERTIES
        IMPORTED_LOCATION "${${name}_LIBRARY}" INTERFACE_INCLUDE_DIRECTORIES "${${name}_INCLUDE_DIR}")
endfunction()

shadowpair_find_library(GLPK glpk.h glpk)
shadowpair_find_library(Zip zip.h zip)
shadowpair_find_library(XlsxWriter xlsxwriter.h xlsxwriter)
if(NOT TARGET QCustomPlotQt6::QCustomPlotQt6)
    shadowpair_find_library(QCustomPlotQt6 qcustomplot.h QCustomPlotQt6 qcustomplot-qt6 qcustomplot2 qcustomplot)
endif()

# Only to hash a report's input files sooner than Qt does. The Windows packages do without it.
if(NOT WIN32)
    find_package(OpenSSL COMPONENTS Crypto)
endif()
