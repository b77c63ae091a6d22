// Scenes for either of three's renderers that try the sky's sun, and anti-aliasing. See threeScenes.js for the host.
import { SkySun, SphereSet } from 'lustra-three';
import * as THREE from 'three';
import { HDRLoader } from 'three/addons/loaders/HDRLoader.js';
import { encode, environments, probeCamera } from './threeScenes.js';

const SIDE = 64;
const shape = new THREE.SphereGeometry(1, 128, 64);
const draw = (scene, side = SIDE) => globalThis.host.draw(scene, probeCamera, side);
const materialOf = (set, others) =>
    new globalThis.host.Material({ sphereSet: new SphereSet(Uint8Array.fromBase64(set)), ...others });

// RGBA floats of an even haze, and a sun of a few pixels. "toward" gives a pixel's direction and solid angle.
function paint({ haze, sun, intensity }, count, toward) {
    const inSun = (pixel) => toward(pixel)[0].angleTo(new THREE.Vector3(...sun)) < 0.02;
    const pixels = [...Array(count).keys()].filter(inSun);
    const solidAngle = pixels.reduce((sum, pixel) => sum + toward(pixel)[1], 0);
    const data = new Float32Array(4 * count).fill(haze);
    const color = intensity.map((channel) => haze + (Math.PI * channel) / solidAngle);
    pixels.forEach((pixel) => data.set(color, 4 * pixel));
    return data;
}

// With the halves clipped as three's HDRLoader clips them.
function toTexture(data, width, height, type) {
    const halves = () => Uint16Array.from(data, (value) => THREE.DataUtils.toHalfFloat(Math.min(value, 65504)));
    const texture = new THREE.DataTexture(type === THREE.FloatType ? data : halves(), width, height, undefined, type);
    return Object.assign(texture, { minFilter: THREE.LinearFilter, magFilter: THREE.LinearFilter, needsUpdate: true });
}

function panorama(light, flipY = true, type = THREE.HalfFloatType) {
    const [width, height] = [512, 256];
    const data = paint(light, width * height, (pixel) => {
        const v = (Math.floor(pixel / width) + 0.5) / height;
        const azimuth = 2 * Math.PI * (((pixel % width) + 0.5) / width - 0.5);
        const polar = Math.PI * (flipY ? v : 1 - v);
        const direction = new THREE.Vector3().setFromSphericalCoords(1, polar, Math.PI / 2 - azimuth);
        return [direction, Math.sin(Math.PI * v) * (Math.PI / height) ** 2];
    });
    const mapping = THREE.EquirectangularReflectionMapping;
    return Object.assign(toTexture(data, width, height, type), { mapping, flipY });
}

function toRadianceUrl({ data, width, height }) {
    const bytes = Uint8ClampedArray.from(data, (value, i) => {
        const exponent = Math.floor(Math.log2(Math.max(...data.subarray(i & ~3, i | 3)))) + 1;
        return i % 4 < 3 ? 255 * value * 2 ** -exponent : exponent + 128;
    });
    const header = `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`;
    return globalThis.URL.createObjectURL(new globalThis.Blob([header, bytes]));
}

// In OpenGL's order, with x mirrored, as three reads a loaded cube map.
function cube(light) {
    const side = 128;
    const data = paint(light, 6 * side * side, (pixel) => {
        const [s, t] = [pixel % side, Math.floor(pixel / side) % side].map((texel) => (2 * texel + 1) / side - 1);
        const faces = [[1, -t, -s], [-1, -t, s], [s, 1, t], [s, -1, -t], [s, -t, 1], [-s, -t, -1]];
        const [x, y, z] = faces[Math.floor(pixel / side / side)];
        return [new THREE.Vector3(-x, y, z), (2 / side) ** 2 / Math.hypot(x, y, z) ** 3];
    });
    const faces = [0, 1, 2, 3, 4, 5].map((face) =>
        toTexture(data.slice(4 * side * side * face, 4 * side * side * (face + 1)), side, side, THREE.HalfFloatType),
    );
    const filters = { minFilter: THREE.LinearFilter, generateMipmaps: false };
    return Object.assign(new THREE.CubeTexture(faces), { type: THREE.HalfFloatType, needsUpdate: true, ...filters });
}

// Each leaves the scene with this light, however it gets there.
const ways = {
    panorama: ({ scene, light }) => (scene.environment = panorama(light)),
    bottomRowFirst: ({ scene, light }) => (scene.environment = panorama(light, false)),
    cube: ({ scene, light }) => (scene.environment = cube(light)),
    floatsBeyondHalves({ scene, light }, gain = 1e7) {
        const brighter = { ...light, haze: gain * light.haze, intensity: light.intensity.map((value) => gain * value) };
        [scene.environment, scene.environmentIntensity] = [panorama(brighter, true, THREE.FloatType), 1 / gain];
    },
    // The loader clips all three channels of this sun.
    async loadedBeyondHalves(given) {
        ways.floatsBeyondHalves(given, 1e3);
        const map = await new HDRLoader().loadAsync(toRadianceUrl(given.scene.environment.image));
        given.scene.environment = Object.assign(map, { mapping: THREE.EquirectangularReflectionMapping });
    },
    turned({ scene, light }) {
        scene.environmentRotation.set(0.4, 1.1, -0.3);
        const back = new THREE.Quaternion().setFromEuler(scene.environmentRotation).invert();
        const sun = new THREE.Vector3(...light.sun).applyQuaternion(back).toArray();
        scene.environment = panorama({ sun, haze: light.haze / 2, intensity: light.intensity.map((c) => c / 2) });
        scene.environmentIntensity = 2;
    },
    ofTheMaterial({ scene, light, material }) {
        scene.environment = panorama({ ...light, haze: 9 });
        Object.assign(material, { envMap: panorama(light), needsUpdate: true });
    },
    async edited({ scene, light }) {
        scene.environment = panorama({ ...light, haze: 9 });
        await draw(scene);
        scene.environment.image.data.set(panorama(light).image.data);
        scene.environment.needsUpdate = true;
    },
    async sunAsALight({ scene, light }) {
        ways.turned({ scene, light });
        const map = scene.environment;
        scene.add(new SkySun());
        await draw(scene);
        if (scene.environment === map || !(scene.children.at(-1).intensity > 0)) {
            throw new Error('The sun is still in the map.');
        }
    },
    async sunAsALightOnLambert(given) {
        given.scene.children[0].material = globalThis.host.lambertUnderSky?.() ?? new THREE.MeshLambertMaterial();
        await ways.sunAsALight(given);
    },
    async sunGivenBack(given) {
        await ways.sunAsALight(given);
        given.scene.children.at(-1).removeFromParent();
    },
    async sunOfTheNextMap({ scene, light }) {
        await ways.sunAsALight({ scene, light: { ...light, sun: [0, 1, 0] } });
        scene.environmentRotation.set(0, 0, 0);
        [scene.environment, scene.environmentIntensity] = [panorama(light), 1];
    },
    // Three's own prefilter has no place for a sun, so that is a lamp here.
    async prefilteredAfterAnother({ scene, light }) {
        scene.environment = panorama({ ...light, haze: 9 });
        await draw(scene);
        scene.environment = globalThis.host.prefiltered(panorama({ ...light, intensity: [0, 0, 0] }));
        const lamp = new THREE.DirectionalLight(new THREE.Color(...light.intensity), Math.PI);
        lamp.position.fromArray(light.sun);
        scene.add(lamp);
    },
};

globalThis.underSun = async ({ set, way, light }) => {
    const material = materialOf(set, { antialias: false });
    const scene = new THREE.Scene().add(new THREE.Mesh(shape, material));
    await ways[way]({ scene, light, material });
    const frame = encode(await draw(scene));
    scene.environment.dispose();
    return frame;
};

const total = (pixels) => pixels.reduce((sum, value, i) => (i % 4 < 3 ? sum + value : sum), 0);

// The total light of a ball of 32 pixels at 16 places within a pixel, under a lamp or a sky. Without a set it is
// three's own metal of roughness 0.1.
globalThis.totalsInMotion = async ({ set, light, environment, ...others }) => {
    const material = set ? materialOf(set, others) : new THREE.MeshStandardMaterial({ metalness: 1, roughness: 0.1 });
    const [ball, lamp] = [new THREE.Mesh(shape, material), new THREE.DirectionalLight(0xffffff, light ? Math.PI : 0)];
    const scene = Object.assign(new THREE.Scene().add(ball, lamp), { environment: environments[environment] ?? null });
    lamp.position.fromArray(light ?? [0, 0, 1]);
    ball.scale.setScalar(32 / SIDE);
    const totals = [];
    for (let step = 0; step < 16; step++) {
        ball.position.set(step % 4, Math.floor(step / 4), 0).multiplyScalar(2 / SIDE / 4);
        totals.push(total(await draw(scene)));
    }

    return totals;
};

// Each is rounded once. Mesa's own gain half a step at every level, which takes most of the shortening out of a normal.
function mipmapsOf(texels, side) {
    return Array.from({ length: Math.log2(side) + 1 }, (_, level) => {
        const width = side >> level;
        const means = new Float32Array(4 * width * width);
        texels.forEach((value, i) => {
            const [x, y] = [((i >> 2) % side) >> level, Math.floor((i >> 2) / side) >> level];
            means[4 * (y * width + x) + (i % 4)] += value / 4 ** level;
        });
        return { data: Uint8Array.from(means, Math.round), width, height: width };
    });
}

// A ball with bumps of a normal map that has 512 texels each way, and slopes that are Gaussian with this deviation.
globalThis.bumpyBall = async ({ set, slope, length = 1, light, side, ...others }) => {
    const gaussian = () =>
        Math.sqrt(-2 * Math.log(1 - THREE.MathUtils.seededRandom())) * Math.cos(6.283 * THREE.MathUtils.seededRandom());
    THREE.MathUtils.seededRandom(1);
    const texels = new Uint8ClampedArray(4 * 512 * 512);
    for (let i = 0; i < texels.length; i += 4) {
        const normal = new THREE.Vector3(slope * gaussian(), slope * gaussian(), 1).setLength(length);
        texels.set(normal.addScalar(1).multiplyScalar(127.5).toArray(), i);
    }

    const normalMap = Object.assign(new THREE.DataTexture(new Uint8Array(texels.buffer), 512, 512), {
        mipmaps: mipmapsOf(texels, 512),
        minFilter: THREE.LinearMipmapLinearFilter,
        magFilter: THREE.LinearFilter,
        wrapS: THREE.RepeatWrapping,
        wrapT: THREE.RepeatWrapping,
        needsUpdate: true,
    });
    normalMap.repeat.set(8, 4);
    const lamp = new THREE.DirectionalLight(0xffffff, Math.PI);
    lamp.position.fromArray(light);
    const ball = new THREE.Mesh(shape, materialOf(set, { normalMap, ...others }));
    return encode(await draw(new THREE.Scene().add(ball, lamp), side));
};
