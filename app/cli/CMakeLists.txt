# The commands are a library, so that tests can run them in their own process.
shadowpair_module(cli FOLDERS commands support
    PUBLIC shadowpair_report PRIVATE CLI11::CLI11 Threads::Threads
    PRECOMPILE <fmt/format.h> <mutex> <set> <thread> <unordered_map>)
target_compile_definitions(shadowpair_cli PRIVATE SHADOWPAIR_VERSION="${PROJECT_VERSION}")

add_executable(shadowpair-cli main.cpp)
target_link_libraries(shadowpair-cli PRIVATE shadowpair_cli)

# The macros of windows.h must not reach other sources.
set_source_files_properties(support/standard_streams.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION "${WIN32}")
