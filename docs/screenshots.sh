#!/usr/bin/env bash
# Makes the manual's pictures. `./run screenshots` builds the window first.
set -euo pipefail
cd "$(dirname "$0")"

picture() {
    QT_QPA_PLATFORM=offscreen QT_FONT_DPI=96 ../build/bin/shadowpair --screenshot "images/$1.png" "${@:2}"
}

picture pairings --example fractionator --select AI111_RVP
picture timeline --example fractionator --page timeline --select FC101_FEED --at 2026-03-05T12:00:00Z
picture causes --example fractionator --page causes --select FC101_FEED --at 2026-03-05T12:00:00Z
picture geometry --example paper --page geometry
