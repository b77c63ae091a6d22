import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import { ImageProcessingConfiguration } from '@babylonjs/core/Materials/imageProcessingConfiguration.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import { HDRFiltering } from '@babylonjs/core/Materials/Textures/Filtering/hdrFiltering.js';
import { HDRCubeTexture } from '@babylonjs/core/Materials/Textures/hdrCubeTexture.js';
import { Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateTorusKnot } from '@babylonjs/core/Meshes/Builders/torusKnotBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { SphereSet, SphereSetPlugin } from 'lustra-babylon';

const canvas = document.body.appendChild(document.createElement('canvas'));
Object.assign(canvas.style, { width: '100vw', height: '100vh', outline: 'none' });
const engine = new Engine(canvas, true, {}, true);
const scene = new Scene(engine);
scene.clearColor = Color4.FromHexString('#202227ff');
scene.imageProcessingConfiguration.toneMappingEnabled = true;
scene.imageProcessingConfiguration.toneMappingType = ImageProcessingConfiguration.TONEMAPPING_KHR_PBR_NEUTRAL;

const camera = new ArcRotateCamera('camera', -Math.PI / 2, 1.44, 7.5, Vector3.Zero(), scene);
Object.assign(camera, { fov: 0.61, wheelPrecision: 40, lowerRadiusLimit: 3 });
camera.attachControl();

const sun = new DirectionalLight('sun', new Vector3(-2, -4, 3), scene);
Object.assign(sun, { intensity: 2, position: new Vector3(2, 4, -3), autoCalcShadowZBounds: true });
const shadows = new ShadowGenerator(2048, sun);
Object.assign(shadows, { usePercentageCloserFiltering: true, bias: 0.005, normalBias: 0.03 });

// A grey room with three windows, as a Radiance file. Yours would be a .env file, or a photographed .hdr.
async function room(): Promise<BaseTexture> {
    const [width, height] = [128, 64];
    const pixels = Array.from({ length: width * height }, (_, i) => {
        const [across, down] = [(i % width) / width, Math.floor(i / width) / height];
        const isWindow = (3 * across) % 1 < 0.25 && down > 0.2 && down < 0.42;
        return isWindow ? [160, 160, 160, 131] : [...Array<number>(3).fill(230 - 150 * down), 127];
    });
    const header = `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`;
    const url = URL.createObjectURL(new Blob([header, Uint8Array.from(pixels.flat())]));
    const sky = new HDRCubeTexture(url, scene, 128, false, false);
    await new Promise((resolve) => sky.onLoadObservable.addOnce(resolve));
    await new HDRFiltering(engine, { quality: 64 }).prefilter(sky);
    return sky;
}

// A page opened from the disk may not fetch files, so it carries a copy of the set.
const { copies } = JSON.parse(document.getElementById('manifest')!.textContent) as { copies: Record<string, string> };
void SphereSet.load(location.protocol === 'file:' ? `data:;base64,${copies['set.ktx2']}` : 'set.ktx2').then(
    async (sphereSet) => {
        const material = new PBRMaterial('measured', scene);
        new SphereSetPlugin(material, { sphereSet });
        const knot = CreateTorusKnot(
            'knot',
            { radius: 1, tube: 0.38, radialSegments: 256, tubularSegments: 48 },
            scene,
        );
        Object.assign(knot, { material, receiveShadows: true });
        shadows.addShadowCaster(knot);
        scene.environmentTexture = await room();
        await scene.whenReadyAsync(true);
        engine.runRenderLoop(() => scene.render());
        scene.onAfterRenderObservable.addOnce(() => (canvas.id = 'drawn'));
        addEventListener('resize', () => engine.resize());
    },
);
