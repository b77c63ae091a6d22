import type { BodyModel } from './finish/BodyModel.js';
import type { ShaderSource } from './ShaderSource.js';

/** A volume or an array of images in RGB9E5, to be filtered linearly and clamped on every axis. */
export interface PackedTexels {
    readonly data: Uint32Array<ArrayBuffer>;
    readonly size: readonly [width: number, height: number, slices: number];
    readonly isArray: boolean;
}

/** What it takes to evaluate a BRDF on the GPU. */
export interface ShaderBrdf {
    /**
     * Defines `vec3 lustraEval(vec3 normal, vec3 tangent, vec3 light, vec3 view)`, which gives pi f cos, and
     * `lustraEvalBlurred`, which also takes the variance of each slope and what stands for the light's cosine.
     */
    readonly source: ShaderSource;

    /** For the uniform `lustraTexture`. */
    readonly texels: PackedTexels;

    /** Whether the BRDF ignores the tangent. */
    readonly isIsotropic: boolean;

    /** What a finish needs to know of it. Without this it takes none. */
    readonly body?: BodyModel;
}
