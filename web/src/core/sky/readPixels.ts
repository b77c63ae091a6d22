import { fromHalf } from '../half.js';
import { addSample, blackPanorama, type Panorama } from './Panorama.js';

/** An image as an engine holds it: floats, or the bits of 16-bit floats, with three or four to a pixel. */
export interface Pixels {
    readonly data: Float32Array | Uint16Array;
    readonly width: number;
    readonly height: number;

    /** The true values of clipped 16-bit floats, by their index, where those are known. */
    readonly overflow?: ReadonlyMap<number, number>;
}

const MAX_WIDTH = 2048;
const MAX_HALF = 65504;

// Leaves room for sums in 32-bit floats.
const MAX_RADIANCE = 1e30;

// How far from a clipped pixel its colour is sought.
const MAX_REACH = 8;

let halves: Float32Array | undefined;

/** A latitude-longitude image, averaged down to at most 2,048 pixels across. */
export function readPanorama(pixels: Pixels, isTopRowFirst = true): Panorama {
    return decode(pixels, Math.ceil(pixels.width / MAX_WIDTH), isTopRowFirst);
}

/**
 * Six faces in OpenGL's order and orientation: +X, -X, +Y, -Y, +Z, -Z. `mirror` has the sign of each axis of a
 * direction on its way into the cube.
 */
export function readCube(faces: readonly Pixels[], mirror: readonly [x: number, y: number, z: number]): Panorama {
    const images = faces.map((face) => decode(face, Math.ceil((4 * face.width) / MAX_WIDTH), true));
    const side = images[0].width;
    const result = blackPanorama(4 * side, 2 * side);

    // Two samples each way, as the texels at a face's corners are half the size of a pixel.
    const [columns, rows] = [8 * side, 4 * side];
    const azimuths = Array.from({ length: columns }, (_, column) => 2 * Math.PI * ((column + 0.5) / columns - 0.5));
    const [cosines, sines] = [azimuths.map(Math.cos), azimuths.map(Math.sin)];
    const inFace = (place: number): number => Math.min(Math.max(0.5 + 0.5 * place, 0.5 / side), 1 - 0.5 / side);
    for (let row = 0; row < rows; row++) {
        const polar = (Math.PI * (row + 0.5)) / rows;
        const [y, radius] = [mirror[1] * Math.cos(polar), Math.sin(polar)];
        for (let column = 0; column < columns; column++) {
            const x = mirror[0] * radius * cosines[column];
            const z = mirror[2] * radius * sines[column];
            const most = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
            const face = most === Math.abs(x) ? +(x < 0) : most === Math.abs(y) ? 2 + +(y < 0) : 4 + +(z < 0);
            const s = face === 0 ? -z : face === 1 ? z : face === 5 ? -x : x;
            const t = face === 2 ? z : face === 3 ? -z : -y;
            const at = 3 * ((row >> 1) * result.width + (column >> 1));
            addSample(images[face], inFace(s / most), inFace(t / most), 0.25, result.data, at);
        }
    }

    return result;
}

// Averages squares of `step` pixels. NaN and negative values become 0.
function decode(pixels: Pixels, step: number, isTopRowFirst: boolean): Panorama {
    const { data, width, height, overflow } = pixels;
    const channels = data.length / (width * height);
    const rowStep = Math.min(step, height);
    const result = blackPanorama(Math.floor(width / step), Math.floor(height / rowStep));
    const table = data instanceof Uint16Array ? halfTable() : undefined;
    const [color, weight] = [new Float32Array(3), 1 / (step * rowStep)];
    let isLightLost = false;
    for (let y = 0; y < result.height * rowStep; y++) {
        const row = isTopRowFirst ? y : height - 1 - y;
        const toRow = Math.floor(y / rowStep) * result.width;
        for (let x = 0; x < result.width * step; x++) {
            for (let channel = 0; channel < 3; channel++) {
                const index = channels * (row * width + x) + channel;
                const stored = table ? table[data[index]] : data[index];
                const value = stored === MAX_HALF ? (overflow?.get(index) ?? stored) : stored;
                color[channel] = value > 0 ? Math.min(value, MAX_RADIANCE) : 0;
            }

            if (table && Math.max(color[0], color[1], color[2]) === MAX_HALF && !unclip(color, pixels, x, row)) {
                isLightLost = true;
            }

            for (let channel = 0; channel < 3; channel++) {
                result.data[3 * (toRow + Math.floor(x / step)) + channel] += weight * color[channel];
            }
        }
    }

    if (isLightLost) {
        console.warn(
            'Lustra: a light in the environment was clipped at 65,504 in 16-bit floats, and is too dim. ' +
                "Load the map as 32-bit floats; in three.js, call the loader's setDataType(FloatType).",
        );
    }

    return result;
}

function halfTable(): Float32Array {
    const infinity = 0x7c00;
    return (halves ??= Float32Array.from({ length: 1 << 16 }, (_, bits) =>
        bits < infinity ? fromHalf(bits) : bits === infinity ? MAX_HALF : 0,
    ));
}

// A map that was saved as 16-bit floats may have lost a third of a low sun's light, and most of its red. As in a
// camera's highlight recovery, the clipped channels are scaled from the others, by the colour of the nearest whole
// pixels. It gives false where there is nothing to scale from.
function unclip(color: Float32Array, { data, width, height }: Pixels, x: number, y: number): boolean {
    const [table, channels] = [halfTable(), data.length / (width * height)];
    const whole = [0, 1, 2].filter((channel) => color[channel] < MAX_HALF);
    const wholePart = (rgb: ArrayLike<number>): number => whole.reduce((sum, channel) => sum + rgb[channel], 0);
    for (let reach = 1; reach <= MAX_REACH && whole.length > 0; reach *= 2) {
        const around = [0, 0, 0];
        for (let row = Math.max(y - reach, 0); row <= Math.min(y + reach, height - 1); row++) {
            for (let column = Math.max(x - reach, 0); column <= Math.min(x + reach, width - 1); column++) {
                const rgb = around.map((_, channel) => table[data[channels * (row * width + column) + channel]]);
                if (Math.max(...rgb) < MAX_HALF) {
                    rgb.forEach((value, channel) => (around[channel] += value));
                }
            }
        }

        if (wholePart(around) > 0) {
            const scale = wholePart(color) / wholePart(around);
            color.set(color.map((value, i) => (value < MAX_HALF ? value : Math.max(value, scale * around[i]))));
            return true;
        }
    }

    return false;
}
