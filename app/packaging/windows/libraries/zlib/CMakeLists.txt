# Debian's source lacks the Windows files that zlib's own build needs. Qt is linked to Debian's build of the same zlib,
# and this one takes its place in the packages, so that they ship what their source archive has.
cmake_minimum_required(VERSION 3.25)
project(zlib C)

file(GLOB sources "${SOURCE}/*.c")
add_library(z SHARED ${sources})
set_target_properties(z PROPERTIES PREFIX "" RUNTIME_OUTPUT_NAME zlib1 IMPORT_PREFIX lib)
install(TARGETS z)
install(FILES "${SOURCE}/zlib.h" "${SOURCE}/zconf.h" TYPE INCLUDE)
