import byViewAngle from './by-view-angle.glsl';
import { toHalf } from './half.js';
import { fill } from './template.js';

/**
 * How many look-ups of the environment a pixel may take: 4 for 'low', 8 for 'high' and 24 for 'best'. An anisotropic
 * set takes 8 for 'low', and otherwise 16.
 */
export type EnvironmentDetail = 'low' | 'high' | 'best';

/** A BRDF prepared for light from all around, at one detail. */
export abstract class EnvironmentTable {
    /** Defines `lustraAlbedo` and `lustraEnvironment`, on `lustraTableAt` and `lustraPrefiltered`. */
    protected abstract readonly glsl: string;

    /** Columns and rows. */
    abstract readonly size: readonly [number, number];

    /** The values of the uniform `lustraTableNumbers`, if the code has one. */
    abstract readonly numbers: readonly number[];

    get code(): string {
        return `
uniform highp sampler2D lustraTable;
vec4 lustraTableAt(vec2 texel) { return textureLod(lustraTable, (texel + 0.5) / vec2(${this.size.join()}), 0.0); }
${this.glsl}`;
    }

    /** Makes the texture: RGBA in 16-bit floats, to be filtered linearly. */
    texels(): Uint16Array<ArrayBuffer> {
        return Uint16Array.from(this.rows().flat(2), toHalf);
    }

    /** Four numbers a texel. */
    protected abstract rows(): number[][][];
}

/**
 * Completes an isotropic table's `vec3 lustraEnvironment(vec3 normal, vec3 view)`, which calls `lustraTableTexel`. Its
 * texture has a row for each view angle, even in sqrt(1 - cos), and the albedo in its first column.
 */
export function isotropic(environment: string, rows: number): string {
    return fill(byViewAngle, { LAST_ROW: (rows - 1).toFixed(1), ENVIRONMENT: environment });
}
