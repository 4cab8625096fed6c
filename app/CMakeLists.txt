add_subdirectory(cli)

add_executable(shadowpair WIN32 main.cpp)
target_link_libraries(shadowpair PRIVATE shadowpair_ui)
target_compile_definitions(shadowpair PRIVATE SHADOWPAIR_VERSION="${PROJECT_VERSION}")
