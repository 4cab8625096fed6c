set(CMAKE_AUTOMOC ON)
shadowpair_module(ui FOLDERS common study plots pages import lessons simulator live frame
    PUBLIC shadowpair_report Qt6::Widgets PRIVATE QCustomPlotQt6::QCustomPlotQt6 Qt6::Concurrent Qt6::PrintSupport
    PRECOMPILE <fmt/format.h> <QtWidgets>)
target_compile_definitions(shadowpair_ui PRIVATE QCUSTOMPLOT_USE_LIBRARY)
# Widget code gains nothing from -O2, which would double the time to build it.
target_compile_options(shadowpair_ui PRIVATE $<IF:$<CONFIG:Release>,-O1,-O0>)
