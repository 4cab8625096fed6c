#!/usr/bin/env bash
# Makes the manual's pictures, with the program that is named or else the one in build/bin.
# `./run screenshots` builds that one first.
set -euo pipefail
program=$(realpath "${1:-$(dirname "$0")/../build/bin/shadowpair}")
cd "$(dirname "$0")"

picture() {
    QT_QPA_PLATFORM=offscreen QT_FONT_DPI=96 "$program" --size 1366x768 --screenshot "images/$1.png" "${@:2}"
}

picture overview --example fractionator
picture constraints --example crude_unit --page constraints
picture pairings --example fractionator --page pairings --select FC101_FEED --at 2026-03-06T21:30:00Z
picture timeline --example fractionator --page timeline --select FC101_FEED --at 2026-03-05T12:00:00Z
picture causes --example fractionator --page causes --select FC101_FEED --at 2026-03-05T12:00:00Z
picture fit --example mismatch --page fit
picture sweeps --example paper --page sweeps --select MV2
picture geometry --example paper --page geometry
picture matrices --example fractionator --page matrices --select FC101_FEED --at 2026-03-05T12:00:00Z
picture lessons --example fractionator --page lessons
picture simulator --example crude_unit --page simulator --select 11FC101 --at 2026-03-10T12:00:00Z
