// Scenes for the three.js package. The tests copy this into an empty project that has installed the packed tarball.
import { SphereSet, SphereSetBlendMaterial, SphereSetLoader, SphereSetMaterial } from 'lustra-three';
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { HDRLoader } from 'three/addons/loaders/HDRLoader.js';

const SIDE = 128;
const renderer = new THREE.WebGLRenderer();
renderer.setSize(SIDE, SIDE);
renderer.shadowMap.enabled = true;
renderer.debug.onShaderError = (context, program, vertex, fragment) => {
    throw new Error(context.getShaderInfoLog(vertex) + context.getShaderInfoLog(fragment));
};

const gl = renderer.getContext();
let readBacks = 0;
const readPixels = gl.readPixels.bind(gl);
gl.readPixels = (...given) => {
    readBacks++;
    readPixels(...given);
};

const probeBall = new THREE.SphereGeometry(1, 256, 128);
const probeCamera = new THREE.OrthographicCamera(-1, 1, 1, -1, -2, 2);
const environments = {};
const dataUrl = (base64) => `data:application/octet-stream;base64,${base64}`;
const encode = (floats) => new Uint8Array(floats.buffer).toBase64();

globalThis.loadEnvironment = async (name, file) => {
    environments[name] = Object.assign(await new HDRLoader().loadAsync(dataUrl(file)), {
        mapping: THREE.EquirectangularReflectionMapping,
    });
};

const loadGlb = async (file) => (await new GLTFLoader().loadAsync(dataUrl(file))).scene.children[0];

// From a GLB file, from a set, or by running the code of an export's README on that export's files.
async function loadMaterial({ glb, set, code, files, environmentDetail, anisotropyRotation, direction }) {
    if (glb) {
        return (await loadGlb(glb)).material;
    }

    if (code) {
        const given = { THREE, SphereSetLoader, SphereSetMaterial, SphereSetBlendMaterial, mesh: {} };
        THREE.DefaultLoadingManager.setURLModifier((name) => (name in files ? dataUrl(files[name]) : name));
        const run = new loadMaterial.constructor(...Object.keys(given), code.replace(/^import .*/gm, ''));
        await run(...Object.values(given));
        return given.mesh.material.clone();
    }

    const sphereSet = await new SphereSetLoader().loadAsync(dataUrl(set));
    const anisotropyMap =
        direction && new THREE.DataTexture(Float32Array.from(direction), 1, 1, THREE.RGBAFormat, THREE.FloatType);
    if (anisotropyMap) {
        anisotropyMap.needsUpdate = true;
    }

    return new SphereSetMaterial({ sphereSet, environmentDetail, anisotropyRotation, anisotropyMap }).clone();
}

// The first frame of a new material on the probe, in linear light.
// Given a shape, a GLB file, the material goes on that instead.
globalThis.probe = async ({ environment, light, shape, dropped = [], segments, side = SIDE, ...source }) => {
    const scene = new THREE.Scene();
    const geometry = shape
        ? (await loadGlb(shape)).geometry
        : segments
          ? new THREE.SphereGeometry(1, segments, 128)
          : probeBall;
    dropped.forEach((name) => geometry.deleteAttribute(name));
    if (shape && !source.glb && geometry.hasAttribute('uv')) {
        geometry.attributes.uv.applyMatrix3(new THREE.Matrix3(1, 0, 0, 0, -1, 1, 0, 0, 1));
    }

    scene.add(new THREE.Mesh(geometry, await loadMaterial(source)));
    scene.environment = environments[environment] ?? null;
    scene.environmentRotation.y = Math.PI / 2;
    if (light) {
        const lamp = light[3] ? new THREE.PointLight(0xffffff, Math.PI) : new THREE.DirectionalLight(0xffffff, Math.PI);
        lamp.position.fromArray(light);
        scene.add(lamp);
    }

    const target = new THREE.WebGLRenderTarget(side, side, {
        type: THREE.FloatType,
        minFilter: THREE.NearestFilter,
        magFilter: THREE.NearestFilter,
    });
    const pixels = new Float32Array(4 * side * side);
    renderer.setClearAlpha(0);
    renderer.setRenderTarget(target);
    readBacks = 0;
    renderer.render(scene, probeCamera);
    globalThis.readBacksInLastProbe = readBacks;
    renderer.readRenderTargetPixels(target, 0, 0, side, side, pixels);
    target.dispose();
    return encode(pixels);
};

// The least milliseconds a frame of a ball under an environment: first in MeshStandardMaterial, and then for each job.
globalThis.frameTimes = ({ jobs, environment, side, rounds }) => {
    const materials = jobs.map(
        ({ set, environmentDetail }) =>
            new SphereSetMaterial({ sphereSet: new SphereSet(Uint8Array.fromBase64(set)), environmentDetail }),
    );
    materials.unshift(new THREE.MeshStandardMaterial({ roughness: 0.4 }));
    const ball = new THREE.Mesh(new THREE.SphereGeometry(1, 64, 32));
    const scene = Object.assign(new THREE.Scene().add(ball), { environment: environments[environment] });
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

const features = {
    plain: () => {},
    spot: ({ scene }) => scene.add(new THREE.SpotLight(0xff8040, 12, 0, 0.3, 0.5).translateY(1.5)),
    point: ({ scene }) => scene.add(new THREE.PointLight(0x4080ff, 6).translateX(2).translateZ(1)),
    ambient: ({ scene }) =>
        scene.add(new THREE.AmbientLight(0x204020, 9), new THREE.HemisphereLight(0x0000ff, 0xff0000)),
    shadow: ({ sun }) => (sun.castShadow = true),
    fog: ({ scene }) => (scene.fog = new THREE.Fog(0x8090ff, 3, 9)),
    toneMapping: () => (renderer.toneMapping = THREE.ReinhardToneMapping),
    tint: ({ material }) => material.color.set(0x40ff80),
    normalMap: ({ material }) => {
        material.normalMap = new THREE.DataTexture(
            new Uint8Array([200, 128, 230, 255, 56, 128, 230, 255, 128, 200, 230, 255, 128, 56, 230, 255]),
            2,
            2,
        );
        material.normalMap.needsUpdate = true;
    },
    instancing: ({ scene, material, ball }) => {
        const copies = new THREE.InstancedMesh(ball.geometry, material, 2);
        [-1.4, 1.4].forEach((x, index) =>
            copies.setMatrixAt(
                index,
                new THREE.Matrix4()
                    .makeRotationY(x)
                    .scale(new THREE.Vector3(0.3, 0.8, 0.5))
                    .setPosition(x, 0.8, 0),
            ),
        );
        scene.add(copies);
    },
    skinning: ({ scene, material, ball }) => {
        const [geometry, bone] = [ball.geometry.clone(), new THREE.Bone()];
        const count = geometry.attributes.position.count;
        geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(4 * count, 4));
        geometry.setAttribute(
            'skinWeight',
            new THREE.Float32BufferAttribute(Array(count).fill([1, 0, 0, 0]).flat(), 4),
        );
        const skinned = new THREE.SkinnedMesh(geometry, material).add(bone);
        skinned.bind(new THREE.Skeleton([bone]));
        bone.rotateY(1.2).position.set(1, 0.8, 0);
        scene.add(skinned);
    },
    lateSetAndClone: ({ scene, material, ball, camera }) => {
        const { sphereSet } = material;
        material.sphereSet = undefined;
        renderer.render(scene, camera);
        material.sphereSet = sphereSet;
        ball.material = material.clone();
        ball.position.x = 0.5;
    },
};

// A ball on a floor, on the screen, with one of three's features. Without a set it is three's own grey Lambert.
globalThis.feature = ({ set, name }) => {
    const sphereSet = set && new SphereSet(Uint8Array.fromBase64(set));
    const material = set ? new SphereSetMaterial({ sphereSet }) : new THREE.MeshLambertMaterial();
    const [scene, sun, camera] = [
        new THREE.Scene(),
        new THREE.DirectionalLight(0xffffff, 1.5),
        new THREE.PerspectiveCamera(40),
    ];
    const ball = Object.assign(new THREE.Mesh(new THREE.SphereGeometry(1, 64, 32), material), { castShadow: true });
    const floor = Object.assign(new THREE.Mesh(new THREE.PlaneGeometry(6, 6).rotateX(-Math.PI / 2), material), {
        receiveShadow: true,
    });
    scene.add(ball, floor.translateY(-1), sun);
    sun.position.set(-3, 3, 1);
    camera.position.set(0, 2, 5);
    camera.lookAt(0, 0, 0);
    renderer.toneMapping = THREE.NoToneMapping;
    renderer.setClearAlpha(1);
    renderer.setRenderTarget(null);
    features[name]({ scene, sun, material, ball, camera });
    renderer.render(scene, camera);
    const bytes = new Uint8Array(4 * SIDE * SIDE);
    gl.readPixels(0, 0, SIDE, SIDE, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
    return encode(Float32Array.from(bytes, (level) => level / 255));
};

globalThis.complaint = (file) =>
    new SphereSetLoader().loadAsync(dataUrl(file)).then(
        () => '',
        (error) => error.message,
    );
