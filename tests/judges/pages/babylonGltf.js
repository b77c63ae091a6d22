// Files for the Babylon.js package's glTF extension: those of lustra export, and balls that are written here by hand.
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_clearcoat.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_emissive_strength.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_sheen.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_texture_transform.js';
import '@babylonjs/loaders/glTF/2.0/glTFLoader.js';
import { Bone } from '@babylonjs/core/Bones/bone.pure.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { ImportMeshAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { selectVariant, variantNames } from 'lustra-babylon/gltf';
import { SphereSet } from 'lustra-babylon';
import { addProbeCamera, ballData, clear, draw, place, scenes } from './babylon.js';

// Unless it is named here, esbuild never runs this module, which Babylon also loads on demand.
globalThis.Bone = Bone;

const NAME = 'LUSTRA_materials_sphere_set';
const dataUri = (base64) => `data:application/octet-stream;base64,${base64}`;

// The probe's ball with glTF's coordinates, whose v runs down. It has red vertex colours of half alpha, and one bone.
function ballArrays() {
    const { positions, uvs, tangents, indices } = ballData(scenes[1]);
    const each = (values) => Array.from({ length: positions.length / 3 }, () => values).flat();
    return {
        POSITION: [Float32Array.from(positions), 3],
        NORMAL: [Float32Array.from(positions), 3],
        TEXCOORD_0: [Float32Array.from(uvs, (value, i) => (i % 2 ? 1 - value : value / 2)), 2],
        TANGENT: [Float32Array.from(tangents), 4],
        COLOR_0: [Float32Array.from(each([1, 0, 0, 0.5])), 4],
        JOINTS_0: [Uint16Array.from(each([0, 0, 0, 0])), 4],
        WEIGHTS_0: [Float32Array.from(each([1, 0, 0, 0])), 4],
        indices: [Uint16Array.from(indices), 1],
    };
}

let ball;

// Variant i shows material i + 1 on the ball, but the last maps only a second ball, which stands out of sight.
function writeBall({ sets, materials, images = [], dropped = [], node = {}, isSkinned, version = 1 }) {
    const json = { asset: { version: '2.0' }, buffers: [], bufferViews: [], accessors: [], materials };
    const addView = (bytes) => {
        const buffer = json.buffers.push({ uri: dataUri(bytes.toBase64()), byteLength: bytes.length }) - 1;
        return json.bufferViews.push({ buffer, byteLength: bytes.length }) - 1;
    };
    const left = [...dropped, ...(isSkinned ? [] : ['JOINTS_0', 'WEIGHTS_0'])];
    const { indices, ...attributes } = Object.fromEntries(
        Object.entries((ball ??= ballArrays()))
            .filter(([name]) => !left.includes(name))
            .map(([name, [array, width]], i) => {
                json.accessors.push({
                    bufferView: addView(new Uint8Array(array.buffer)),
                    componentType: array instanceof Float32Array ? 5126 : 5123,
                    type: width > 1 ? `VEC${width}` : 'SCALAR',
                    count: array.length / width,
                });
                return [name, i];
            }),
    );
    const variants = materials.slice(1).map(({ name }) => ({ name }));
    const mappings = variants.map((_, i) => ({ material: i + 1, variants: [i] }));
    const meshOf = (mappings) => ({
        primitives: [{ attributes, indices, material: 0, extensions: { KHR_materials_variants: { mappings } } }],
    });
    return JSON.stringify({
        ...json,
        extensionsUsed: [NAME, 'KHR_texture_transform', 'KHR_materials_variants'].concat(
            ['clearcoat', 'emissive_strength', 'sheen'].map((name) => `KHR_materials_${name}`),
        ),
        extensions: {
            [NAME]: { version, sets: sets.map((set) => ({ bufferView: addView(Uint8Array.fromBase64(set)) })) },
            KHR_materials_variants: { variants },
        },
        images: images.map((image) => ({ uri: `data:image/png;base64,${image}` })),
        textures: images.map((_, source) => ({ source })),
        meshes: [meshOf(mappings.slice(0, -1)), meshOf(mappings.slice(-1))],
        skins: [{ joints: [1] }],
        nodes: [isSkinned ? { mesh: 0, skin: 0 } : { mesh: 0, ...node }, node, { mesh: 1, translation: [9, 0, 0] }],
        scenes: [{ nodes: variants.length > 0 ? [0, 1, 2] : [0, 1] }],
    });
}

// The probe's frame of a file, in each of "variants" in turn. Babylon turns a file about for a left-handed scene.
globalThis.drawGltf = async (job) => {
    const { glb, light, ambient = 0, isRightHanded, isCloned, isInside, variants = [null], side = 64 } = job;
    const scene = scenes[Number(Boolean(isRightHanded))];
    clear(scene);
    scene.skeletons.slice().forEach((skeleton) => skeleton.dispose());
    addProbeCamera(scene);
    const source = glb ? Uint8Array.fromBase64(glb) : new globalThis.File([writeBall(job)], 'ball.gltf');
    const { meshes } = await ImportMeshAsync(source, scene, { pluginExtension: glb ? '.glb' : '.gltf' });
    const [root, mesh] = meshes;
    root.rotationQuaternion?.set(0, 0, 0, 1);
    if (light) {
        new DirectionalLight('lamp', place(scene, light).negate(), scene).intensity = Math.PI;
    }

    if (isInside) {
        Object.assign(scene.activeCamera, { minZ: 3, maxZ: 5 });
    }

    if (isCloned) {
        mesh.material = mesh.material.clone('clone');
    }

    scene.ambientColor = new Color3(ambient, ambient, ambient);
    const plugins = scene.materials.flatMap(({ pluginManager }) => pluginManager?.getPlugin('SphereSetPlugin') ?? []);
    plugins.forEach((plugin) => (plugin.antialias = false));
    const frames = [];
    for (const variant of variants) {
        selectVariant(root, variant);
        mesh.material.ambientColor = Color3.White();
        frames.push(await draw(scene, side));
    }

    const sets = new Set(plugins.flatMap((plugin) => plugin.sphereSets).filter((set) => set instanceof SphereSet));
    return { frames, setCount: sets.size, names: variantNames(root) };
};
