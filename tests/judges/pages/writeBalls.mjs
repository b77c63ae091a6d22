// Writes a .glb of balls, all at the origin, that use every part of the extension. Its JSON is spelt out as the
// specification has it, by no code of the package. The arguments are the file, an isotropic set and an anisotropic one.
import { Buffer } from 'node:buffer';
import { readFileSync, writeFileSync } from 'node:fs';
import { argv } from 'node:process';
import sharp from 'sharp';
import { SphereGeometry } from 'three';
import { bytesOf, PICTURE_SIDE, pictures } from './ballPictures.mjs';

const [OURS, VARIANTS] = ['LUSTRA_materials_sphere_set', 'KHR_materials_variants'];
const [chunks, bufferViews, accessors] = [[], [], []];
const padded = (bytes, fill) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, fill)]);

function view(bytes, target) {
    const byteOffset = chunks.reduce((total, chunk) => total + chunk.length, 0);
    chunks.push(padded(bytes, 0));
    return bufferViews.push({ buffer: 0, byteOffset, byteLength: bytes.length, target }) - 1;
}

function accessor(values, width, others) {
    const bufferView = view(Buffer.from(Float32Array.from(values).buffer), others?.isInstanced ? undefined : 34962);
    const shape = { componentType: 5126, count: values.length / width, type: `VEC${width}` };
    return accessors.push({ bufferView, ...shape, ...others?.bounds }) - 1;
}

const ball = new SphereGeometry(1, 96, 48);
const [points, uvs] = [ball.attributes.position.array, [...ball.attributes.uv.array]];
const perVertex = (value) => uvs.flatMap((u, index) => (index % 2 ? [] : value(u, 1 - uvs[index + 1])));
const plain = {
    POSITION: accessor(points, 3, { bounds: { min: [-1, -1, -1], max: [1, 1, 1] } }),
    NORMAL: accessor(points, 3),
    TEXCOORD_0: accessor(perVertex((u, v) => [u, v]), 2),
};
const tangent = (u) => [Math.sin(2 * Math.PI * u), 0, Math.cos(2 * Math.PI * u), 1];
const withTangents = { ...plain, TANGENT: accessor(perVertex(tangent), 4) };
const withAll = {
    ...plain,
    TEXCOORD_1: accessor(perVertex((u, v) => [3 * u, v]), 2),
    COLOR_0: accessor(perVertex((u, v) => [v, 0.1, 0.1]), 3),
};
const corners = { componentType: 5123, count: ball.index.count, type: 'SCALAR' };
const indices = accessors.push({ bufferView: view(Buffer.from(ball.index.array.buffer), 34963), ...corners }) - 1;

const images = [];
for (const [name, picture] of Object.entries(pictures)) {
    const png = await sharp(bytesOf(picture), { raw: { width: PICTURE_SIDE, height: PICTURE_SIDE, channels: 4 } })
        .png()
        .toBuffer();
    images.push({ name, mimeType: 'image/png', bufferView: view(png) });
}

const texture = (name, others) => ({ index: Object.keys(pictures).indexOf(name), ...others });
const tiled = { extensions: { KHR_texture_transform: { offset: [0.25, 0], scale: [2, 1] } } };

// The fits are green, which no set here is.
const fit = (others) => ({ baseColorFactor: [0.1, 0.8, 0.1, 1], metallicFactor: 0.3, roughnessFactor: 0.6, ...others });
const ours = (extension, others) => ({
    pbrMetallicRoughness: fit(),
    ...others,
    extensions: { ...others?.extensions, [OURS]: extension },
});
const materials = {
    finished: ours(
        {
            sets: [0],
            recolor: true,
            colorFactor: [0.9, 0.5, 0.7],
            colorTexture: texture('color', tiled),
            roughnessFactor: 0.5,
            roughnessTexture: texture('data', { texCoord: 1 }),
            sparkleFactor: 0.3,
            sparkleTexture: texture('data'),
            flakeSize: 0.08,
            clearcoatFactor: 0.9,
            clearcoatTexture: texture('data'),
            clearcoatRoughnessFactor: 0.5,
            clearcoatRoughnessTexture: texture('data', tiled),
            clearcoatNormalTexture: texture('normal', { scale: 0.5 }),
            clearcoatIor: 1.9,
            clearcoatDarkening: 0.4,
        },
        {
            normalTexture: texture('normal', { scale: 0.8, ...tiled }),
            occlusionTexture: texture('data', { texCoord: 1, strength: 0.7 }),
            emissiveFactor: [0.02, 0.01, 0],
            emissiveTexture: texture('color'),
            doubleSided: true,
            extras: { price: 12 },
            extensions: {
                KHR_materials_emissive_strength: { emissiveStrength: 3 },
                KHR_materials_sheen: { sheenColorFactor: [1, 0, 1] },
            },
        },
    ),
    cutOut: ours(
        { sets: [0], colorTexture: texture('color') },
        { pbrMetallicRoughness: fit({ baseColorTexture: texture('holes') }), alphaMode: 'MASK', alphaCutoff: 0.6 },
    ),
    blended: ours(
        { sets: [0, 1], maskTexture: texture('mask') },
        {
            pbrMetallicRoughness: fit({ baseColorFactor: [0, 1, 0, 0.8], baseColorTexture: texture('holes') }),
            alphaMode: 'BLEND',
        },
    ),
    grained: ours(
        { sets: [1], anisotropyRotation: 0.5 },
        { extensions: { KHR_materials_clearcoat: { clearcoatFactor: 0.75, clearcoatRoughnessFactor: 0.25 } } },
    ),
    bare: ours({ sets: [0] }),
    blue: ours({ sets: [0], recolor: true, colorFactor: [0.02, 0.1, 0.6] }),
    otherSet: ours({ sets: [1] }),
    white: { pbrMetallicRoughness: { metallicFactor: 0 } },
};
const materialIndex = (name) => Object.keys(materials).indexOf(name);
const mapped = (...names) => {
    const mappings = names.flatMap((name, i) => (name ? [{ material: materialIndex(name), variants: [i] }] : []));
    return { extensions: { [VARIANTS]: { mappings } } };
};

// The twins differ in their variants alone.
const balls = {
    finished: ['finished', withAll],
    cutOut: ['cutOut', plain],
    blended: ['blended', plain],
    withTangents: ['grained', withTangents],
    withoutTangents: ['grained', plain],
    instanced: ['grained', plain, mapped('blue')],
    bare: ['bare', plain],
    blue: ['blue', plain],
    otherSet: ['otherSet', plain],
    leftTwin: ['white', plain, mapped('blue', 'grained')],
    rightTwin: ['white', plain, mapped(null, 'cutOut')],
};
const instancing = { attributes: { TRANSLATION: accessor([0, 0, 0], 3, { isInstanced: true }) } };
const sets = argv.slice(3).map((path, index) => ({ name: `set ${index}`, bufferView: view(readFileSync(path)) }));
const body = Buffer.concat(chunks);
const json = {
    asset: { version: '2.0' },
    extensionsUsed: [
        ...[OURS, VARIANTS, 'KHR_texture_transform', 'EXT_mesh_gpu_instancing'],
        ...['emissive_strength', 'sheen', 'clearcoat'].map((name) => `KHR_materials_${name}`),
    ],
    extensions: { [OURS]: { version: 1, sets }, [VARIANTS]: { variants: [{ name: 'first' }, { name: 'second' }] } },
    scene: 0,
    scenes: [{ nodes: [...Object.keys(balls).keys()] }],
    nodes: Object.keys(balls).map((name, mesh) => ({
        name,
        mesh,
        ...(name === 'instanced' && { extensions: { EXT_mesh_gpu_instancing: instancing } }),
    })),
    meshes: Object.values(balls).map(([material, attributes, others]) => ({
        primitives: [{ attributes, indices, material: materialIndex(material), ...others }],
    })),
    materials: Object.entries(materials).map(([name, material]) => ({ name, ...material })),
    textures: images.map((_, source) => ({ source })),
    images,
    accessors,
    bufferViews,
    buffers: [{ byteLength: body.length }],
};

const text = padded(Buffer.from(JSON.stringify(json)), ' ');
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const header = words(0x46546c67, 2, 28 + text.length + body.length, text.length, 0x4e4f534a);
writeFileSync(argv[2], Buffer.concat([header, text, words(body.length, 0x004e4942), body]));
