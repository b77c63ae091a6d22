import { SkySun, SphereSetBlendMaterial, SphereSetLoader, SphereSetMaterial } from 'lustra-three';
import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { RectAreaLightUniformsLib } from 'three/addons/lights/RectAreaLightUniformsLib.js';
import { sunnySky } from './sunnySky.js';

const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.toneMapping = THREE.NeutralToneMapping;
renderer.shadowMap.enabled = true;
document.body.append(renderer.domElement);

// Any map from HDRLoader or EXRLoader would do as well.
const { data, width, height } = sunnySky();
const halves = Uint16Array.from(data, (value) => THREE.DataUtils.toHalfFloat(value));
const sky = new THREE.DataTexture(halves, width, height, THREE.RGBAFormat, THREE.HalfFloatType);
sky.mapping = THREE.EquirectangularReflectionMapping;
sky.minFilter = sky.magFilter = THREE.LinearFilter;
sky.flipY = sky.needsUpdate = true;

const scene = new THREE.Scene();
scene.background = scene.environment = sky;

// The sky alone would light the material just as well. This makes its sun cast shadows.
const sun = new SkySun();
sun.castShadow = true;
sun.shadow.mapSize.setScalar(2048);
sun.shadow.normalBias = 0.03;
scene.add(sun);

// Only three's own materials need these tables.
RectAreaLightUniformsLib.init();
const softbox = new THREE.RectAreaLight(0xffffff, 4, 3, 2);
softbox.add(new THREE.Mesh(new THREE.PlaneGeometry(3, 2), new THREE.MeshBasicMaterial({ side: THREE.BackSide })));
softbox.position.set(3.8, 0.4, 0.6);
softbox.lookAt(0, 0, 0);
scene.add(softbox);

const FLOOR = -2;
const floorShape = new THREE.CircleGeometry(5, 96).rotateX(-Math.PI / 2).translate(0, FLOOR, 0);
const floor = new THREE.Mesh(floorShape, new THREE.MeshLambertMaterial({ color: 0x8a847c }));
floor.receiveShadow = true;
scene.add(floor);

const camera = new THREE.PerspectiveCamera(35);
camera.position.set(0, 0.7, 9.5);

const draw = (): void => renderer.render(scene, camera);
const controls = new OrbitControls(camera, renderer.domElement);
controls.target.y = -0.35;
controls.update();
controls.addEventListener('change', draw);

function resize(): void {
    renderer.setPixelRatio(devicePixelRatio);
    renderer.setSize(innerWidth, innerHeight);
    camera.aspect = innerWidth / innerHeight;
    camera.zoom = Math.min(camera.aspect, 1);
    camera.updateProjectionMatrix();
    draw();
}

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
if (location.protocol === 'file:') {
    THREE.DefaultLoadingManager.setURLModifier((file) => `data:;base64,${manifest.copies[file]}`);
}

async function loadMap(name: string, colorSpace: string = THREE.NoColorSpace): Promise<THREE.Texture | null> {
    const repeat = manifest.repeats[name];
    if (repeat === undefined) {
        return null;
    }

    const map = await new THREE.TextureLoader().loadAsync(`${name}.png`);
    map.repeat.setScalar(repeat);
    return Object.assign(map, { colorSpace, anisotropy: 8, wrapS: THREE.RepeatWrapping, wrapT: THREE.RepeatWrapping });
}

async function loadCoatMaps(): Promise<Record<string, THREE.Texture | null>> {
    return {
        clearcoatMap: await loadMap('coat'),
        clearcoatRoughnessMap: await loadMap('coat-roughness'),
        clearcoatNormalMap: await loadMap('coat-normal'),
    };
}

const PANEL_SIDE = 3.8;

// A sample is shown as a panel of its own proportions. A unit of the panel's coordinates is one copy of it.
function panel({ aspect, across }: NonNullable<typeof manifest.sample>): THREE.BufferGeometry {
    const width = PANEL_SIDE * Math.min(aspect, 1);
    const shape = new THREE.PlaneGeometry(width, width / aspect, 384, 384).rotateX(-0.5).rotateY(0.3);
    const uvs = shape.getAttribute('uv').array;
    uvs.set(uvs.map((place) => 0.0005 + place * (across - 0.001)));
    return shape;
}

async function loadRelief(): Promise<THREE.MeshStandardMaterialParameters> {
    const { aspect = 1, depth = 0, across = 1 } = manifest.sample ?? {};
    const scale = (depth * PANEL_SIDE * Math.min(aspect, 1)) / (across * (manifest.repeats.height ?? 1));
    const [aoMap, displacementMap] = await Promise.all([loadMap('occlusion'), loadMap('height')]);
    return { aoMap, displacementMap, displacementScale: scale, displacementBias: -scale / 2 };
}

async function loadMaterial(): Promise<THREE.Material> {
    const sphereSets = await Promise.all(manifest.sets.map((file) => new SphereSetLoader().loadAsync(file)));
    const [normalMap, mask, packed] = await Promise.all(
        ['normal', 'mask', 'metallic-roughness'].map((name) => loadMap(name)),
    );
    const { color, ...numbers } = manifest.finish;
    const coatMaps = await loadCoatMaps();
    if (sphereSets.length > 0) {
        const finish = {
            ...numbers,
            ...coatMaps,
            ...(color && { recolor: true, color: new THREE.Color(...color) }),
            map: await loadMap('finish-color', THREE.SRGBColorSpace),
            roughnessMap: await loadMap('finish-roughness'),
            sparkleMap: await loadMap('sparkle'),
        };
        return mask || normalMap
            ? new SphereSetBlendMaterial({ sphereSets, mask: mask ?? undefined, normalMap, ...finish })
            : new SphereSetMaterial({ sphereSet: sphereSets[0], ...finish });
    }

    return new THREE.MeshPhysicalMaterial({
        ...numbers,
        ...coatMaps,
        map: await loadMap('basecolor', THREE.SRGBColorSpace),
        roughnessMap: packed,
        metalness: 1,
        metalnessMap: packed,
        specularIntensityMap: packed,
        normalMap,
        anisotropy: manifest.anisotropy,
        anisotropyRotation: manifest.anisotropyRotation,
    });
}

// Its grain runs about its axis, and so in circles on its ends. The profile has a small bevel at each.
function turnedCylinder(): THREE.BufferGeometry {
    const end = [0.001, 1.1, 1.16, 1.19, 1.2, 1.2].map((x, i) => new THREE.Vector2(x, [1, 1, 1, 0.99, 0.96, 0.9][i]));
    const profile = [...end.map(({ x, y }) => new THREE.Vector2(x, -y)), ...end.reverse()];
    const cylinder = new THREE.LatheGeometry(profile, 256);
    const points = cylinder.getAttribute('position');
    const tangents = Array.from({ length: points.count }, (_, i) => [points.getZ(i), 0, -points.getX(i), 1]);
    cylinder.setAttribute('tangent', new THREE.Float32BufferAttribute(tangents.flat(), 4));
    return cylinder.rotateX(0.27).scale(1.3, 1.3, 1.3);
}

// The address may end in #knot, #ball or #cylinder. A knot would stretch maps along its length.
function chooseShape(): THREE.BufferGeometry {
    const name = location.hash || (Object.keys(manifest.repeats).length > 0 ? '#ball' : '#knot');
    if (name === '#cylinder') {
        return turnedCylinder();
    }

    return name === '#ball' ? new THREE.SphereGeometry(1.8, 128, 64) : new THREE.TorusKnotGeometry(1, 0.38, 256, 48);
}

// Beads and rings down to a few pixels, on which a sharp highlight would flicker without anti-aliasing.
function smallParts(): THREE.BufferGeometry[] {
    return Array.from({ length: 24 }, (_, i) => {
        const size = 0.24 * 0.75 ** (i % 6);
        const part = i % 12 < 6 ? new THREE.SphereGeometry(size) : new THREE.TorusGeometry(size / 1.25, size / 5, 24);
        return part.translate(0, FLOOR + size, 2.2).rotateY(((i - 5.5) * Math.PI) / 12);
    });
}

void Promise.all([loadMaterial(), loadRelief()]).then(([material, relief]) => {
    Object.assign(material, relief, manifest.sample && { side: THREE.DoubleSide });
    for (const shape of manifest.sample ? [panel(manifest.sample)] : [chooseShape(), ...smallParts()]) {
        // Without tangents the grain follows the UVs triangle by triangle, and a thin highlight is jagged.
        if (!shape.hasAttribute('tangent')) {
            shape.computeTangents();
        }

        scene.add(Object.assign(new THREE.Mesh(shape, material), { castShadow: true, receiveShadow: true }));
    }

    addEventListener('resize', resize);
    resize();
});
