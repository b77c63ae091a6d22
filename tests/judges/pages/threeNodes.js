// The scenes on WebGPURenderer, and MaterialX. Call start first.
import { SphereSetMaterial } from 'lustra-three';
import { SphereSetNodeMaterial } from 'lustra-three/webgpu';
import { MaterialXLoader } from 'three/addons/loaders/MaterialXLoader.js';
import * as THREE from 'three/webgpu';
import { urlOf } from './threeScenes.js';

// Three only logs a shader that fails.
const errors = [];
globalThis.console.error = (...words) => errors.push(words.join(' '));

// The renderer's own animation loop would keep an idle page busy, so the page has frames only while it draws.
const awaitingFrame = [];
globalThis.requestAnimationFrame = (callback) => awaitingFrame.push(callback);
const runFrame = () => awaitingFrame.splice(0).forEach((callback) => callback(globalThis.performance.now()));

let renderer;

// Tells whether the renderer is on WebGPU.
globalThis.start = async (forceWebGL) => {
    renderer = await new THREE.WebGPURenderer({ forceWebGL }).init();
    renderer.shadowMap.enabled = true;
    renderer.setClearAlpha(0);
    return renderer.backend.isWebGPUBackend === true;
};

async function draw(scene, camera, side) {
    const target = new THREE.RenderTarget(side, side, { type: THREE.FloatType });
    renderer.setRenderTarget(target);

    // Shadows and prefiltered skies are made once for each of the browser's frames.
    runFrame();
    renderer.render(scene, camera);
    const frames = globalThis.setInterval(runFrame, 20);
    const pixels = await renderer.readRenderTargetPixelsAsync(target, 0, 0, side, side);
    globalThis.clearInterval(frames);
    target.dispose();
    if (errors.length > 0) {
        throw new Error(errors.splice(0).join('\n'));
    }

    const rows = Array.from({ length: side }, (_, row) => [...pixels.subarray(4 * side * row, 4 * side * (row + 1))]);
    return Float32Array.from((renderer.backend.isWebGPUBackend ? rows.reverse() : rows).flat());
}

// MaterialX; or else the material that is meant for the other renderer.
async function loadOther({ mtlx }) {
    if (!mtlx) {
        return new SphereSetMaterial();
    }

    const { materials } = await new MaterialXLoader().loadAsync(urlOf(mtlx), { path: './', uvSpace: 'top-left' });
    return Object.values(materials)[0];
}

globalThis.host = { draw, Material: SphereSetNodeMaterial, BlendMaterial: SphereSetNodeMaterial, loadOther };
