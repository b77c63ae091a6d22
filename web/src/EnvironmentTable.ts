import {
    DataTexture,
    DataUtils,
    HalfFloatType,
    LinearFilter,
    RGBAFormat,
    type Texture,
    type WebGLRenderer,
} from 'three';
import byViewAngle from './by-view-angle.glsl';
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

    #texture?: DataTexture;

    get code(): string {
        return `
uniform highp sampler2D lustraTable;
vec4 lustraTableAt(vec2 texel) { return textureLod(lustraTable, (texel + 0.5) / vec2(${this.size.join()}), 0.0); }
${this.glsl}`;
    }

    texture(renderer: WebGLRenderer): Texture {
        if (!this.#texture) {
            const texels = Uint16Array.from(this.rows(renderer).flat(2), (value) => DataUtils.toHalfFloat(value));
            this.#texture = new DataTexture(texels, ...this.size, RGBAFormat, HalfFloatType);
            this.#texture.minFilter = this.#texture.magFilter = LinearFilter;
            this.#texture.needsUpdate = true;
        }

        return this.#texture;
    }

    dispose(): void {
        this.#texture?.dispose();
    }

    /** Four numbers a texel. */
    protected abstract rows(renderer: WebGLRenderer): number[][][];
}

/**
 * Completes an isotropic table's `vec3 lustraEnvironment(vec3 normal, vec3 view)`, which calls `lustraTableTexel`. Its
 * texture has a row for each view angle, even in sqrt(1 - cos), and the albedo in its first column.
 */
export function isotropic(environment: string, rows: number): string {
    return fill(byViewAngle, { LAST_ROW: (rows - 1).toFixed(1), ENVIRONMENT: environment });
}
