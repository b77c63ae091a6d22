import { stretch, type NormalGrid } from './NormalGrid.js';

// In deviations: how far the sum reaches, and how wide cells may be joined. A Gaussian that is narrower than a share of
// a cell is widened to it, and so interpolates.
const REACH = 3.8;
const LEAST_CELL = 0.55;
const LEAST_DEVIATION = 0.55;
const KERNEL_STEPS = 512;

/** Sums a grid's cells under a Gaussian of slopes about any normal. The library's `NormalBlur` is the same. */
export class NormalBlur {
    /** Its own cells, which are as wide as the Gaussian allows. */
    readonly grid: NormalGrid;

    readonly #slope: number;
    readonly #longestChord: number;

    // The density of normals, by the square of their chord from the middle one.
    readonly #kernel = new Float32Array(KERNEL_STEPS + 1);

    // The coarse column and row of each fine one, and the inverse of each coarse cell's stretch.
    readonly #columnOf: Int32Array;
    readonly #rowOf: Int32Array;
    readonly #shrink: Float32Array;

    constructor(fine: NormalGrid, slope: number) {
        const grid = fine.coarsened(LEAST_CELL * slope);
        const { xs, ys } = grid;
        [this.grid, this.#slope] = [grid, slope];
        this.#longestChord = Math.sqrt(2 - 2 / Math.hypot(1, REACH * slope));
        for (let step = 0; step < KERNEL_STEPS; step++) {
            const secantSquared = (1 - (0.5 * this.#longestChord ** 2 * (step + 0.5)) / KERNEL_STEPS) ** -2;
            this.#kernel[step] = Math.exp((1 - secantSquared) / (2 * slope * slope)) * secantSquared ** 2;
        }

        this.#columnOf = Int32Array.from(fine.xs, (x) => cellOf(grid.xEdges, x));
        this.#rowOf = Int32Array.from(fine.ys, (y) => cellOf(grid.yEdges, y));
        this.#shrink = new Float32Array(xs.length * ys.length);
        for (let cell = 0; cell < this.#shrink.length; cell++) {
            this.#shrink[cell] = 1 / stretch(xs[cell % xs.length], ys[Math.floor(cell / xs.length)]);
        }
    }

    /** Joins the fine grid's cells into those that `add` takes. */
    join(fine: Float32Array): Float32Array {
        const [columnOf, rowOf, columns] = [this.#columnOf, this.#rowOf, this.grid.xs.length];
        const cells = new Float32Array(4 * this.#shrink.length);
        for (let row = 0, from = 0; row < rowOf.length; row++) {
            for (let column = 0; column < columnOf.length; column++, from += 4) {
                if (fine[from + 3] > 0) {
                    const to = 4 * (columnOf[column] + columns * rowOf[row]);
                    cells[to] += fine[from];
                    cells[to + 1] += fine[from + 1];
                    cells[to + 2] += fine[from + 2];
                    cells[to + 3] += fine[from + 3];
                }
            }
        }

        return cells;
    }

    /**
     * Adds the cells' four numbers, weighted about a point of the map. Only their ratios have a meaning.
     *
     * As a normal tilts at right angles to the half vector, its grain turns against the grid's. So in a grain's frame
     * the half vector moves less than the normal does, by the cosine of their angle.
     */
    add(cells: Float32Array, x: number, y: number, hasGrain: boolean, weight: number, sum: Float64Array): void {
        const { xs, ys, xEdges, yEdges } = this.grid;
        const kernel = this.#kernel;
        const shrink = this.#shrink;
        const scale = stretch(x, y);
        const xReach = this.#reach(xEdges, x, scale, hasGrain ? y / scale : 0);
        const yReach = this.#reach(yEdges, y, scale, hasGrain ? x / scale : 0);
        const xRate = (KERNEL_STEPS * scale) / (xReach * xReach);
        const yRate = (KERNEL_STEPS * scale) / (yReach * yReach);
        const left = cellOf(xEdges, x - xReach);
        const right = cellOf(xEdges, x + xReach);
        const last = cellOf(yEdges, y + yReach);
        let red = 0;
        let green = 0;
        let blue = 0;
        let shape = 0;
        for (let row = cellOf(yEdges, y - yReach); row <= last; row++) {
            const down = (ys[row] - y) * (ys[row] - y) * yRate;
            for (let column = left, cell = left + xs.length * row; column <= right; column++, cell++) {
                const step = ((xs[column] - x) * (xs[column] - x) * xRate + down) * shrink[cell];
                if (step < KERNEL_STEPS) {
                    const density = kernel[step | 0];
                    red += density * cells[4 * cell];
                    green += density * cells[4 * cell + 1];
                    blue += density * cells[4 * cell + 2];
                    shape += density * cells[4 * cell + 3];
                }
            }
        }

        sum[0] += weight * red;
        sum[1] += weight * green;
        sum[2] += weight * blue;
        sum[3] += weight * shape;
    }

    #reach(edges: readonly number[], at: number, scale: number, sineAcross: number): number {
        const cell = cellOf(edges, at);
        const least = (LEAST_DEVIATION * (edges[cell + 1] - edges[cell])) / this.#slope;
        return this.#longestChord * Math.max(scale * Math.sqrt(Math.max(1 - sineAcross * sineAcross, 0)), least);
    }
}

function cellOf(edges: readonly number[], at: number): number {
    let low = 0;
    for (let high = edges.length - 2; low < high; ) {
        const middle = (low + high + 1) >> 1;
        if (edges[middle] <= at) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }

    return low;
}
