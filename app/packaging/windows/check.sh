#!/usr/bin/env bash
# Checks that every source compiles for Windows: MinGW against Debian's headers, without linking.
# Arguments: the joined units of the lint preset. `./run windows` passes them.
set -euo pipefail
cd "$(dirname "$0")/../../.."

# Links to the libraries' headers stand in for /usr/include, whose C library is not Windows's.
headers=build/lint/windows-headers
mkdir -p "$headers"
for name in CLI GL KHR archive.h archive_entry.h fast_float fmt glpk.h nlohmann qcustomplot.h sqlite3.h uchardet \
    xlsxwriter xlsxwriter.h; do
    ln -sfn "/usr/include/$name" "$headers/$name"
done
ln -sfn /usr/include/*/curl "$headers/curl"
mkdir -p "$headers/openssl"
ln -sf /usr/include/openssl/* /usr/include/*/openssl/* "$headers/openssl"
ln -sf "$PWD/app/packaging/windows/libraries/glib2.0/iconv.h" "$headers"
qt=$(echo /usr/include/*/qt6)
# Joined sources count as headers, in which GCC objects to members of a type from an anonymous namespace.
flags=(-std=c++20 -fsyntax-only -Wall -Wextra -Werror -Wno-missing-field-initializers -Wno-subobject-linkage
    -DUNICODE -DQCUSTOMPLOT_USE_LIBRARY -DQT_WIDGETS_LIB -DQT_GUI_LIB
    -DSHADOWPAIR_VERSION='""' -DSHADOWPAIR_SOURCE_DIR='""' -DSHADOWPAIR_WORKLOAD_DIR='""' -DSHADOWPAIR_HARNESS=json
    -I . -isystem "$headers" -isystem /usr/include/eigen3 -isystem "$qt")
for folder in "$qt"/Qt*; do
    flags+=(-isystem "$folder")
done
# A unit DIR/CMakeFiles/TARGET.dir/... includes what moc wrote in DIR/TARGET_autogen.
for unit in "$@"; do
    target=${unit#*/CMakeFiles/}
    printf '%s\0' "-isystem${unit%/CMakeFiles/*}/${target%%.dir/*}_autogen/include" "$unit"
done | xargs -0 -n 2 -P 2 x86_64-w64-mingw32-g++-posix "${flags[@]}"
echo "All $# units compile for Windows."
