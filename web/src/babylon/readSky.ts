import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import { RGBE_ReadHeader, RGBE_ReadPixels } from '@babylonjs/core/Misc/HighDynamicRange/hdr.js';
import { Tools } from '@babylonjs/core/Misc/tools.js';
import { blackPanorama, type Panorama } from '../core/sky/Panorama.js';
import { readCube, readPanorama, type Pixels } from '../core/sky/readPixels.js';

// Babylon's approximation of sRGB.
const GAMMA = 2.2;

// The panorama's file, by the class of the texture that was made of it.
const DECODERS: Partial<Record<string, (file: ArrayBuffer) => Panorama | Promise<Panorama>>> = {
    HDRCubeTexture(file) {
        const bytes = new Uint8Array(file);
        const header = RGBE_ReadHeader(bytes);
        return readPanorama({ ...header, data: RGBE_ReadPixels(bytes, header) });
    },
    async EXRCubeTexture(file) {
        const { ReadExrDataAsync } = await import('@babylonjs/core/Materials/Textures/Loaders/exrTextureLoader.js');
        const { data, width, height } = await ReadExrDataAsync(file);
        return readPanorama({ data: data!, width, height }, false);
    },
};

const urlOf = (texture: BaseTexture): string | undefined => (texture as { url?: string }).url;

/** Whether it is a cube map from a file or an array. Any other, such as a probe's, may change without notice. */
export function isFixedCube(texture: BaseTexture): boolean {
    const isLoaded = Boolean(urlOf(texture)) || 'update' in texture;
    return isLoaded && texture.isCube && !texture.isRenderTarget && texture.isReady();
}

/**
 * A cube map's radiance, if it can be had. It lies as in a panorama's file, for which Babylon swaps x and z. That file
 * is the best source, as Babylon makes its cube by point samples, which can lose a sun or multiply it.
 */
export async function readSky(texture: BaseTexture): Promise<Panorama | undefined> {
    // The address may have been revoked since.
    return (await fromFile(texture).catch(() => undefined)) ?? fromGpu(texture);
}

/** The map with z reversed. */
export function mirrored(map: Panorama): Panorama {
    return withColumns(map, (column) => map.width - 1 - column);
}

async function fromFile(texture: BaseTexture): Promise<Panorama | undefined> {
    const decode = DECODERS[texture.getClassName()];
    const url = urlOf(texture)!;

    // Babylon's loader knows the page's settings for files, but would try a revoked address for seconds.
    return decode?.(await (url.startsWith('blob:') ? (await fetch(url)).arrayBuffer() : Tools.LoadFileAsync(url)));
}

// The first level of a prefiltered map is the sharp one. A format that the GPU cannot read back gives black.
async function fromGpu(texture: BaseTexture): Promise<Panorama | undefined> {
    const readFace = async (face: number): Promise<Pixels> => ({
        ...texture.getSize(),
        data: toRadiance(await texture.readPixels(face), texture),
    });
    const faces = await Promise.all([0, 1, 2, 3, 4, 5].map(readFace));
    if (!faces.some(({ data }) => data.some((value, i) => i % 4 < 3 && value > 0))) {
        return undefined;
    }

    // A mirror and a quarter of a turn make the swap.
    const map = readCube(faces, [1, 1, -1]);
    return withColumns(map, (column) => (column + 0.75 * map.width) % map.width);
}

function toRadiance(pixels: ArrayBufferView | null, { isRGBD, gammaSpace }: BaseTexture): Float32Array {
    const values = pixels instanceof Float32Array ? pixels : Float32Array.from((pixels ?? []) as Uint8Array);
    const [white, power] = [pixels instanceof Float32Array ? 1 : 255, isRGBD || gammaSpace ? GAMMA : 1];
    for (let at = 0; at < values.length && (white > 1 || power > 1); at += 4) {
        const divisor = isRGBD ? Math.max(values[at + 3], white / 255) / white : 1;
        for (let channel = 0; channel < 3; channel++) {
            values[at + channel] = (values[at + channel] / white) ** power / divisor;
        }
    }

    return values;
}

function withColumns({ data, width, height }: Panorama, sourceOf: (column: number) => number): Panorama {
    const result = blackPanorama(width, height);
    for (let pixel = 0; pixel < width * height; pixel++) {
        const from = pixel - (pixel % width) + sourceOf(pixel % width);
        for (let channel = 0; channel < 3; channel++) {
            result.data[3 * pixel + channel] = data[3 * from + channel];
        }
    }

    return result;
}
