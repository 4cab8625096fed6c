#!/usr/bin/env bash
# Makes the manual's pictures. `./run screenshots` builds the window first.
set -euo pipefail
cd "$(dirname "$0")"

picture() {
    QT_QPA_PLATFORM=offscreen QT_FONT_DPI=96 ../build/bin/shadowpair --screenshot "images/$1.png" "${@:2}"
}

picture overview --example fractionator
picture constraints --example crude_unit --page constraints
picture pairings --example fractionator --page pairings --select FC101_FEED --at 2026-03-06T21:30:00Z
picture timeline --example fractionator --page timeline --select FC101_FEED --at 2026-03-05T12:00:00Z
picture causes --example fractionator --page causes --select FC101_FEED --at 2026-03-05T12:00:00Z
picture matrices --example fractionator --page matrices --select FC101_FEED --at 2026-03-05T12:00:00Z
picture fit --example mismatch --page fit
picture geometry --example paper --page geometry
picture simulator --example crude_unit --page simulator --select 11FC101 --at 2026-03-10T12:00:00Z
