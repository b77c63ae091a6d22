import type { SharpBrdf } from './SharpBrdf.js';

// A cell is this share of its distance from the highlight, and at most this wide near it.
const GROWTH = 0.2;
const WIDEST_CELL = 0.06;

/**
 * Cells that cover the normals about the half vector, in the stereographic map that keeps angles at its middle. They
 * are finest at the highlight. The library's `NormalGrid` is the same.
 */
export class NormalGrid {
    readonly xs: Float64Array;
    readonly ys: Float64Array;

    readonly #pair = new Float64Array(6);
    readonly #value = new Float64Array(3);

    /** Takes the edges of its columns and rows. */
    constructor(
        readonly xEdges: readonly number[],
        readonly yEdges: readonly number[],
    ) {
        [this.xs, this.ys] = [xEdges, yEdges].map((edges) =>
            Float64Array.from(edges.slice(1), (edge, index) => 0.5 * (edge + edges[index])),
        );
    }

    /** For a highlight of these widths. */
    static about(widths: readonly number[]): NormalGrid {
        const [xEdges, yEdges] = widths.map((width) => {
            const step = (at: number): number =>
                Math.min(GROWTH * Math.hypot(2 * width, at), WIDEST_CELL * stretch(at, 0));
            const half = [0.5 * step(0)];
            for (let at = half[0]; at < 2; half.push((at += step(at))));
            return mirrored(half);
        });
        return new NormalGrid(xEdges, yEdges);
    }

    /** The same with neighbours joined until they are at least this wide on the sphere. */
    coarsened(least: number): NormalGrid {
        const [xEdges, yEdges] = [this.xEdges, this.yEdges].map((edges) => {
            const half: number[] = [];
            for (const edge of edges.slice(edges.length / 2)) {
                if (edge - (half.at(-1) ?? -edge) >= least * stretch(edge, 0) || edge >= 2) {
                    half.push(edge);
                }
            }

            return mirrored(half);
        });
        return new NormalGrid(xEdges, yEdges);
    }

    /**
     * Writes four numbers a cell, each times the area that the cell shows the viewer: f cos, and the part of it that
     * `cosineOffset` describes. The light is given in the half vector's frame.
     */
    tabulate(brdf: SharpBrdf, light: readonly number[], cells: Float32Array): void {
        const [columns, rows] = [this.xs.length, this.ys.length];
        cells.fill(0);
        for (let row = brdf.folds ? 0 : rows >> 1; row < rows; row++) {
            this.#tabulateRow(brdf, light, row, cells);
            if (!brdf.folds) {
                cells.copyWithin(4 * columns * (rows - 1 - row), 4 * columns * row, 4 * columns * (row + 1));
            }
        }
    }

    #tabulateRow(brdf: SharpBrdf, light: readonly number[], row: number, cells: Float32Array): void {
        const { xs, xEdges, yEdges } = this;
        const [pair, value, y] = [this.#pair, this.#value, this.ys[row]];
        for (let column = 0; column < xs.length; column++) {
            if (toLocal(xs[column], y, light, pair)) {
                brdf.evaluate(pair, value);
                const area = (xEdges[column + 1] - xEdges[column]) * (yEdges[row + 1] - yEdges[row]);
                const weight = (area / stretch(xs[column], y) ** 2) * pair[2] * pair[5];
                const at = 4 * (column + xs.length * row);
                cells[at] = weight * value[0];
                cells[at + 1] = weight * value[1];
                cells[at + 2] = weight * value[2];
                cells[at + 3] = weight / (pair[2] + brdf.cosineOffset);
            }
        }
    }
}

/** How much longer a step is in the map than on the sphere. */
export const stretch = (x: number, y: number): number => 1 + 0.25 * (x * x + y * y);

/**
 * Writes the light and the view in the frame of the normal at a point of the map, and tells whether both are above its
 * horizon. The frame is the half vector's, turned the shortest way.
 */
export function toLocal(x: number, y: number, light: readonly number[], pair: Float64Array): boolean {
    const scale = 1 / stretch(x, y);
    const rise = (light[0] * x + light[1] * y) * scale;
    const along = light[2] * (2 * scale - 1);
    const partX = light[0] - 0.5 * x * rise;
    const partY = light[1] - 0.5 * y * rise;
    pair[0] = partX - light[2] * x * scale;
    pair[1] = partY - light[2] * y * scale;
    pair[2] = along + rise;
    pair[3] = -partX - light[2] * x * scale;
    pair[4] = -partY - light[2] * y * scale;
    pair[5] = along - rise;
    return along > Math.abs(rise);
}

const mirrored = (half: number[]): number[] => [...half.map((edge) => -edge).reverse(), ...half];
