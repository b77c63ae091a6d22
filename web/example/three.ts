import { SphereSetBlendMaterial, SphereSetLoader, SphereSetMaterial } from 'lustra-three';
import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { RoomEnvironment } from 'three/addons/environments/RoomEnvironment.js';

const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.toneMapping = THREE.NeutralToneMapping;
renderer.shadowMap.enabled = true;
document.body.append(renderer.domElement);

const scene = new THREE.Scene();
scene.background = new THREE.Color(0x202227);
scene.environment = new THREE.PMREMGenerator(renderer).fromScene(new RoomEnvironment()).texture;
scene.environmentIntensity = 0.6;

const sun = new THREE.DirectionalLight(0xffffff, 2);
sun.position.set(2, 4, 3);
sun.castShadow = true;
sun.shadow.mapSize.setScalar(2048);
sun.shadow.normalBias = 0.03;
scene.add(sun);

const camera = new THREE.PerspectiveCamera(35);
camera.position.set(0, 1, 7.5);

const draw = (): void => renderer.render(scene, camera);
new OrbitControls(camera, renderer.domElement).addEventListener('change', draw);

function resize(): void {
    renderer.setPixelRatio(devicePixelRatio);
    renderer.setSize(innerWidth, innerHeight);
    camera.aspect = innerWidth / innerHeight;
    camera.zoom = Math.min(camera.aspect, 1);
    camera.updateProjectionMatrix();
    draw();
}

// What the export holds: its sets, and how often each of its maps repeats.
const manifest = JSON.parse(document.getElementById('manifest')!.textContent) as {
    sets: string[];
    repeats: Partial<Record<string, number>>;
    anisotropy: number;
    anisotropyRotation: number;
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

async function loadMaterial(): Promise<THREE.Material> {
    const sphereSets = await Promise.all(manifest.sets.map((file) => new SphereSetLoader().loadAsync(file)));
    const [normalMap, mask, packed] = await Promise.all(
        ['normal', 'mask', 'metallic-roughness'].map((name) => loadMap(name)),
    );
    if (sphereSets.length > 0) {
        return mask || normalMap
            ? new SphereSetBlendMaterial({ sphereSets, mask: mask ?? undefined, normalMap })
            : new SphereSetMaterial({ sphereSet: sphereSets[0] });
    }

    return new THREE.MeshPhysicalMaterial({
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

void loadMaterial().then((material) => {
    const mesh = new THREE.Mesh(chooseShape(), material);
    mesh.castShadow = mesh.receiveShadow = true;
    scene.add(mesh);
    addEventListener('resize', resize);
    resize();
});
