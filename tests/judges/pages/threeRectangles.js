// Scenes under a RectAreaLight, on a page that loads three's tables for such lamps only to time its own material. See
// threeScenes.js for the host.
import { SphereSet } from 'lustra-three';
import * as THREE from 'three';
import { RectAreaLightUniformsLib } from 'three/addons/lights/RectAreaLightUniformsLib.js';
import { encode, probeCamera } from './threeScenes.js';

const [fineBall, coarseBall] = [256, 64].map((segments) => new THREE.SphereGeometry(1, segments, segments / 2));
const setOf = (file) => new SphereSet(Uint8Array.fromBase64(file));

// Without coordinates the grain circles the vertical, as on the probe.
fineBall.deleteAttribute('uv');

function lampOf({ center, width, height, radiance, target = [0, 0, 0] }) {
    const lamp = new THREE.RectAreaLight(0xffffff, radiance, width, height);
    lamp.position.fromArray(center);
    lamp.lookAt(...target);
    return lamp;
}

// With a second set it is a blend, in which that set has a quarter.
function materialOf({ set, second, antialias = false }) {
    const { Material, BlendMaterial } = globalThis.host;
    if (!second) {
        return new Material({ sphereSet: setOf(set), antialias });
    }

    const mask = new THREE.DataTexture(Float32Array.of(0.25, 0, 0, 1), 1, 1, THREE.RGBAFormat, THREE.FloatType);
    mask.needsUpdate = true;
    return new BlendMaterial({ sphereSets: [set, second].map(setOf), mask, antialias });
}

// A frame under each lamp: of the probe, or of a flat square that fills its frame.
globalThis.underRectangles = async ({ lamps, side, isFlat, ...source }) => {
    const mesh = new THREE.Mesh(isFlat ? new THREE.PlaneGeometry(2, 2) : fineBall, materialOf(source));
    const scene = new THREE.Scene().add(mesh);
    const frames = [];
    for (const lamp of lamps.map(lampOf)) {
        frames.push(encode(await globalThis.host.draw(scene.add(lamp), probeCamera, side)));
        scene.remove(lamp);
    }

    return frames;
};

// A frame of a ball of 16 pixels at each of 16 places within a pixel.
globalThis.movingUnderRectangle = async ({ lamp, ...source }) => {
    const side = 32;
    const ball = new THREE.Mesh(coarseBall, materialOf(source));
    const scene = new THREE.Scene().add(ball, lampOf(lamp));
    ball.scale.setScalar(16 / side);
    const frames = [];
    for (let step = 0; step < 16; step++) {
        ball.position.set(step % 4, Math.floor(step / 4), 0).multiplyScalar(2 / side / 4);
        frames.push(encode(await globalThis.host.draw(scene, probeCamera, side)));
    }

    return frames;
};

// The least milliseconds a frame of a ball: in MeshStandardMaterial, in MeshPhysicalMaterial with a clear coat and
// iridescence, and then in each set.
globalThis.timesUnderRectangle = ({ sets, lamp, side, rounds }) => {
    RectAreaLightUniformsLib.init();
    const renderer = new THREE.WebGLRenderer();
    const gl = renderer.getContext();
    renderer.setSize(side, side);
    const materials = [
        new THREE.MeshStandardMaterial({ roughness: 0.4 }),
        new THREE.MeshPhysicalMaterial({ roughness: 0.4, clearcoat: 1, iridescence: 1 }),
        ...sets.map((set) => materialOf({ set, antialias: true })),
    ];
    const ball = new THREE.Mesh(coarseBall);
    const scene = new THREE.Scene().add(ball, lampOf(lamp));
    const times = materials.map(() => Infinity);
    for (let turn = 0; turn < rounds * materials.length; turn++) {
        const [index, start] = [turn % materials.length, globalThis.performance.now()];
        ball.material = materials[index];
        renderer.render(scene, probeCamera);
        gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        times[index] = Math.min(times[index], globalThis.performance.now() - start);
    }

    return times;
};
