cmake_minimum_required(VERSION 3.25)
project(Sqlite LANGUAGES C)

add_library(sqlite3 SHARED "${AMALGAMATION}/sqlite3.c")
target_compile_definitions(sqlite3 PRIVATE SQLITE_OMIT_LOAD_EXTENSION)

install(TARGETS sqlite3)
install(FILES "${AMALGAMATION}/sqlite3.h" TYPE INCLUDE)
