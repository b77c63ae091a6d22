import type { Bounds } from './bounds.js';
import type { Shadow, Surface } from './stage.js';

const SHADOW_SIDE = 256;

// What lies below a height, in radii of the product, casts a shadow of this blur, in cells, and of this darkness.
const SHADOW_LAYERS = [
    [0.02, 1, 0.35],
    [0.08, 3, 0.3],
    [0.3, 7, 0.22],
    [2, 15, 0.2],
];

/** The shadow of a large light overhead: dark and sharp where the product touches the floor, and soft elsewhere. */
export function softShadow(surfaces: Surface[], bounds: Bounds): Shadow {
    const { center, radius, floor } = bounds;
    const width = 3.2 * radius;
    const heights = undersideOf(surfaces, bounds, width);
    const light = new Float32Array(heights.length).fill(1);
    for (const [height, reach, darkness] of SHADOW_LAYERS) {
        let cover: Float32Array = heights.map((lowest) => Number(lowest < floor + height * radius));

        // Three boxes along each axis are close to a Gaussian.
        for (let pass = 0; pass < 6; pass++) {
            cover = blurAndTranspose(cover, reach);
        }

        cover.forEach((share, cell) => (light[cell] *= 1 - darkness * share));
    }

    const pixels = new Uint8Array(4 * light.length);
    light.forEach((share, cell) => (pixels[4 * cell + 3] = Math.round(255 * (1 - share))));

    // Just under the product, whose sole would otherwise flicker through it.
    return { center: [center[0], floor - 0.002 * radius, center[2]], width, side: SHADOW_SIDE, pixels };
}

// The height of the lowest surface over each cell of the floor.
function undersideOf(surfaces: Surface[], { center }: Bounds, width: number): Float32Array {
    const heights = new Float32Array(SHADOW_SIDE ** 2).fill(Infinity);
    const cellsPerUnit = SHADOW_SIDE / width;
    for (const { points, indices } of surfaces) {
        const corner = (i: number): number[] => {
            const at = 3 * (indices?.[i] ?? i);
            const [x, z] = [points[at] - center[0], points[at + 2] - center[2]];
            return [x * cellsPerUnit + SHADOW_SIDE / 2, points[at + 1], z * cellsPerUnit + SHADOW_SIDE / 2];
        };
        for (let i = 0; i + 2 < (indices?.length ?? points.length / 3); i += 3) {
            lowerTo(heights, corner(i), corner(i + 1), corner(i + 2));
        }
    }

    return heights;
}

// Samples a triangle about once a cell, in lines that fan out from one corner. So an upright one leaves its mark too.
function lowerTo(heights: Float32Array, a: number[], b: number[], c: number[]): void {
    const span = (p: number[], q: number[]): number => Math.ceil(Math.abs(p[0] - q[0]) + Math.abs(p[2] - q[2])) || 1;
    const [lines, steps] = [span(b, c), Math.max(span(a, b), span(a, c))];

    // From the corner opposite its shortest side, a sliver takes few lines.
    if (lines > Math.min(span(a, b), span(a, c))) {
        return lowerTo(heights, b, c, a);
    }

    for (let line = 0; line <= lines; line++) {
        for (let step = 0; step <= steps; step++) {
            const toC = (step / steps) * (line / lines);
            const toB = step / steps - toC;
            const x = a[0] + toB * (b[0] - a[0]) + toC * (c[0] - a[0]);
            const z = a[2] + toB * (b[2] - a[2]) + toC * (c[2] - a[2]);
            const cell = Math.floor(z) * SHADOW_SIDE + Math.floor(x);
            heights[cell] = Math.min(heights[cell], a[1] + toB * (b[1] - a[1]) + toC * (c[1] - a[1]));
        }
    }
}

function blurAndTranspose(cells: Float32Array, reach: number): Float32Array {
    const blurred = new Float32Array(cells.length);
    for (let row = 0; row < SHADOW_SIDE; row++) {
        const at = (column: number): number =>
            column >= 0 && column < SHADOW_SIDE ? cells[row * SHADOW_SIDE + column] : 0;
        for (let column = -reach, sum = 0; column < SHADOW_SIDE; column++) {
            sum += at(column + reach) - at(column - reach - 1);
            if (column >= 0) {
                blurred[column * SHADOW_SIDE + row] = sum / (2 * reach + 1);
            }
        }
    }

    return blurred;
}
