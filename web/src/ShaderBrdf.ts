import type { Texture } from 'three';

/** What it takes to evaluate a BRDF on the GPU. */
export interface ShaderBrdf {
    /** Defines `vec3 lustraEval(vec3 normal, vec3 tangent, vec3 light, vec3 view)`, which gives pi f cos. */
    readonly glsl: string;

    /** The values of the uniform `lustraNumbers`, if the code has one. */
    readonly numbers: readonly number[];

    readonly texture: Texture;
}
