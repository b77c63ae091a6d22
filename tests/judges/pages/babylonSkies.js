// A Radiance file as each kind of environment that Babylon.js takes.
import { Constants } from '@babylonjs/core/Engines/constants.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { CubeTexture } from '@babylonjs/core/Materials/Textures/cubeTexture.js';
import { EXRCubeTexture } from '@babylonjs/core/Materials/Textures/exrCubeTexture.js';
import { HDRFiltering } from '@babylonjs/core/Materials/Textures/Filtering/hdrFiltering.js';
import { HDRCubeTexture } from '@babylonjs/core/Materials/Textures/hdrCubeTexture.js';
import { RawCubeTexture } from '@babylonjs/core/Materials/Textures/rawCubeTexture.js';
import { CreateEnvTextureAsync } from '@babylonjs/core/Misc/environmentTextureTools.js';
import { GetCubeMapTextureData, RGBE_ReadHeader, RGBE_ReadPixels } from '@babylonjs/core/Misc/HighDynamicRange/hdr.js';
import { ToHalfFloat } from '@babylonjs/core/Misc/textureTools.js';
import { Scene } from '@babylonjs/core/scene.js';

const { Blob, URL } = globalThis;
const SIDE = 64;
const HALVES = [Constants.TEXTUREFORMAT_RGBA, Constants.TEXTURETYPE_HALF_FLOAT];

const urlOf = (...parts) => URL.createObjectURL(new Blob(parts));
const loaded = (texture) => new Promise((resolve) => texture.onLoadObservable.addOnce(() => resolve(texture)));

// The RGBA floats of +X, -X, +Y, -Y, +Z and -Z, from Babylon's own conversion.
function faces(file) {
    const cube = GetCubeMapTextureData(file.buffer, SIDE, true);
    return ['right', 'left', 'up', 'down', 'front', 'back'].map((face) =>
        Float32Array.from({ length: 4 * SIDE * SIDE }, (_, i) => (i % 4 < 3 ? cube[face][i - (i >> 2)] : 1)),
    );
}

// On WebGPU, Babylon fills a raw cube's faces from these places of the array, and makes mipmaps of halves alone.
function rawFaces(file, scene) {
    const places = scene.getEngine().isWebGPU ? [0, 2, 4, 1, 3, 5] : [0, 1, 2, 3, 4, 5];
    const all = faces(file);
    return all.map((_, place) => Uint16Array.from(all[places.indexOf(place)], ToHalfFloat));
}

// Not compressed, as Babylon would fetch a library for that.
function exrParts(file) {
    const header = RGBE_ReadHeader(file);
    const [{ width, height }, rgb] = [header, RGBE_ReadPixels(file, header)];
    const [ints, box] = [(...values) => Int32Array.from(values), [0, 0, width - 1, height - 1]];
    const field = (name, type, ...parts) => [`${name}\0${type}\0`, ints(new Blob(parts).size), ...parts];
    const start = [
        ints(20000630, 2),
        ...field('channels', 'chlist', ...[...'BGR'].flatMap((name) => [`${name}\0`, ints(2, 0, 1, 1)]), '\0'),
        ...field('compression', 'compression', '\0'),
        ...field('dataWindow', 'box2i', ints(...box)),
        ...field('displayWindow', 'box2i', ints(...box)),
        ...field('lineOrder', 'lineOrder', '\0'),
        '\0',
    ];
    const rows = [...Array(height).keys()];
    const offsets = rows.map((y) => ints(new Blob(start).size + 8 * height + y * (8 + 12 * width), 0));
    const line = (y, channel) => Float32Array.from({ length: width }, (_, x) => rgb[3 * (y * width + x) + channel]);
    return [...start, ...offsets, ...rows.flatMap((y) => [ints(y, 12 * width), line(y, 2), line(y, 1), line(y, 0)])];
}

// A cube of 32-bit floats, with one level.
function ddsParts(file) {
    const header = new Uint32Array(32);
    Object.assign(header, { 0: 0x20534444, 1: 124, 2: 0x1007, 3: SIDE, 4: SIDE, 19: 32, 20: 4, 21: 116, 28: 0xfe00 });
    return [header, ...faces(file)];
}

export const skyKinds = {
    hdr: (file, scene) => loaded(new HDRCubeTexture(urlOf(file), scene, SIDE)),
    exr: (file, scene) => loaded(new EXRCubeTexture(urlOf(...exrParts(file)), scene, SIDE)),

    // With fewer samples than Babylon's 4,096, which are slow on software GL. Its file is gone by the time it is used.
    async prefiltered(file, scene) {
        const sky = new HDRCubeTexture(urlOf(file), scene, SIDE, false, true, false, false, null, null, true);
        await loaded(sky);
        await new HDRFiltering(scene.getEngine(), { quality: 32 }).prefilter(sky);
        URL.revokeObjectURL(sky.url);
        return sky;
    },

    // Babylon writes one with GLSL, for which WebGPU would need a compiler from its web site.
    async env(file, scene) {
        const other = new Scene(new Engine(document.createElement('canvas')));
        const url = urlOf(await CreateEnvTextureAsync(await skyKinds.prefiltered(file, other)));
        other.getEngine().dispose();
        return CubeTexture.CreateFromPrefilteredData(url, scene, '.env');
    },
    dds(file, scene) {
        const options = { forcedExtension: '.dds', prefiltered: true, noMipmap: true };
        return new CubeTexture(urlOf(...ddsParts(file)), scene, options);
    },
    raw(file, scene) {
        const cube = new RawCubeTexture(scene, rawFaces(file, scene), SIDE, ...HALVES, true);
        return Object.assign(cube, { gammaSpace: false });
    },
};

export const refill = (raw, file) => raw.update(rawFaces(file, raw.getScene()), ...HALVES, false);
