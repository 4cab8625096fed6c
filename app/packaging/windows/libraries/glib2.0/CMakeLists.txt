# Debian has no iconv for Windows. GLib's source carries win_iconv, which is one file over Windows's own code pages.
cmake_minimum_required(VERSION 3.25)
project(Iconv LANGUAGES C)

add_library(iconv STATIC "${SOURCE}/glib/win_iconv.c")

install(TARGETS iconv)
install(FILES iconv.h TYPE INCLUDE)
