import {
    CubeReflectionMapping,
    CubeRefractionMapping,
    DataTexture,
    EquirectangularReflectionMapping,
    EquirectangularRefractionMapping,
    FloatType,
    HalfFloatType,
    LinearFilter,
    RGBFormat,
    UnsignedInt5999Type,
    type Texture,
} from 'three';
import type { Panorama } from './core/sky/Panorama.js';
import { readCube, readPanorama, type Pixels } from './core/sky/readPixels.js';
import { Sky } from './core/sky/Sky.js';
import { overflowOf } from './overflow.js';

const PANORAMAS: unknown[] = [EquirectangularReflectionMapping, EquirectangularRefractionMapping];
const CUBES: unknown[] = [CubeReflectionMapping, CubeRefractionMapping];

/** Lustra's own sky for one of three's environment maps. All materials and renderers share it. */
export class SkyMap {
    static readonly #made = new WeakMap<Texture, { version: number; map?: SkyMap }>();

    /** The values of the uniforms of `ATLAS_SOURCE` and `skySource`. */
    readonly uniforms: { lustraSkyAtlas: Texture; lustraSkyShape: number[]; lustraSkyLamps: Float32Array };

    readonly lampCount: number;

    private constructor(panorama: Panorama) {
        const { atlas, shape, lamps, lampCount } = new Sky(panorama);
        const texture = new DataTexture(atlas.data, atlas.width, atlas.height, RGBFormat, UnsignedInt5999Type);
        Object.assign(texture, { minFilter: LinearFilter, magFilter: LinearFilter, needsUpdate: true });
        this.uniforms = { lustraSkyAtlas: texture, lustraSkyShape: shape, lustraSkyLamps: lamps };
        this.lampCount = lampCount;
    }

    /**
     * Made on first use, and again once the texture's `needsUpdate` is set; freed when the texture is disposed of.
     * There is none for a map that `panoramaOf` cannot read, which is left to three's own prefilter.
     */
    static of(texture: Texture | null | undefined): SkyMap | undefined {
        if (!texture) {
            return undefined;
        }

        if (SkyMap.#made.get(texture)?.version !== texture.version) {
            SkyMap.#free({ target: texture });
            const panorama = panoramaOf(texture);
            SkyMap.#made.set(texture, { version: texture.version, map: panorama && new SkyMap(panorama) });
            texture.addEventListener('dispose', SkyMap.#free);
        }

        return SkyMap.#made.get(texture)!.map;
    }

    static readonly #free = ({ target }: { target: Texture }): void => {
        SkyMap.#made.get(target)?.map?.uniforms.lustraSkyAtlas.dispose();
        SkyMap.#made.delete(target);
    };
}

/**
 * The radiance of a panorama or a cube map that holds floats in memory. A prefiltered map and any other render target
 * have their pixels on the GPU alone, and an image of 8 bits has no source that is bright enough to matter.
 */
export function panoramaOf(texture: Texture): Panorama | undefined {
    if (texture.type !== FloatType && texture.type !== HalfFloatType) {
        return undefined;
    }

    if (PANORAMAS.includes(texture.mapping)) {
        const { image, flipY } = texture;
        return hasPixels(image) ? readPanorama({ ...image, overflow: overflowOf(image.data) }, flipY) : undefined;
    }

    // Three reads a loaded cube map with x mirrored.
    const faces = Array.isArray(texture.image) ? texture.image.map((face?: Partial<Texture>) => face?.image) : [];
    const isCube = CUBES.includes(texture.mapping) && faces.length === 6 && !texture.flipY;
    return isCube && faces.every(hasPixels) ? readCube(faces, [-1, 1, 1]) : undefined;
}

function hasPixels(image: unknown): image is Pixels {
    const { data, width = 0, height = 0 } = (image ?? {}) as Partial<Pixels>;
    const isFloats = data instanceof Float32Array || data instanceof Uint16Array;
    return isFloats && [3, 4].includes(data.length / (width * height));
}
