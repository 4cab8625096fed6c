shadowpair_module(controller FOLDERS controller
    PUBLIC Eigen3::Eigen fmt::fmt PRIVATE FastFloat::fast_float PRECOMPILE <fmt/format.h>)
shadowpair_module(optimizer FOLDERS optimizer
    PUBLIC shadowpair_controller PRIVATE GLPK::GLPK PRECOMPILE <Eigen/Core>)
shadowpair_module(pairing FOLDERS pairing
    PUBLIC shadowpair_optimizer)
# At -O2, GCC leaves the loops over rows and columns unvectorised.
target_compile_options(shadowpair_optimizer PRIVATE $<$<CONFIG:Release>:-O3>)
target_compile_options(shadowpair_pairing PRIVATE $<$<CONFIG:Release>:-O3>)
shadowpair_module(history FOLDERS history
    PUBLIC shadowpair_pairing PRIVATE Threads::Threads PRECOMPILE <fmt/format.h> <mutex> <set> <unordered_map>)
shadowpair_module(analysis FOLDERS analysis
    PUBLIC shadowpair_history PRECOMPILE <fmt/format.h> <mutex> <set> <unordered_map>)
shadowpair_module(io FOLDERS io/text io/controller io/historian io/study io/live
    PUBLIC shadowpair_analysis Qt6::Core shadowpair_resources PRIVATE FastFloat::fast_float Qt6::Sql LibArchive::LibArchive XlsxWriter::XlsxWriter
        nlohmann_json::nlohmann_json OpenSSL::Crypto SQLite::SQLite3 CURL::libcurl ZLIB::ZLIB Iconv::Iconv Uchardet::Uchardet
    PRECOMPILE <fmt/format.h> <mutex> <set> <unordered_map> <QString> <QFile>)
set_source_files_properties(io/historian/rows/column_changes.cpp io/historian/rows/number_batch.cpp PROPERTIES
    COMPILE_OPTIONS $<$<CONFIG:Release>:-O3> SKIP_PRECOMPILE_HEADERS ON)
# It is slow to compile, and seldom changes.
set_source_files_properties(io/text/json.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# On Windows these include windows.h, whose macros must not reach other sources.
set_source_files_properties(io/text/archive_reader.cpp io/live/web/web_client.cpp PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON)
shadowpair_module(study FOLDERS study
    PUBLIC shadowpair_io PRECOMPILE <fmt/format.h> <mutex> <set> <unordered_map>)
shadowpair_module(present FOLDERS present
    PUBLIC shadowpair_study Qt6::Gui PRECOMPILE <fmt/format.h> <mutex> <set> <unordered_map>)
shadowpair_module(report FOLDERS report
    PUBLIC shadowpair_present PRIVATE XlsxWriter::XlsxWriter
    PRECOMPILE <fmt/format.h> <mutex> <set> <unordered_map> <QFile> <QPainter>)
