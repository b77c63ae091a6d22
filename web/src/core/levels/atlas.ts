import type { PackedTexels } from '../ShaderBrdf.js';
import type { Levels } from './Levels.js';

const MANTISSA_SCALES = Float64Array.from({ length: 32 }, (_, exponent) => 2 ** (24 - exponent));

/** One texture that holds the sharp texels and the levels, so that a set takes one sampler. */
export function withLevels(sharp: PackedTexels, levels: Levels): PackedTexels {
    const [width, height, depth, slabs] = levels.shape;
    const count = levels.slopes.length - 1;
    const side = Math.max(sharp.size[0], count * width, depth * height);
    const size = sharp.isArray
        ? ([side, side, sharp.size[2] + 1] as const)
        : ([
              Math.max(sharp.size[0], width),
              sharp.size[1] + count * height,
              Math.max(sharp.size[2], depth * slabs),
          ] as const);
    const data = new Uint32Array(size[0] * size[1] * size[2]);
    copySharp(sharp, data, size);
    for (let row = 0; row < count * slabs * depth * height; row++) {
        const y = row % height;
        const z = Math.floor(row / height) % (depth * slabs);
        const level = Math.floor(row / (height * depth * slabs));
        const start = sharp.isArray
            ? level * width + side * (y + z * height + side * sharp.size[2])
            : size[0] * (sharp.size[1] + level * height + y + size[1] * z);
        for (let x = 0; x < width; x++) {
            data[start + x] = pack(levels.roots, 3 * (row * width + x));
        }
    }

    return { data, size, isArray: sharp.isArray };
}

// An image's last column and row are repeated, as clamping to the texture's edge would.
function copySharp(sharp: PackedTexels, data: Uint32Array, size: PackedTexels['size']): void {
    const [width, height, slices] = sharp.size;
    for (let z = 0; z < slices; z++) {
        for (let y = 0; y < (sharp.isArray ? size[1] : height); y++) {
            const from = width * (Math.min(y, height - 1) + height * z);
            const to = size[0] * (y + size[1] * z);
            data.set(sharp.data.subarray(from, from + width), to);
            data.fill(sharp.data[from + width - 1], to + width, to + size[0]);
        }
    }
}

// RGB9E5. The exponent is that of the largest channel once it is rounded.
function pack(roots: Float32Array, at: number): number {
    const largest = Math.max(roots[at], roots[at + 1], roots[at + 2]);
    const exponent = 32 - Math.clz32(Math.min(largest, 16384) * 1.001 * 32768);
    const scale = MANTISSA_SCALES[exponent];
    return (
        Math.min(roots[at] * scale + 0.5, 511) |
        (Math.min(roots[at + 1] * scale + 0.5, 511) << 9) |
        (Math.min(roots[at + 2] * scale + 0.5, 511) << 18) |
        (exponent << 27)
    );
}
