#!/usr/bin/env bash
# Redraws docs/images. Needs lustra, oiiotool, node and chromium on the PATH, LUSTRA_DATA, and a "dotnet build".
set -euo pipefail
images=$(realpath "$(dirname "$0")/images")
examples=$(realpath "$(dirname "$0")/../examples")
playwright=$(realpath "$(dirname "$0")/../artifacts/bin/Lustra.Tests/debug/.playwright/package")
data=$(realpath "$LUSTRA_DATA")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Usage: screenshot ADDRESS WIDTH HEIGHT SECONDS JPEG
# Chromium's own --screenshot does not wait for the viewer's picture to refine.
screenshot() {
    node - "$playwright" "$(command -v chromium)" "${@:1:4}" << 'SCRIPT'
const [driver, executablePath, address, width, height, seconds] = process.argv.slice(2);
const args = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
require(driver).chromium.launch({ executablePath, args }).then(async (browser) => {
    const page = await browser.newPage({ viewport: { width: Number(width), height: Number(height) } });
    await page.goto(address);
    await page.waitForTimeout(1000 * seconds);
    await page.screenshot({ path: 'page.png' });
    await browser.close();
});
SCRIPT
    oiiotool page.png --ch R,G,B --nosoftwareattrib --compression jpeg:88 -o "$5"
}

lustra render --mesh headphones --assign "cups=finish:base=car-paint,color=#b3202c" band=colour-flip yokes=copper
oiiotool headphones.png --resize 65% --nosoftwareattrib --compression jpeg:92 -o "$images/first.jpg"

lustra bake colour-flip --preview beside.png --beside ggx
oiiotool beside.png --resize 75% --nosoftwareattrib --compression jpeg:92 -o "$images/beside-ggx.jpg"

lustra bake "$data/rgl/cc_green_malachite_rgb.bsdf" -o malachite.ktx2
lustra render malachite.ktx2 --mesh "$data/meshes/stanford-bunny.obj" --size 480 -o "$images/bunny.jpg"
lustra compare "$data/rgl/cc_green_malachite_rgb.bsdf" malachite.ktx2 -o "$images/sheet.png"
lustra compare "$data/rgl/cc_green_malachite_rgb.bsdf" malachite.ktx2 --env "$data/environments/lobby_1k.hdr" \
    -o "$images/environment.png"

lustra export "$data/rgl/cc_ibiza_sunset_rgb.bsdf" --target three -o scene
screenshot "file://$work/scene/index.html" 1000 560 10 "$images/scene.jpg"

lustra bake "$data/rgl/irid_flake_paint1_rgb.bsdf" -o paint.ktx2
range=()
for surface in coat=1 roughen=0.3; do
    for color in b3202c d9a521 1f7a4d 1e50a2 c8ccd0; do
        range+=("finish:base=paint.ktx2,color=#$color,$surface" --label "#$color, $surface")
    done
done
lustra render "${range[@]}" --columns 5 --size 220 -o "$images/range.jpg"

paint=finish:base=paint.ktx2,coat=1,color
lustra export headphones --target three -o shop --assign {cups,band}"=$paint=#1e50a2" \
    --variant Cherry:{cups,band}"=$paint=#b3202c" Moss:{cups,band}"=$paint=#1f7a4d"
screenshot "file://$work/shop/index.html" 900 620 25 "$images/configurator.jpg"

lustra bake brushed-metal -o brushed.ktx2
lustra compare brushed-metal brushed.ktx2 -o "$images/turned.png"

plastic=ashikhmin-shirley:rd=0.6/0.45/0.03,rs=0.04,nu=400
for phi in 0 30 60 90 120 150; do
    lustra render $plastic --probe --size 160 --light $phi --background 0.018 --label "PHI $phi" \
        -o "phi-$(printf %03d $phi).png"
done
oiiotool phi-*.png --mosaic 6x1 --nosoftwareattrib -o "$images/classic-images.png"

for morph in full half blended; do
    lustra bake $plastic --angles 0,45,90,135 --morph $morph -o $morph.ktx2
done
lustra render $plastic full.ktx2 half.ktx2 blended.ktx2 --probe --size 240 --light 60 --background 0.018 \
    -o "$images/morphs.png" \
    --label "the source" --label "full: Equation 2" --label "half angles" --label "blended: Equation 4"

mapfile -t presets < <(lustra models | awk '$2 == "(preset)" { print $1 }')
lustra render "${presets[@]}" --size 200 --samples 32 --denoise -o "$images/presets.jpg"

oiiotool --create 64x64 3 --fill:color=1,1,1 12x48+12+8 --fill:color=1,1,1 40x12+12+44 -d uint8 -o letter.png
oiiotool --pattern checker:width=64:height=64 256x256 3 -d uint8 -o mask.png
painted=microfacet:weight=0.2,distribution=image,image=letter.png,spread=22,visibility=integrated
lustra render "lambert:albedo=0.02/0.05/0.2+$painted" \
    "$data/maps/factory_wall" blend:first=malachite.ktx2,second=copper,mask=mask.png --mesh sphere --size 280 \
    --samples 32 --denoise \
    --light 25,140,0.9 --env studio --env-intensity 0.4 --floor --clamp 1.5 -o "$images/maps.jpg" \
    --label "a painted highlight" --label "a folder of maps" --label "a set and a model, masked"

lustra render lambert:albedo=0.44/0.22/0.13 skin:scale=15 marble:scale=20 --mesh "$data/meshes/stanford-bunny.obj" \
    --size 280 \
    --samples 128 --denoise --bounces 1 --area-light -1.6,1.8,-1.2,0.4,9 --light 30,30,0.25 --background 0.018 \
    -o "$images/subsurface.jpg" --label Lambert --label skin --label marble

for preset in colour-flip anodised-titanium pearlescent-paint compact-disc; do
    lustra bake $preset -o $preset.ktx2
    lustra fit $preset --model ggx -o $preset.json
    scene=(--light 25,150,0.8 --light 115,20,2 --light 135,200,3 --mesh sphere)
    [[ $preset == compact-disc ]] && scene=(--point-light -1.2,1.9,1.2,0.3 --point-light 2,1.5,3,0.5 --mesh disc)
    lustra render $preset $preset.ktx2 $preset.json "${scene[@]}" --env studio --env-intensity 0.25 --background 0.018 \
        --size 220 --samples 32 --denoise --columns 1 --label $preset --label "its sphere set" --label "its GGX fit" \
        -o wave-$preset.png
done
oiiotool wave-*.png --mosaic 4x1 --nosoftwareattrib --compression jpeg:90 -o "$images/wave-optics.jpg"

oiiotool --create 256x256 3 --fill:color=1,1,1 26x180+91+60 --fill:color=1,1,1 116x26+91+60 \
    --fill:color=1,1,1 90x26+91+130 -d uint8 -o f.png
lustra microgeometry f.png -o f.stl --preview "$images/microgeometry.jpg"

lustra fit "$data/lab/acryl_blue.brdf" --model ashikhmin-shirley -o blue.json
lustra plot "$data/lab/acryl_blue.brdf" blue.json --kind polar --log --angles 30 -o "$images/lab-plot.svg"
lustra render "$data/lab/acryl_blue.brdf" blue.json --size 320 -o "$images/lab-render.jpg"

coproc viewer { exec lustra view --no-open; }
read -r address <&"${viewer[0]}"
screenshot "$address" 1200 800 180 "$images/viewer.jpg"
kill "$viewer_PID"

lustra capture "$data/flat/towel" --flat -o towel
oiiotool "$data/flat/towel/point.jpg" towel/{basecolor,roughness,nor_gl}.png --mosaic:fit=400x300 4x1 \
    --nosoftwareattrib --eraseattrib '.*' --compression jpeg:80 -o "$images/flat.jpg"

for script in "$examples"/figures/*.sh; do
    "$script" "$images/$(basename "$script" .sh).jpg"
done
