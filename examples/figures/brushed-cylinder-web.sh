#!/usr/bin/env bash
# Ashikhmin and Shirley's brushed cylinder from a sphere set, in a browser. Needs Chromium.
# Usage: brushed-cylinder-web.sh [OUTPUT]
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

lustra export ashikhmin-shirley:rd=0,rs=0.9,nu=100,nv=10 --target three -o "$work/page"

# Chromium starts as root only without its sandbox.
flags=(--headless --use-angle=swiftshader --enable-unsafe-swiftshader --disable-background-networking)
[[ $EUID -ne 0 ]] || flags+=(--no-sandbox)
chromium "${flags[@]}" --disable-component-update --user-data-dir="$work/profile" --window-size=640,540 \
    --virtual-time-budget=20000 --screenshot="$work/page.png" "file://$work/page/index.html#cylinder"
lustra convert "$work/page.png" "${1:-brushed-cylinder-web.jpg}"
