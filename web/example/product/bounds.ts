import type { Point, Surface } from './stage.js';

/** A ball about the product, and the height of its lowest point. */
export interface Bounds {
    center: Point;
    radius: number;
    floor: number;
}

export function forEachPoint(surfaces: Surface[], visit: (x: number, y: number, z: number) => void): void {
    // Primitives may share their points, of which each then uses only some.
    for (const { points, indices } of surfaces) {
        for (let i = 0; i < (indices?.length ?? points.length / 3); i++) {
            const at = 3 * (indices?.[i] ?? i);
            visit(points[at], points[at + 1], points[at + 2]);
        }
    }
}

export function boundsOf(surfaces: Surface[]): Bounds {
    let [left, right, floor, top, back, front] = [1, -1, 1, -1, 1, -1].map((sign) => sign * Infinity);
    forEachPoint(surfaces, (x, y, z) => {
        left = Math.min(left, x);
        right = Math.max(right, x);
        floor = Math.min(floor, y);
        top = Math.max(top, y);
        back = Math.min(back, z);
        front = Math.max(front, z);
    });
    const center: Point = [(left + right) / 2, (floor + top) / 2, (back + front) / 2];
    let square = 0;
    forEachPoint(surfaces, (x, y, z) => {
        square = Math.max(square, (x - center[0]) ** 2 + (y - center[1]) ** 2 + (z - center[2]) ** 2);
    });
    if (!(square > 0 && square < Infinity)) {
        throw new Error('Its scene has no triangles.');
    }

    return { center, radius: Math.sqrt(square), floor };
}
