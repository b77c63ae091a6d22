#!/usr/bin/env bash
# Redraws docs/images. Needs lustra and oiiotool on the PATH, and LUSTRA_DATA.
set -euo pipefail
images=$(realpath "$(dirname "$0")/images")
data=$(realpath "$LUSTRA_DATA")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

lustra bake "$data/rgl/cc_green_malachite_rgb.bsdf" -o malachite.ktx2
lustra render malachite.ktx2 --mesh "$data/meshes/stanford-bunny.obj" --size 840x400 --zoom 1.1 --samples 256 -o "$images/bunny.jpg"
lustra compare "$data/rgl/cc_green_malachite_rgb.bsdf" malachite.ktx2 -o "$images/sheet.png"

plastic=ashikhmin-shirley:rd=0.6/0.45/0.03,rs=0.04,nu=400
for phi in 0 30 60 90 120 150; do
    lustra render $plastic --probe --size 160 --light $phi --background 0.018 --label "PHI $phi" -o "phi-$(printf %03d $phi).png"
done
oiiotool phi-*.png --mosaic 6x1 --nosoftwareattrib -o "$images/classic-images.png"

for morph in full half blended; do
    lustra bake $plastic --angles 0,45,90,135 --morph $morph -o $morph.ktx2
done
lustra render $plastic full.ktx2 half.ktx2 blended.ktx2 --probe --size 240 --light 60 --background 0.018 -o "$images/morphs.png" \
    --label "the source" --label "full: Equation 2" --label "half angles" --label "blended: Equation 4"
