#!/usr/bin/env bash
# After Ashikhmin and Shirley's Figure 6: a close-up, path-traced with 9, 26 and 100 samples.
# Usage: convergence.sh [OUTPUT]
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Joining the pictures needs OpenImageIO's oiiotool.
for samples in 9 26 100; do
    lustra render ashikhmin-shirley:rd=0.5/0.03/0.02,rs=0.2,nu=10,nv=400 --mesh knot --zoom 2.2 --size 280 \
        --samples $samples --no-denoise --label "$samples samples" -o "$work/$samples.png"
done
oiiotool "$work"/{9,26,100}.png --mosaic 3x1 --nosoftwareattrib -o "${1:-convergence.jpg}"
