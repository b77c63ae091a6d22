// The glTF plugins, for either of three's renderers. Files travel as base64.
import { exportSphereSets, selectVariant, SphereSet, variantNames } from 'lustra-three';
import * as THREE from 'three';
import { GLTFExporter } from 'three/addons/exporters/GLTFExporter.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { bytesOf, PICTURE_SIDE, pictures } from './ballPictures.mjs';
import { encode, probeCamera } from './threeScenes.js';

const load = (glb, isPlain) =>
    (isPlain ? new GLTFLoader() : new GLTFLoader().register(globalThis.host.sphereSets)).parseAsync(
        Uint8Array.fromBase64(glb).buffer,
        '',
    );

function meshesOf(root) {
    const meshes = [];
    root.traverse((object) => object.isMesh && meshes.push(object));
    return meshes;
}

async function draw(object, { light, ambient = 0 }) {
    const lamp = new THREE.DirectionalLight(0xffffff, Math.PI);
    lamp.position.fromArray(light);
    meshesOf(object).forEach(({ material }) => (material.antialias = false));
    const scene = new THREE.Scene().add(object, lamp, new THREE.AmbientLight(0xffffff, ambient));
    return encode(await globalThis.host.draw(scene, probeCamera, 64));
}

// In three's own way: an image that is flipped, on a mesh whose v rises up it.
function textureOf(picture, settings) {
    const pixels = new globalThis.ImageData(new Uint8ClampedArray(bytesOf(picture)), PICTURE_SIDE);
    const canvas = Object.assign(document.createElement('canvas'), { width: PICTURE_SIDE, height: PICTURE_SIDE });
    canvas.getContext('2d').putImageData(pixels, 0, 0);
    const texture = new THREE.CanvasTexture(canvas, undefined, THREE.RepeatWrapping, THREE.RepeatWrapping);
    return Object.assign(texture, settings);
}

// What some balls of writeBalls.mjs should be, built by hand.
function builtBall(name, files) {
    const { Material, BlendMaterial } = globalThis.host;
    const sets = files.map((file) => new SphereSet(Uint8Array.fromBase64(file)));
    const tiled = { offset: new THREE.Vector2(0.25, 0), repeat: new THREE.Vector2(2, 1) };
    const color = (settings) =>
        textureOf((x, y) => pictures.color(x, y).with(3, 255), { colorSpace: THREE.SRGBColorSpace, ...settings });
    const alphaMap = textureOf((x, y) => Array(4).fill(pictures.holes(x, y)[3]).with(3, 255));
    const materials = {
        finished: () =>
            new Material({
                sphereSet: sets[0],
                recolor: true,
                color: new THREE.Color(0.9, 0.5, 0.7),
                map: color(tiled),
                roughness: 0.5,
                roughnessMap: textureOf(pictures.data, { channel: 1 }),
                sparkle: 0.3,
                sparkleMap: textureOf(pictures.data),
                flakeSize: 0.08,
                clearcoat: 0.9,
                clearcoatMap: textureOf(pictures.data),
                clearcoatRoughness: 0.5,
                clearcoatRoughnessMap: textureOf(pictures.data, tiled),
                clearcoatNormalMap: textureOf(pictures.normal),
                clearcoatNormalScale: new THREE.Vector2(0.5, 0.5),
                clearcoatIor: 1.9,
                clearcoatDarkening: 0.4,
                normalMap: textureOf(pictures.normal, tiled),
                normalScale: new THREE.Vector2(0.8, 0.8),
                aoMap: textureOf(pictures.data, { channel: 1 }),
                aoMapIntensity: 0.7,
                emissive: new THREE.Color(0.06, 0.03, 0),
                emissiveMap: color(),
                side: THREE.DoubleSide,
            }),
        cutOut: () => new Material({ sphereSet: sets[0], map: color(), alphaMap, alphaTest: 0.6 }),
        blended: () => {
            const alpha = { alphaMap, opacity: 0.8, transparent: true };
            return new BlendMaterial({ sphereSets: sets, mask: textureOf(pictures.mask), ...alpha });
        },
        withoutTangents: () => new Material({ sphereSet: sets[1], anisotropyRotation: 0.5 }),
        bare: () => new Material({ sphereSet: sets[0] }),
        blue: () => new Material({ sphereSet: sets[0], recolor: true, color: new THREE.Color(0.02, 0.1, 0.6) }),
    };
    const geometry = new THREE.SphereGeometry(1, 96, 48);
    geometry.setAttribute('uv1', geometry.attributes.uv.clone().applyMatrix3(new THREE.Matrix3().makeScale(3, 1)));
    return Object.assign(new THREE.Mesh(geometry, materials[name]()), { name });
}

async function loadedObjects({ glb, isPlain, variant, names }) {
    const gltf = await load(glb, isPlain);
    await selectVariant(gltf, variant ?? null);
    return names.map((name) => (name ? gltf.scene.getObjectByName(name) : gltf.scene));
}

// Some objects of a file by their names, in which '' is its whole scene; or with "sets", balls that are built by hand.
// With "changes", each material is a clone that takes them.
async function objectsOf({ sets, changes, ...job }) {
    const objects = sets ? job.names.map((name) => builtBall(name, sets)) : await loadedObjects(job);
    for (const mesh of changes ? objects.flatMap(meshesOf) : []) {
        mesh.material = Object.assign(mesh.material.clone(), changes);
    }

    return objects;
}

globalThis.drawObjects = async (job) => {
    const frames = [];
    for (const object of await objectsOf(job)) {
        frames.push(await draw(object, job));
    }

    return frames;
};

globalThis.exportObjects = async ({ keepsSets, ...job }) => {
    const objects = await objectsOf(job);
    const exporter = keepsSets ? new GLTFExporter().register(exportSphereSets) : new GLTFExporter();
    const state = () => JSON.stringify(objects.flatMap(meshesOf).map(({ material: it }) => [it.uuid, it.color]));
    const [before, glb] = [state(), await exporter.parseAsync(objects, { binary: true })];
    if (state() !== before) {
        throw new Error('The export changed the scene.');
    }

    return new Uint8Array(glb).toBase64();
};

globalThis.describeFile = async (glb) => {
    const gltf = await load(glb);
    const materials = meshesOf(gltf.scene).map(({ material }) => material);
    const sets = materials.flatMap(({ sphereSet, sphereSets }) => sphereSets ?? sphereSet ?? []);
    const { name, userData, side } = materials[0];
    return JSON.stringify([new Set(sets).size, name, userData, side === THREE.DoubleSide, variantNames(gltf)]);
};

// The names of some meshes' materials after each step of switching.
globalThis.switchVariants = async ({ glb, names }) => {
    const gltf = await load(glb);
    const shown = (root) => names.map((name) => root.getObjectByName(name).material.name).join();
    const steps = [];

    // The second variant has a texture to decode, so the first overtakes it.
    await Promise.all([selectVariant(gltf, 'second'), selectVariant(gltf, 'first')]);
    steps.push(shown(gltf.scene));
    await selectVariant(gltf, 'second');
    steps.push(shown(gltf.scene));
    const clone = gltf.scene.clone();
    await selectVariant(gltf, null, clone);
    steps.push(shown(clone), shown(gltf.scene));
    return [...steps, await selectVariant(gltf, 'third').catch((error) => error.message)];
};
