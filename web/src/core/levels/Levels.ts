import { floats, type Fields } from '../template.js';

/** Texels along x, y and z, and the number of slabs. */
export type LevelShape = readonly [width: number, height: number, depth: number, slabs: number];

/** A set convolved with ever wider Gaussians of normals. docs/formats.md has the formulas. */
export interface Levels {
    /** Of the sharp highlight, along the grain and across it. */
    readonly widths: readonly number[];

    /** The deviation of each slope up to which the sharp set serves, and then that of each level. */
    readonly slopes: readonly number[];
    readonly shape: LevelShape;

    /** Fourth roots of red, green and blue; then x, y, z, the slab and the level run ever more slowly. */
    readonly roots: Float32Array;
}

export const MAX_LEVELS = 8;
export const WIDEST_SLOPE = 0.3;
export const ISOTROPIC_SHAPE: LevelShape = [22, 10, 18, 1];

/** The fields of levels.glsl and of its callers. */
export function levelFields({ widths, slopes, shape }: Levels): Fields {
    const growth = (slope: number, width: number): number => 1 + (slope ** 2 - slopes[0] ** 2) / width ** 2;
    const heights = slopes.map((slope) => (growth(slope, widths[0]) * growth(slope, widths[1])) ** -0.125);

    // Past the last level the heights fall so steeply that rounding does not reach the next.
    const four = (...levels: number[]): Float32Array => floats(...levels.map((at) => heights[at] ?? -100 * at));
    return {
        ...(shape[3] > 1 ? { LEVEL_HEIGHT: floats(shape[1]), LEVEL_SLABS: floats(shape[3]) } : {}),
        WIDTHS: floats(...widths),
        SHARP_SLOPE: floats(slopes[0]),
        NARROW_HEIGHTS: four(1, 2, 3, 4),
        WIDE_HEIGHTS: four(5, 6, 7, 8),
    };
}
