#!/usr/bin/env bash
# Uses the zip and the installer as a user would, in a fresh Wine prefix, and compares their answers with Linux's.
# Arguments: the folder of the packages, and Linux's shadowpair-cli. It needs a display.
set -euo pipefail
packages=$(readlink -f "$1")
linux=$(readlink -f "$2")
fixtures=$(readlink -f "$(dirname "$0")/../../../tests/fixtures")

scratch=$(mktemp -d)
unset WINEPATH
# Wine names the user's folder after USER.
export WINEPREFIX=$scratch/prefix WINEDEBUG=-all LC_ALL=C.UTF-8 USER="Jürgen Groß" HOME=$scratch
export WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe,winedbg.exe="
mkdir "$WINEPREFIX"
wineserver --persistent
trap 'wineserver --kill; wineserver --wait; rm -rf "$scratch"' EXIT
wine wineboot &>/dev/null

failed=0
check() {
    "${@:2}" || {
        echo "FAILED: $1" >&2
        failed=1
        return
    }
    echo "ok: $1"
}
cli() { wine "$program/shadowpair-cli.exe" "$@"; }
sameAsLinux() { cli "$@" >windows.txt && "$linux" "$@" >linux.txt && cmp windows.txt linux.txt; }
writes() { "${@:2}" >/dev/null && [[ -s $1 ]]; }
# Given a terminal, Wine gives the program a console.
inConsole() {
    SHELL=$BASH script -qec "wine $(printf '%q ' "$program/shadowpair-cli.exe" "${@:2}")" console.txt >/dev/null </dev/null &&
        grep -q "$1" console.txt
}
registered() { wine reg query "HKCU\\Software\\$1" &>/dev/null; }
not() { ! "$@"; }
# The uninstaller returns at once, and goes on from a copy of itself.
soon() {
    for _ in {1..60}; do
        "$@" && return
        sleep 0.5
    done
    false
}

user="$WINEPREFIX/drive_c/users/$USER"
work="$user/Störung März"
mkdir -p "$work" "$user/Временные 临时"
for name in TEMP TMP; do
    wine reg add 'HKCU\Environment' /f /v "$name" /d "C:\\users\\$USER\\Временные 临时" >/dev/null
    export "WINE$name=C:\\users\\$USER\\Временные 临时"
done
cd "$work"
unzip -q "$packages"/shadowpair-*.zip
program=$(echo "$work"/shadowpair-*/)
sed 's/Steam/Dampf Süd/g' "$program/manual/examples/stripper.json" >"Kolonne Süd.json"
sed 's/Steam/Dampf Süd/g' "$program/manual/examples/stripper.csv" >"März 記録.csv"
files=("Kolonne Süd.json" "März 記録.csv")

check "the table equals Linux's" sameAsLinux history "${files[@]}"
check "so does an explanation" sameAsLinux explain "${files[@]}" --at "2026-03-12 09:00"
check "a name in a console" inConsole Süd history "${files[@]}"
for zone in Europe/Berlin Asia/Kolkata Asia/Calcutta Europe/Kyiv Europe/Kiev; do
    check "and the table in $zone" sameAsLinux history "${files[@]}" --timezone "$zone"
done
cp "$fixtures/studies/version_2.shadowpair" "Prüfung.shadowpair"
check "and a study's" sameAsLinux explain "Prüfung.shadowpair"
for form in pdf html xlsx; do
    check "a report as $form" writes "Bericht ä.$form" cli report "${files[@]}" -o "Bericht ä.$form"
done
check "the window" writes "Bild ä.png" wine "$program/shadowpair.exe" "${files[@]}" --screenshot "Bild ä.png"

source=$(tar -tzf "$packages"/shadowpair-*-windows-source.tar.gz)
check "our source is beside the packages" grep -q '/core/optimizer/solver.cpp$' <<<"$source"
while read -r name _; do
    # A library that is only headers has a folder in place of a package.
    name=$(sed 's/^cli11$/CLI/; s/^fast-float$/fast_float/; s/-json3$//; s/^gcc-mingw-w64$/gcc-[0-9]*/' <<<"$name")
    [[ $name == nsis ]] || check "and that of $name" grep -qE "/libraries/$name(/.|_.*\.dsc$)" <<<"$source"
done < <(grep -E '^[a-z0-9.+-]+ [0-9]' "$program/licences/SOURCES.txt")

check "a silent installation" wine "$packages"/shadowpair-*-setup.exe /S
program="$user/AppData/Local/Programs/ShadowPair"
shortcut="$user/AppData/Roaming/Microsoft/Windows/Start Menu/Programs/ShadowPair.lnk"
check "the installed program" sameAsLinux history "${files[@]}"
check "the Start menu's entry" test -f "$shortcut"
check "the file type" registered 'Classes\.shadowpair'
cp "Prüfung.shadowpair" "$program"
check "a silent removal" wine "$program/uninstall.exe" /S
check "it leaves no listing" soon not registered 'Microsoft\Windows\CurrentVersion\Uninstall\ShadowPair'
check "no file type" not registered 'Classes\.shadowpair'
check "no entry" test ! -e "$shortcut"
check "and no file but the user's study" test "$(ls -A "$program")" = "Prüfung.shadowpair"
exit "$failed"
