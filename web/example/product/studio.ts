import type { Point } from './stage.js';

/** The colour behind the product, as the page's style has it. */
export const BACKDROP = '#ebeae8';

/** A lamp above the camera's left shoulder. As in both engines, white Lambert is 1 under an intensity of pi. */
export const KEY_LIGHT = { toward: [-0.5, 0.72, 0.48] as Point, intensity: 0.9 };

// Each has its middle's azimuth from the camera and its elevation, half its width and height, and its radiance.
const SOFTBOXES = [
    [-0.8, 0.65, 0.42, 0.3, 4.5],
    [1.25, 0.25, 0.16, 0.5, 4],
    [-2.3, 0.35, 0.12, 0.45, 5],
    [2.9, 1.05, 0.55, 0.2, 4],
];

/**
 * A grey room with softboxes and a pale floor, for a camera on +z: a latitude-longitude map of RGBA floats, top row
 * first. The point (u, v) looks toward (sin t cos p, cos t, sin t sin p), with t = pi v and p = 2 pi (u - 0.5).
 */
export function studioLight(): { data: Float32Array<ArrayBuffer>; width: number; height: number } {
    const [width, height] = [512, 256];
    const data = new Float32Array(4 * width * height).fill(1);
    const inside = (offset: number, half: number): number => 1 / (1 + Math.exp(90 * (Math.abs(offset) - half)));
    for (let pixel = 0; pixel < width * height; pixel++) {
        const elevation = Math.PI * (0.5 - (Math.floor(pixel / width) + 0.5) / height);
        const azimuth = Math.PI / 2 - 2 * Math.PI * (((pixel % width) + 0.5) / width - 0.5);
        const [up, level] = [Math.sin(elevation), Math.cos(elevation)];
        const wall = 0.18 + 0.2 * up * up;
        let radiance = wall + (0.45 - wall) / (1 + Math.exp(14 * (up + 0.15)));
        for (const [turn, rise, halfWidth, halfHeight, brightness] of SOFTBOXES) {
            const ahead = level * Math.cos(azimuth - turn);
            const depth = ahead * Math.cos(rise) + up * Math.sin(rise);
            if (depth > 0.5) {
                const x = (level * Math.sin(azimuth - turn)) / depth;
                const y = (up * Math.cos(rise) - ahead * Math.sin(rise)) / depth;
                radiance += brightness * inside(x, halfWidth) * inside(y, halfHeight);
            }
        }

        data.fill(radiance, 4 * pixel, 4 * pixel + 3);
    }

    return { data, width, height };
}
