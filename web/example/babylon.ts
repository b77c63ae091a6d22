import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { RectAreaLight } from '@babylonjs/core/Lights/rectAreaLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import { ImageProcessingConfiguration } from '@babylonjs/core/Materials/imageProcessingConfiguration.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { HDRCubeTexture } from '@babylonjs/core/Materials/Textures/hdrCubeTexture.js';
import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateDisc } from '@babylonjs/core/Meshes/Builders/discBuilder.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { CreatePlane } from '@babylonjs/core/Meshes/Builders/planeBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import { CreateTorus } from '@babylonjs/core/Meshes/Builders/torusBuilder.js';
import { CreateTorusKnot } from '@babylonjs/core/Meshes/Builders/torusKnotBuilder.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { Tools } from '@babylonjs/core/Misc/tools.js';
import { Scene } from '@babylonjs/core/scene.js';
import { SkySun, SphereSet, SphereSetPlugin } from 'lustra-babylon';
import { toRadianceFile } from './radianceFile.js';
import { sunnySky } from './sunnySky.js';

type FinishNumber = 'roughness' | `clearcoat${'' | 'Roughness' | 'Ior' | 'Darkening'}` | 'sparkle' | 'flakeSize';

// What the export holds: its sets, how often each of its maps repeats, and the finish that those lack.
const manifest = JSON.parse(document.getElementById('manifest')!.textContent) as {
    sets: string[];
    repeats: Partial<Record<string, number>>;

    /** A captured sample's width over its height, its depth in widths, and how many copies to show side by side. */
    sample: { aspect: number; depth: number; across: number } | null;
    anisotropy: number;
    anisotropyRotation: number;
    finish: { color?: [number, number, number] } & Partial<Record<FinishNumber, number>>;
    copies: Record<string, string>;
};

// A page opened from the disk may not fetch files, so it carries a copy of each.
const isOnDisk = location.protocol === 'file:';
const urlOf = (file: string): string => (isOnDisk ? `data:;base64,${manifest.copies[file]}` : file);

// Babylon's area light fetches tables from its web site, for the highlights of its own materials. A set needs none.
Tools.PreprocessUrl = (url) => (url.endsWith('areaLightsLTC.bin') ? 'data:,' : url);

const canvas = document.body.appendChild(document.createElement('canvas'));
Object.assign(canvas.style, { width: '100vw', height: '100vh', outline: 'none' });
const engine = new Engine(canvas, true, {}, true);
const scene = new Scene(engine);
scene.imageProcessingConfiguration.toneMappingEnabled = true;
scene.imageProcessingConfiguration.toneMappingType = ImageProcessingConfiguration.TONEMAPPING_KHR_PBR_NEUTRAL;

const camera = new ArcRotateCamera('camera', -Math.PI / 2, 1.46, 9.5, new Vector3(0, -0.35, 0), scene);
Object.assign(camera, { fov: 0.61, wheelPrecision: 40, lowerRadiusLimit: 3, upperRadiusLimit: 40 });
camera.attachControl();

const withMaterial = (mesh: Mesh, settings: Partial<PBRMaterial>): Mesh =>
    Object.assign(mesh, { material: Object.assign(new PBRMaterial(mesh.name, scene), settings) });

// Any .hdr, .exr or .env would do as well.
const sky = new HDRCubeTexture(URL.createObjectURL(toRadianceFile(sunnySky())), scene, 256);
sky.rotationY = -Math.PI / 2;
scene.environmentTexture = sky;

const softbox = new RectAreaLight('softbox', Vector3.Zero(), 3, 2, scene);
const panel = withMaterial(CreatePlane('panel', { width: 3, height: 2 }, scene), { unlit: true });
panel.position.set(3.8, 0.4, -0.6);
panel.lookAt(panel.position.scale(2));
Object.assign(softbox, { parent: panel, intensity: 4 });

const FLOOR = -2;
const floor = withMaterial(CreateDisc('floor', { radius: 5, tessellation: 96 }, scene), {
    albedoColor: Color3.FromHexString('#8a847c').toLinearSpace(),
    metallic: 0,
    specularIntensity: 0,
});
Object.assign(floor, { position: new Vector3(0, FLOOR, 0), rotation: new Vector3(Math.PI / 2, 0, 0) });
floor.receiveShadows = true;

function loadMap(name: string, gammaSpace = false): Texture | null {
    const repeat = manifest.repeats[name];
    const settings = { uScale: repeat, vScale: repeat, gammaSpace };
    return repeat === undefined ? null : Object.assign(new Texture(urlOf(`${name}.png`), scene), settings);
}

function addCoat({ clearCoat }: PBRMaterial): void {
    const { clearcoat: intensity = 0, clearcoatRoughness: roughness = 0, clearcoatIor = 1.5 } = manifest.finish;
    Object.assign(clearCoat, { isEnabled: intensity > 0, intensity, roughness, indexOfRefraction: clearcoatIor });
    clearCoat.texture = loadMap('coat');
    clearCoat.textureRoughness = loadMap('coat-roughness');
    clearCoat.bumpTexture = loadMap('coat-normal');
    clearCoat.useRoughnessFromMainTexture = clearCoat.remapF0OnInterfaceChange = false;
}

function addSets(material: PBRMaterial, sphereSets: SphereSet[]): void {
    const { color, roughness = null, clearcoatDarkening: clearCoatDarkening, sparkle, flakeSize } = manifest.finish;
    const [mask, sparkleTexture] = ['mask', 'sparkle'].map((name) => loadMap(name) ?? undefined);
    const finish = { recolor: color !== undefined, clearCoatDarkening, sparkle, sparkleTexture, flakeSize };
    new SphereSetPlugin(material, { sphereSets, mask, ...finish });
    material.albedoColor = new Color3(...(color ?? [1, 1, 1]));
    material.albedoTexture = loadMap('finish-color', true);
    material.roughness = roughness;
    material.metallicTexture = loadMap('finish-roughness');
}

async function loadMaterial(): Promise<PBRMaterial> {
    const material = new PBRMaterial('measured', scene);
    material.bumpTexture = loadMap('normal');
    material.ambientTexture = loadMap('occlusion');
    material.invertNormalMapX = material.invertNormalMapY = !scene.useRightHandedSystem;
    material.useRoughnessFromMetallicTextureAlpha = false;
    material.useRoughnessFromMetallicTextureGreen = true;
    addCoat(material);
    const sphereSets = await Promise.all(manifest.sets.map((file) => SphereSet.load(urlOf(file))));
    if (sphereSets.length > 0) {
        addSets(material, sphereSets);
        return material;
    }

    material.albedoTexture = loadMap('basecolor', true);
    material.metallicTexture = material.metallicReflectanceTexture = loadMap('metallic-roughness');
    material.metallic = material.roughness = 1;
    material.useMetallnessFromMetallicTextureBlue = true;
    material.useOnlyMetallicFromMetallicReflectanceTexture = true;
    const { anisotropy: intensity, anisotropyRotation: angle } = manifest;
    Object.assign(material.anisotropy, { isEnabled: intensity > 0, intensity, angle });

    // Without those tables, the softbox has no highlight to give.
    softbox.dispose();
    panel.dispose();
    return material;
}

// Without tangents the grain follows the UVs triangle by triangle, and a thin highlight is jagged.
function knot(): Mesh {
    const [rings, around] = [256, 48];
    const mesh = CreateTorusKnot('knot', { radius: 1, tube: 0.38, radialSegments: rings, tubularSegments: around });
    const positions = mesh.getVerticesData('position')!;
    const point = (i: number): Vector3 => Vector3.FromArray(positions, 3 * ((i + rings * around) % (rings * around)));
    const along = (i: number): Vector3 => point(i + around).subtract(point(i - around));
    const tangents = Array.from({ length: positions.length / 3 }, (_, i) => [...along(i).normalize().asArray(), 1]);
    mesh.setVerticesData('tangent', tangents.flat());
    return mesh;
}

// A knot would stretch maps along its length. Babylon's ball has v downward, so it is turned over.
function mainShape(): Mesh {
    return Object.keys(manifest.repeats).length > 0
        ? Object.assign(CreateSphere('ball', { diameter: 3.6 }, scene), { rotation: new Vector3(Math.PI, 0, 0) })
        : knot();
}

// Babylon's own displacement turns a map over, and replaces normals whose slopes the normal map has already.
async function displace(mesh: Mesh, heights: Texture, depth: number): Promise<void> {
    await new Promise<void>((resolve) => Texture.WhenAllReady([heights], resolve));
    const [levels, { width, height }] = [(await heights.readPixels()) as Uint8Array, heights.getSize()];
    const [points, normals, uvs] = ['position', 'normal', 'uv'].map((kind) => mesh.getVerticesData(kind)!);
    const texel = (place: number, count: number): number => Math.floor((place - Math.floor(place)) * count);
    const lift = (i: number): number => {
        const [x, y] = [texel(uvs[2 * i] * heights.uScale, width), texel(uvs[2 * i + 1] * heights.vScale, height)];
        return (levels[4 * (y * width + x)] / 255 - 0.5) * depth;
    };
    const moved = points.map((value, i) => value + normals[i] * lift(Math.floor(i / 3)));
    mesh.setVerticesData('position', moved);
}

// A sample is shown as a panel of its own proportions. A unit of the panel's coordinates is one copy of it.
async function samplePanel({ aspect, depth, across }: NonNullable<typeof manifest.sample>): Promise<Mesh> {
    const [width, heights] = [3.8 * Math.min(aspect, 1), loadMap('height')];
    const mesh = CreateGround('sample', { width, height: width / aspect, subdivisions: 384 }, scene);
    const uvs = mesh.getVerticesData('uv')!.map((place) => 0.0005 + place * (across - 0.001));
    mesh.setVerticesData('uv', uvs).rotation.set(0.5 - Math.PI / 2, -0.3, 0);
    if (heights) {
        await displace(mesh, heights, (depth * width) / (across * heights.uScale));
    }

    return mesh;
}

// Beads and rings down to a few pixels, on which a sharp highlight would flicker without anti-aliasing.
function smallParts(): Mesh[] {
    return Array.from({ length: 24 }, (_, i) => {
        const [size, turn] = [0.24 * 0.75 ** (i % 6), ((i - 5.5) * Math.PI) / 12];
        const part =
            i % 12 < 6
                ? CreateSphere('bead', { diameter: 2 * size, segments: 12 }, scene)
                : CreateTorus('ring', { diameter: 1.6 * size, thickness: 0.4 * size, tessellation: 32 }, scene);
        part.position.set(2.2 * Math.sin(turn), FLOOR + size, -2.2 * Math.cos(turn));
        part.rotation.set(Math.PI / 2, -turn, 0);
        return part;
    });
}

// The sky alone would light the material just as well. Taking its sun makes that cast shadows.
void Promise.all([loadMaterial(), SkySun.take(scene)]).then(async ([material, sun]) => {
    const shadows = new ShadowGenerator(2048, sun!);
    Object.assign(shadows, { usePercentageCloserFiltering: true, bias: 0.005, normalBias: 0.03 });
    for (const mesh of manifest.sample ? [await samplePanel(manifest.sample)] : [mainShape(), ...smallParts()]) {
        shadows.addShadowCaster(Object.assign(mesh, { material, receiveShadows: true }));
    }

    // The scene's map is by now a copy without the sun, so the first is free to be the backdrop.
    sky.coordinatesMode = Texture.SKYBOX_MODE;
    const backdrop = { reflectionTexture: sky, backFaceCulling: false, disableLighting: true, microSurface: 1 };
    withMaterial(CreateBox('sky', { size: 1000 }, scene), backdrop).infiniteDistance = true;

    await scene.whenReadyAsync(true);
    engine.runRenderLoop(() => scene.render());
    scene.onAfterRenderObservable.addOnce(() => (canvas.id = 'drawn'));
    addEventListener('resize', () => engine.resize());
});
