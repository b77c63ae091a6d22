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
export const ISOTROPIC_SHAPE: LevelShape = [22, 10, 18, 1];

/** The fields of levels.glsl. */
export function levelFields({ widths, slopes }: Levels): Fields {
    const growth = (slope: number, width: number): number => 1 + (slope ** 2 - slopes[0] ** 2) / width ** 2;
    const heights = slopes.map((slope) => (growth(slope, widths[0]) * growth(slope, widths[1])) ** -0.125);
    const rates = heights.slice(1).map((height, level) => 1 / (height - heights[level]));
    const four = (values: number[], first: number): Float32Array =>
        floats(...[0, 1, 2, 3].map((index) => (first + index < rates.length ? values[first + index] : 0)));
    return {
        WIDTHS: floats(...widths),
        SLOPE_RANGE: floats(slopes[0], slopes[slopes.length - 1]),
        NARROW_HEIGHTS: four(heights, 0),
        NARROW_RATES: four(rates, 0),
        WIDE_HEIGHTS: four(heights, 4),
        WIDE_RATES: four(rates, 4),
    };
}
