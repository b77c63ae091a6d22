import lampsGlsl from '../../../../shaders/lamps.glsl';
import atlasGlsl from '../../../../shaders/web/sky-atlas.glsl';
import skyGlsl from '../../../../shaders/web/sky.glsl';
import type { ShaderSource } from '../ShaderSource.js';
import { findLamps, lampUniforms, MAX_LAMPS } from './findLamps.js';
import type { Panorama } from './Panorama.js';
import { BLURRED_CELLS, SkyAtlas } from './SkyAtlas.js';

/** Defines `lustraAtlas(direction, roughness)`, which a host's `lustraPrefiltered` calls under a sky of ours. */
export const ATLAS_SOURCE: ShaderSource = { files: [atlasGlsl], fields: { CELLS: BLURRED_CELLS } };

/** Follows a program, and defines `lustraSkyLight(normal, tangent, view, variance)`. */
export const SKY_SOURCE: ShaderSource = { files: [lampsGlsl, skyGlsl], fields: { LAMP_VECTORS: 2 * MAX_LAMPS } };

/** An environment map for any engine: its brightest sources as lamps, and the rest prefiltered. */
export class Sky {
    /** For the uniform `lustraSkyAtlas`. Filter it linearly. */
    readonly atlas: SkyAtlas;

    /** The uniform array of vec4 `lustraSkyLamps`. */
    readonly lamps: Float32Array;

    /** The uniform vec3 `lustraSkyShape`. */
    readonly shape: [scale: number, sharpCells: number, lampCount: number];

    /** The lamps are taken out of the map, in place. */
    constructor(map: Panorama) {
        const lamps = findLamps(map);
        this.atlas = new SkyAtlas(map);
        this.lamps = lampUniforms(lamps);
        this.shape = [this.atlas.scale, this.atlas.sharpCells, lamps.length];
    }
}
