// The scenes on WebGPURenderer, and MaterialX. Call start first.
import { SphereSet, SphereSetMaterial } from 'lustra-three';
import { SphereSetNodeMaterial, sphereSets } from 'lustra-three/webgpu';
import { CSMShadowNode } from 'three/addons/csm/CSMShadowNode.js';
import { LightProbeGrid } from 'three/addons/lighting/LightProbeGrid.js';
import { MaterialXLoader } from 'three/addons/loaders/MaterialXLoader.js';
import * as TSL from 'three/tsl';
import * as THREE from 'three/webgpu';
import './threeFinishes.js';
import './threeGltf.js';
import { encode, environments, features, finishOf, probeCamera, urlOf } from './threeScenes.js';
import './threeSkies.js';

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

// The cascades are fitted to the camera during the first frame.
async function addCascades({ scene, sun, camera }) {
    sun.castShadow = true;
    sun.shadow.mapSize.setScalar(256);
    sun.shadow.shadowNode = new CSMShadowNode(sun, { cascades: 2, maxFar: 12, lightMargin: 9 });
    await draw(scene, camera, 16);
}

globalThis.host = {
    draw,
    Material: SphereSetNodeMaterial,
    BlendMaterial: SphereSetNodeMaterial,
    sphereSets,
    prefiltered: (map) => new THREE.PMREMGenerator(renderer).fromEquirectangular(map).texture,
    addCascades,
    onBuild: (material, count) =>
        (material.setup = (builder) => {
            count();
            SphereSetNodeMaterial.prototype.setup.call(material, builder);
        }),

    // This renderer gives its own Lambert no diffuse light from the environment.
    lambertUnderSky: () => new THREE.MeshPhysicalMaterial({ specularIntensity: 0 }),
    loadOther,
};

// The renderer makes a node material of its own Lambert, with all of its properties.
Object.assign(features, {
    ownNodes: ({ material }) =>
        Object.assign(material, {
            colorNode: TSL.positionWorld.mul(4).sin().mul(0.5).add(0.5),
            normalNode: TSL.normalView.add(TSL.positionWorld.mul(6).cos().mul(0.3)).normalize(),
            positionNode: TSL.positionLocal.mul(TSL.vec3(1.3, 0.8, 1)),
        }),
    probeGrid({ scene }) {
        const glow = new THREE.Mesh(new THREE.BoxGeometry(9, 1, 9), new THREE.MeshBasicMaterial({ color: 0xff8020 }));
        const grid = new LightProbeGrid(8, 4, 8, 2, 2, 2);
        grid.bake(renderer, new THREE.Scene().add(glow.translateY(3)), { cubemapSize: 8 });
        scene.add(grid);
    },
});

// Balls side by side, which share a shader where they can. A step gives each its envMap, and is drawn once. A map's
// name may end in " prefiltered".
globalThis.envMapsInTurn = async ({ set, steps }) => {
    const sphereSet = new SphereSet(Uint8Array.fromBase64(set));
    const ball = new THREE.SphereGeometry(0.5, 32, 16);
    const balls = [-0.5, 0.5].map((x) => new THREE.Mesh(ball, new SphereSetNodeMaterial({ sphereSet })).translateX(x));
    const [scene, frames] = [new THREE.Scene().add(...balls), []];
    for (const step of steps) {
        step.forEach((text, i) => {
            const [name, isPrefiltered] = text.split(' ');
            const map = environments[name];
            balls[i].material.envMap = isPrefiltered ? globalThis.host.prefiltered(map) : map;
        });
        frames.push(encode(await draw(scene, probeCamera, 32)));
    }

    return frames;
};

// The second frame after a map has loaded that was empty in the first; or with "isNode", under a node that holds it.
globalThis.underLateMap = async ({ set, environment, isNode }) => {
    const material = new SphereSetNodeMaterial({ sphereSet: new SphereSet(Uint8Array.fromBase64(set)) });
    const scene = new THREE.Scene().add(new THREE.Mesh(new THREE.SphereGeometry(1, 128, 64), material));
    [material.antialias, scene.environmentRotation.y] = [false, Math.PI / 2];
    if (isNode) {
        scene.environmentNode = TSL.pmremTexture(environments[environment]);
    } else {
        scene.environment = Object.assign(new THREE.DataTexture(), { mapping: THREE.EquirectangularReflectionMapping });
        await draw(scene, probeCamera, 64);
        const { image, type, flipY, minFilter, magFilter } = environments[environment];
        Object.assign(scene.environment, { image, type, flipY, minFilter, magFilter, needsUpdate: true });
        await draw(scene, probeCamera, 64);
    }

    return encode(await draw(scene, probeCamera, 64));
};

// The probe under a rectangle of radiance 1 that faces it, on a page that never loads three's tables for such lamps.
// It is two lamps side by side. They are turned with the camera, and get their places only after a first frame.
globalThis.underRectangle = async ({ set, center, width, height }) => {
    const sphereSet = new SphereSet(Uint8Array.fromBase64(set));
    const material = new SphereSetNodeMaterial({ sphereSet, antialias: false });
    const [lamps, camera] = [[1, 2].map(() => new THREE.RectAreaLight(0xff0000, 3)), probeCamera.clone()];
    const rig = new THREE.Group().add(...lamps, camera);
    const scene = new THREE.Scene().add(rig, new THREE.Mesh(new THREE.SphereGeometry(1, 128, 64), material));
    await draw(scene, camera, 32);

    for (const [i, lamp] of lamps.entries()) {
        Object.assign(lamp, { width: ((1 + i) * width) / 3, height, intensity: 1, color: new THREE.Color(0xffffff) });
        lamp.position.fromArray(center);
        lamp.lookAt(0, 0, 0);
        lamp.translateX((i - 0.5) * (width - lamp.width));
    }

    rig.rotation.set(0.5, -1, 2);
    return encode(await draw(scene, camera, 32));
};

globalThis.antialiasOfCopies = () => {
    const material = new SphereSetNodeMaterial({ antialias: false });
    const parsed = new THREE.MaterialLoader().parse(JSON.parse(JSON.stringify(material)));
    return [material.clone(), parsed, material.copy(new THREE.MeshStandardMaterial())].map((each) => each.antialias);
};

// What the constructor says once three has lost a method.
globalThis.complaintWithout = (owner, method) => {
    const kept = THREE[owner].prototype[method];
    delete THREE[owner].prototype[method];
    try {
        new SphereSetNodeMaterial();
        return '';
    } catch (error) {
        return error.message;
    } finally {
        THREE[owner].prototype[method] = kept;
    }
};

// The probe in a finish that is given as nodes, after a clone and after a copy of one of three's materials onto it.
globalThis.finishOfNodes = async ({ set, finish, light, side }) => {
    const { color, roughness, clearcoat, clearcoatRoughness, ...numbers } = finishOf(finish);
    const material = new SphereSetNodeMaterial({
        ...numbers,
        sphereSet: new SphereSet(Uint8Array.fromBase64(set)),
        antialias: false,
        roughnessNode: TSL.float(roughness),
        clearcoatNode: TSL.float(clearcoat),
        clearcoatRoughnessNode: TSL.float(clearcoatRoughness),
        clearcoatNormalNode: TSL.normalView,
    });
    const standard = new THREE.MeshPhysicalNodeMaterial({ colorNode: TSL.color(color), clearcoatNode: TSL.float(0) });
    const ball = new THREE.Mesh(new THREE.SphereGeometry(1, 256, 128), material.clone().copy(standard));
    const lamp = new THREE.DirectionalLight(0xffffff, Math.PI);
    lamp.position.fromArray(light);
    return encode(await draw(new THREE.Scene().add(ball, lamp), probeCamera, side));
};
