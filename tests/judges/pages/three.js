// The scenes on WebGLRenderer. The tests bundle this in a project that has installed the packed tarball.
import { SphereSet, SphereSetBlendMaterial, SphereSetMaterial, sphereSets } from 'lustra-three';
import * as THREE from 'three';
import { CSM } from 'three/addons/csm/CSM.js';
import './threeFinishes.js';
import './threeGltf.js';
import './threeProducts.js';
import './threeRectangles.js';
import { environments, finishOf, probeCamera, SIDE } from './threeScenes.js';
import './threeSkies.js';

const renderer = new THREE.WebGLRenderer();
renderer.setSize(SIDE, SIDE);
renderer.shadowMap.enabled = true;
renderer.debug.onShaderError = (context, program, vertex, fragment) => {
    throw new Error(context.getShaderInfoLog(vertex) + context.getShaderInfoLog(fragment));
};

const gl = renderer.getContext();

// Of any context.
let readBacks = 0;
const { readPixels } = globalThis.WebGL2RenderingContext.prototype;
globalThis.WebGL2RenderingContext.prototype.readPixels = function (...given) {
    readBacks++;
    readPixels.apply(this, given);
};

// With settings for the renderer, the frame is the screen's.
function draw(scene, camera, side, settings) {
    const filters = { minFilter: THREE.NearestFilter, magFilter: THREE.NearestFilter };
    const target = settings ? null : new THREE.WebGLRenderTarget(side, side, { type: THREE.FloatType, ...filters });
    Object.assign(renderer, settings);
    renderer.setClearAlpha(target ? 0 : 1);
    renderer.setRenderTarget(target);
    readBacks = 0;
    renderer.render(scene, camera);
    globalThis.readBacksInLastProbe = readBacks;
    const pixels = new (target ? Float32Array : Uint8Array)(4 * side * side);
    gl.readPixels(0, 0, side, side, gl.RGBA, target ? gl.FLOAT : gl.UNSIGNED_BYTE, pixels);
    target?.dispose();
    return target ? pixels : Float32Array.from(pixels, (level) => level / 255);
}

// CSM replaces these chunks for the whole page. It is given a frame first, so that they can be put back.
function addCascades({ scene, sun, camera, material, settings }) {
    const chunks = { ...THREE.ShaderChunk };
    const lightDirection = sun.removeFromParent().position.clone().negate().normalize();
    camera.updateMatrixWorld();
    const reach = { maxFar: 12, lightMargin: 9 };
    const cascades = new CSM({ parent: scene, camera, lightDirection, lightIntensity: 1.5, ...reach });
    cascades.setupMaterial(material);
    cascades.update();
    draw(scene, camera, SIDE, settings);
    Object.assign(THREE.ShaderChunk, chunks);
}

globalThis.host = {
    draw,
    Material: SphereSetMaterial,
    BlendMaterial: SphereSetBlendMaterial,
    sphereSets,
    prefiltered: (map) => new THREE.PMREMGenerator(renderer).fromEquirectangular(map).texture,
    addCascades,
    onBuild: (material, count) => (material.onBeforeCompile = count),
};

// The least milliseconds a frame of a ball under an environment, or else a lamp: first in MeshPhysicalMaterial with a
// clear coat and iridescence, then in MeshStandardMaterial, and then for each job. The materials keep their programs.
const timed = {};
globalThis.frameTimes = ({ jobs, environment, side, rounds }) => {
    const materials = [
        (timed.physical ??= new THREE.MeshPhysicalMaterial({ roughness: 0.4, clearcoat: 1, iridescence: 1 })),
        (timed.standard ??= new THREE.MeshStandardMaterial({ roughness: 0.4 })),
        ...jobs.map(
            ({ set, environmentDetail, finish }) =>
                (timed[environmentDetail + JSON.stringify(finish) + set] ??= new SphereSetMaterial({
                    sphereSet: new SphereSet(Uint8Array.fromBase64(set)),
                    environmentDetail,
                    ...finishOf(finish),
                })),
        ),
    ];
    const ball = new THREE.Mesh(new THREE.SphereGeometry(1, 64, 32));
    const scene = Object.assign(new THREE.Scene().add(ball), { environment: environments[environment] ?? null });
    if (!environment) {
        scene.add(new THREE.DirectionalLight().translateX(1).translateZ(2));
    }

    const times = materials.map(() => Infinity);
    renderer.setRenderTarget(null);
    renderer.setSize(side, side);
    for (let turn = 0; turn < rounds * materials.length; turn++) {
        const [index, start] = [turn % materials.length, globalThis.performance.now()];
        ball.material = materials[index];
        renderer.render(scene, probeCamera);
        gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
        times[index] = Math.min(times[index], globalThis.performance.now() - start);
    }

    renderer.setSize(SIDE, SIDE);
    return times;
};
