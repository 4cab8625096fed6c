#!/usr/bin/env bash
# Cross-builds Qt and the other libraries from Debian's sources into the cache, which is the first argument.
# Further arguments name the steps to take. Each step goes on where it stopped, and one that is done costs a moment.
#
#   sources/  unpacked packages      qt/      Qt, used where it is built    runtime/   DLLs and plug-ins to ship
#   recipe/   a copy of libraries/   prefix/  the other libraries           licences/  their terms and origins
#   debian/   the source of the libraries that are shipped
set -euo pipefail
here=$(dirname "$(readlink -f "$0")")
mkdir -p "$1"
cd "$1"
cache=$PWD
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

sources=(qt6-base zlib glpk fmtlib libarchive uchardet glib2.0 openssl libxlsxwriter sqlite3 curl qcustomplot)
# Of these we ship Debian's own build, or code from their headers.
ready_made=(libeigen3-dev libcli11-dev libfast-float-dev nlohmann-json3-dev gcc-mingw-w64-base mingw-w64-common
    nsis-common)

# With lists of its own, so that the system's configuration is left alone.
private_apt() {
    apt-get -qq -o Dir::Etc::SourceList="$cache/apt/sources.list" -o Dir::Etc::SourceParts=- \
        -o Dir::State::Lists="$cache/apt/lists" -o Dir::Cache="$cache/apt" -o APT::Sandbox::User="$(id -un)" "$@"
}

fetch() {
    local name missing=()
    for name in "${sources[@]}"; do
        [[ -d sources/$name ]] || missing+=("$name")
    done
    ((${#missing[@]})) || return 0
    mkdir -p apt/lists/partial sources
    # shellcheck disable=SC2016 # the fields are apt's
    apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' 'Created-By: Packages' 'Origin: Debian' |
        sort -u >apt/sources.list
    if [[ ! -s apt/sources.list ]]; then
        echo "apt knows no Debian archive to take the sources from. Run apt-get update." >&2
        exit 1
    fi
    private_apt update
    for name in "${missing[@]}"; do
        rm -rf unpacking
        mkdir unpacking
        (cd unpacking && private_apt source "$name")
        mv unpacking/*/ "sources/$name"
    done
    rm -rf unpacking
}

qt() {
    [[ -f qt/build.ninja ]] || cmake -G Ninja -S sources/qt6-base -B qt -C recipe/qt_options.cmake \
        --toolchain "$cache/recipe/toolchain.cmake" --install-prefix "$cache/qt"
    cmake --build qt --target Core Concurrent Gui Widgets Sql PrintSupport Test EntryPointImplementation \
        QWindowsIntegrationPlugin QOffscreenIntegrationPlugin QODBCDriverPlugin
}

# Arguments: the source package, then options for CMake. A folder of that name in the recipe replaces its build files.
library() {
    local project=sources/$1
    [[ ! -d recipe/$1 ]] || project=recipe/$1
    [[ -f build/$1/build.ninja ]] || cmake -G Ninja -S "$project" -B "build/$1" -Wno-dev --no-warn-unused-cli \
        --toolchain "$cache/recipe/toolchain.cmake" --install-prefix "$cache/prefix" -DSOURCE="$cache/sources/$1" \
        -DCMAKE_BUILD_TYPE=Release -DCMAKE_{C,CXX}_FLAGS_RELEASE="-O2 -DNDEBUG -w" -DCMAKE_INSTALL_MESSAGE=NEVER \
        -DBUILD_SHARED_LIBS=ON "${@:2}"
    cmake --build "build/$1" --target install
}

others() {
    # Copied, since /usr/include holds a C library that is not Windows's.
    mkdir -p prefix
    (cd /usr && cp -rup --parents include/{eigen3,CLI,fast_float,nlohmann} share/eigen3 \
        share/cmake/{CLI11,nlohmann_json} lib/cmake/FastFloat "$cache/prefix")
    library zlib
    library glpk
    library fmtlib -DBUILD_SHARED_LIBS=OFF -DFMT_{DOC,TEST}=OFF
    # Its probe for ZLIB_WINAPI would run a Windows program. With `false` it fails, which is the right answer.
    library libarchive -DENABLE_{OPENSSL,CNG,LIBB2,LZ4,LZMA,ZSTD,BZip2,LIBXML2,EXPAT,PCREPOSIX,ICONV}=OFF \
        -DENABLE_{TAR,CPIO,CAT,TEST,WERROR}=OFF -DCMAKE_CROSSCOMPILING_EMULATOR=false
    library uchardet -DBUILD_{BINARY,STATIC}=OFF -DBUILD_TESTING=OFF
    library glib2.0
    # MinGW's printf writes numbers as Linux's does.
    library libxlsxwriter -DCMAKE_C_FLAGS=-D__USE_MINGW_ANSI_STDIO=1
}

# Only libcrypto's SHA-256 is used. It must load no configuration or plug-in from the paths of this build.
crypto() {
    [[ ! -f prefix/lib/libcrypto.dll.a ]] || return 0
    mkdir -p build/openssl prefix/{bin,lib,include/openssl}
    (
        cd build/openssl
        [[ -f Makefile ]] || "$cache/sources/openssl/Configure" mingw64 --cross-compile-prefix=x86_64-w64-mingw32- \
            CC=gcc-posix -O1 -w no-{autoload-config,dso,engine,module,legacy,tests,deprecated,sock,comp} \
            no-{aria,bf,blake2,camellia,cast,chacha,cmp,cms,ct,des,dh,dsa,ec,idea,md4,ocsp,rc2,rc4,seed,sm3,sm4,srp,ts}
        make -s build_generated
        make -s -j "$CMAKE_BUILD_PARALLEL_LEVEL" libcrypto.dll.a
    )
    cp {sources,build}/openssl/include/openssl/*.h prefix/include/openssl
    cp build/openssl/libcrypto-*.dll prefix/bin
    cp build/openssl/libcrypto.dll.a prefix/lib
}

# SQLite's own build joins its sources into one file, with tools that run here.
sqlite() {
    mkdir -p build/amalgamation
    [[ -f build/amalgamation/sqlite3.c ]] ||
        (cd build/amalgamation && "$cache/sources/sqlite3/configure" -q --disable-tcl && make -s sqlite3.c)
    library sqlite3 -DAMALGAMATION="$cache/build/amalgamation" -DCMAKE_C_FLAGS_RELEASE="-O1 -DNDEBUG -w"
}

# Windows itself checks the certificates (Schannel) and logs in with Kerberos (SSPI).
web() {
    library curl -DHTTP_ONLY=ON -DCURL_USE_SCHANNEL=ON -DCURL_WINDOWS_SSPI=ON -DENABLE_UNICODE=ON -DCURL_ZLIB=ON \
        -DCURL_USE_{OPENSSL,LIBSSH2,LIBPSL}=OFF -DUSE_LIBIDN2=OFF -DBUILD_{CURL_EXE,TESTING}=OFF -DENABLE_MANUAL=OFF \
        -DCURL_DISABLE_{ALTSVC,COOKIES,DOH,HSTS,NETRC}=ON -DCURL_CA_{BUNDLE,PATH}=none -DCMAKE_C_FLAGS_RELEASE="-O1 -DNDEBUG -w"
}

plots() {
    library qcustomplot -DCMAKE_CXX_FLAGS_RELEASE="-O1 -DNDEBUG -w"
}

runtime() {
    local file
    rm -rf runtime
    mkdir runtime
    cp qt/bin/Qt6{Core,Concurrent,Gui,Widgets,Sql,PrintSupport}.dll prefix/bin/*.dll runtime
    for file in libgcc_s_seh-1 libstdc++-6 libwinpthread-1; do
        cp "$(x86_64-w64-mingw32-g++-posix -print-file-name="$file.dll")" runtime
    done
    (cd qt && cp --parents plugins/{platforms/qwindows,sqldrivers/qsqlodbc}.dll ../runtime)
    find runtime -name '*.dll' -exec x86_64-w64-mingw32-strip {} +
}

licences() {
    local name
    rm -rf licences
    mkdir licences
    cp -rL /usr/share/common-licenses licences
    cp -r sources/qt6-base/LICENSES licences/qt6-base-texts
    {
        cat "$here/sources.txt"
        for name in "${sources[@]}"; do
            cp "sources/$name/debian/copyright" "licences/$name.txt"
            echo "$name $(dpkg-parsechangelog -l "sources/$name/debian/changelog" -S Version)" \
                "$(sed -n 's/^Homepage: *//p' "sources/$name/debian/control")"
        done
        for name in "${ready_made[@]}"; do
            cp "/usr/share/doc/$name/copyright" "licences/$(dpkg-query -W -f '${source:Package}' "$name").txt"
            dpkg-query -W -f '${source:Package} ${source:Version} ${Homepage}\n' "$name"
        done
    } >licences/SOURCES.txt
}

# Debian builds the compiler's runtime libraries from the GCC that it names under Built-Using. A library that is only
# headers is its own source.
source_packages() {
    local name wanted=()
    for name in "${sources[@]}"; do
        wanted+=("$name=$(dpkg-parsechangelog -l "sources/$name/debian/changelog" -S Version)")
    done
    mapfile -t -O "${#wanted[@]}" wanted < <(
        {
            dpkg-query -W -f '${source:Package} (= ${source:Version})\n' mingw-w64-common
            dpkg-query -W -f '${Built-Using}\n' gcc-mingw-w64-x86-64-posix-runtime
        } | tr , '\n' | sed -nE 's/^ *([^ ]+) \(= (.*)\)$/\1=\2/p'
    )
    [[ ! -f debian/PACKAGES.txt || $(<debian/PACKAGES.txt) != "$(printf '%s\n' "${wanted[@]}")" ]] || return 0
    rm -rf debian
    mkdir debian
    (cd debian && private_apt source --download-only --only-source "${wanted[@]}" >/dev/null)
    cp -r prefix/include/{eigen3,CLI,fast_float,nlohmann} debian
    printf '%s\n' "${wanted[@]}" >debian/PACKAGES.txt
}

# The cache has its own copy of the recipe, so that it serves every checkout, and outlives them.
(cd "$here/libraries" && find . -type f) | while read -r file; do
    cmp -s "$here/libraries/$file" "recipe/$file" || install -D -m 644 "$here/libraries/$file" "recipe/$file"
done
steps=("${@:2}")
((${#steps[@]})) || steps=(fetch qt others crypto sqlite web plots runtime licences)
for step in "${steps[@]}"; do
    "$step"
done
