import lampsGlsl from '../../../../shaders/lamps.glsl';
import atlasGlsl from '../../../../shaders/web/sky-atlas.glsl';
import skyGlsl from '../../../../shaders/web/sky.glsl';
import type { ShaderSource } from '../ShaderSource.js';
import { findLamps, lampUniforms, MAX_LAMPS } from './findLamps.js';
import type { Panorama } from './Panorama.js';
import { BLURRED_CELLS, SkyAtlas } from './SkyAtlas.js';

/** Defines `lustraAtlas(direction, roughness)`, which a host's `lustraPrefiltered` calls under a sky of ours. */
export const ATLAS_SOURCE: ShaderSource = { files: [atlasGlsl], fields: { CELLS: BLURRED_CELLS } };

/** Follows a program, and defines `lustraLamp`. */
export const LAMP_SOURCE: ShaderSource = { files: [lampsGlsl], fields: {} };

/** Follows that, and defines `lustraSkyLight(normal, tangent, view, variance)` for a sky with so many lamps. */
export function skySource(lampCount: number): ShaderSource {
    const places = Array.from({ length: lampCount }, (_, lamp) => 2 * lamp);
    const fields = { LAMP_VECTORS: 2 * MAX_LAMPS, PLACE: places, INTENSITY: places.map((place) => place + 1) };
    return { files: [skyGlsl], fields };
}

/** An environment map for any engine: its brightest sources as lamps, and the rest prefiltered. */
export class Sky {
    /** For the uniform `lustraSkyAtlas`. Filter it linearly. */
    readonly atlas: SkyAtlas;

    /** The uniform array of vec4 `lustraSkyLamps`. */
    readonly lamps: Float32Array;

    readonly lampCount: number;

    /** The uniform vec2 `lustraSkyShape`. */
    readonly shape: [scale: number, sharpCells: number];

    /** The lamps are taken out of the map, in place. */
    constructor(map: Panorama) {
        const lamps = findLamps(map);
        this.atlas = new SkyAtlas(map);
        this.lamps = lampUniforms(lamps);
        this.lampCount = lamps.length;
        this.shape = [this.atlas.scale, this.atlas.sharpCells];
    }
}
