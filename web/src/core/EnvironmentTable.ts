import viewAngle from '../../../shaders/view-angle.glsl';
import byViewAngle from '../../../shaders/web/by-view-angle.glsl';
import table from '../../../shaders/web/table.glsl';
import { toHalf } from './half.js';
import type { ShaderSource } from './ShaderSource.js';

/**
 * How many look-ups of the environment a pixel may take: 4 for 'low', 8 for 'high' and 24 for 'best'. An anisotropic
 * set takes 8 for 'low', and otherwise 16.
 */
export type EnvironmentDetail = 'low' | 'high' | 'best';

/** An isotropic table's shader, from files that define `lustraTableTexel` and `lustraEnvironment(normal, view)`. */
export const isotropicFiles = (...own: string[]): string[] => [viewAngle, ...own, byViewAngle];

/** A BRDF prepared for light from all around, at one detail. */
export class EnvironmentTable {
    /**
     * Defines `lustraAlbedo` and `lustraEnvironment`, on the uniform `lustraTable`, on `lustraLookUp` and on
     * `lustraPrefiltered`.
     */
    readonly source: ShaderSource;

    /** `rows` gives four numbers a texel, and is called only when the texture is needed. */
    constructor(
        readonly size: readonly [columns: number, rows: number],
        { files, fields }: ShaderSource,
        private readonly rows: () => number[][][],
    ) {
        this.source = {
            files: [table, ...files],
            fields: { ...fields, COLUMNS: size[0], ROWS: size[1] },
        };
    }

    /** Makes the texture: RGBA in 16-bit floats, to be filtered linearly. */
    texels(): Uint16Array<ArrayBuffer> {
        return Uint16Array.from(this.rows().flat(2), toHalf);
    }
}
