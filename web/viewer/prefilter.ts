import {
    CompressedCubeTexture,
    DataUtils,
    HalfFloatType,
    LinearMipmapLinearFilter,
    RGBAFormat,
    type CompressedPixelFormat,
} from 'three';

const SIDE = 128;

// The last, which gives diffuse light, is 8 texels a side, as three's is.
const LEVELS = 5;
const CELL_COLUMNS = 128;
export const MAX_HALF_FLOAT = 65000;

// Levels this sharp are blurred enough by their own texels.
const UNBLURRED_LEVELS = 2;

// The others are gathered from this level. A coarser one would move a sun.
const BLUR_SOURCE = 3;

/**
 * A cube map's texels as three reads a loaded one, with x mirrored: a unit direction and a relative solid angle for
 * each.
 */
function cubeTexels(side: number): Float32Array {
    const texels = new Float32Array(4 * 6 * side * side);
    for (let index = 0; index < 6 * side * side; index++) {
        const [face, s, t] = [
            Math.floor(index / side / side),
            (2 * (index % side) + 1) / side - 1,
            (2 * (Math.floor(index / side) % side) + 1) / side - 1,
        ];
        const [sign, scale] = [face % 2 ? -1 : 1, 1 / Math.hypot(1, s, t)];
        const [x, y, z] = face < 2 ? [sign, -t, -sign * s] : face < 4 ? [s, sign, sign * t] : [sign * s, -t, sign];
        texels.set([-x * scale, y * scale, z * scale, scale ** 3], 4 * index);
    }

    return texels;
}

function halved(colors: Float32Array, side: number): Float32Array {
    const result = new Float32Array(colors.length / 4);
    for (let at = 0; at < colors.length; at++) {
        const texel = at >> 2;
        result[4 * ((Math.floor(texel / side) >> 1) * (side / 2) + ((texel % side) >> 1)) + (at & 3)] += colors[at] / 4;
    }

    return result;
}

// GGX about each direction, seen head-on.
function blurred(side: number, source: Float32Array, sourceSide: number, alpha: number): Float32Array {
    const [to, from, bend] = [cubeTexels(side), cubeTexels(sourceSide), (alpha * alpha - 1) / 2];
    const result = new Float32Array(to.length);
    for (let at = 0; at < to.length; at += 4) {
        const [x, y, z] = [to[at], to[at + 1], to[at + 2]];
        let [r, g, b, total] = [0, 0, 0, 0];
        for (let other = 0; other < from.length; other += 4) {
            const cos = x * from[other] + y * from[other + 1] + z * from[other + 2];
            if (cos > 0) {
                const spread = (1 + cos) * bend + 1;
                const weight = (from[other + 3] * cos) / (spread * spread);
                r += weight * source[other];
                g += weight * source[other + 1];
                b += weight * source[other + 2];
                total += weight;
            }
        }

        result.set([r / total, g / total, b / total, 1], at);
    }

    return result;
}

// Point samples can miss a sun, or count it twice. So those in each cell of the panorama are given that cell's mean.
function sampled(pixels: Float32Array, width: number, height: number): Float32Array {
    const side = Math.ceil(width / CELL_COLUMNS);
    const columns = Math.ceil(width / side);
    const cellOf = (x: number, y: number): number => 4 * (Math.floor(y / side) * columns + Math.floor(x / side));

    // For each cell, the sum of its colours and then their count.
    const [whole, taken] = [0, 1].map(() => new Float64Array(4 * columns * Math.ceil(height / side)));
    const add = (sums: Float64Array, x: number, y: number): void => {
        const [cell, from] = [cellOf(x, y), 4 * (y * width + x)];
        for (let channel = 0; channel < 4; channel++) {
            sums[cell + channel] += channel < 3 ? pixels[from + channel] : 1;
        }
    };
    for (let index = 0; index < width * height; index++) {
        add(whole, index % width, Math.floor(index / width));
    }

    const directions = cubeTexels(2 * SIDE);
    const [colors, cells] = [new Float32Array(directions.length).fill(1), new Int32Array(directions.length / 4)];
    for (let at = 0; at < directions.length; at += 4) {
        const x = Math.floor((Math.atan2(directions[at + 2], directions[at]) / (2 * Math.PI) + 0.5) * width) % width;
        const y = Math.floor((Math.acos(directions[at + 1]) / Math.PI) * height);
        for (let channel = 0; channel < 3; channel++) {
            colors[at + channel] = pixels[4 * (y * width + x) + channel];
        }

        add(taken, x, y);
        cells[at / 4] = cellOf(x, y);
    }

    return colors.map((value, at) => {
        const [cell, channel] = [cells[at >> 2], at & 3];
        const [wanted, found] = [whole[cell + channel] / whole[cell + 3], taken[cell + channel] / taken[cell + 3]];
        return found > 0 ? (value * wanted) / found : wanted;
    });
}

/**
 * A small version of three's prefiltered environment, for the backdrop, the stand and a product's own materials.
 * Three's own takes a quarter of a minute where there is no GPU. The pixels are RGBA, top row first.
 */
export function prefilter(pixels: Float32Array, width: number, height: number): CompressedCubeTexture {
    const boxes = [halved(sampled(pixels, width, height), 2 * SIDE)];
    for (let level = 1; level < LEVELS; level++) {
        boxes.push(halved(boxes[level - 1], SIDE >> (level - 1)));
    }

    const levels = boxes.map((box, level) => {
        const [source, alpha] = [BLUR_SOURCE, (1 - Math.sqrt(1 - level / (LEVELS - 1))) ** 2];
        const colors = level < UNBLURRED_LEVELS ? box : blurred(SIDE >> level, boxes[source], SIDE >> source, alpha);
        return Uint16Array.from(colors, (value) => DataUtils.toHalfFloat(Math.min(value, MAX_HALF_FLOAT)));
    });
    const faces = Array.from({ length: 6 }, (_, face) => ({
        width: SIDE,
        height: SIDE,
        mipmaps: levels.map((data, level) => ({
            data: data.subarray((face * data.length) / 6, ((face + 1) * data.length) / 6),
            width: SIDE >> level,
            height: SIDE >> level,
        })),
    }));
    const texture = new CompressedCubeTexture(faces, RGBAFormat as unknown as CompressedPixelFormat, HalfFloatType);
    return Object.assign(texture, {
        isPMREMTexture: true,
        mipmaps: [],
        minFilter: LinearMipmapLinearFilter,
        needsUpdate: true,
    });
}
