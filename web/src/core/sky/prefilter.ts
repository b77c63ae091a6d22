// Convolves a panorama with GGX, by multilevel summation (Skeel, Tezcan and Hardy 2002): the kernel is split into
// bands of doubling width, and each is summed over a few pixels of a map of half the size of the one before. So the
// long tail costs next to nothing, and there is no sampling noise.
import { addSample, blackPanorama, halved, resized, type Panorama } from './Panorama.js';

/** By the squared chord from the axis. */
type Kernel = (chordSquared: number) => number;

/** The tables for environment light are fitted for this many levels; see `Prefilter` in the library. */
export const LEVELS = 6;

// The widths of the pyramid of maps, and the index of the finest that each blurred level needs.
const [FINEST, COARSEST] = [512, 32];
const FIRST_MAPS = [0, 1, 2, 3, 3];

// A band's radius, in pixels of its map. The finest map takes most of the time, and its band is held shorter.
const reachOn = (map: Panorama): number => (map.width === FINEST ? 3 : 4);

/** The levels after the sharp one. Each is blurred as in the split sum, with normal = view. */
export function blurredLevels(map: Panorama): Panorama[] {
    const pyramid = [halved(resized(map, 2 * FINEST, FINEST))];
    while (pyramid.at(-1)!.width > COARSEST) {
        pyramid.push(halved(pyramid.at(-1)!));
    }

    return FIRST_MAPS.map((first, i) => {
        const alpha = (1 - Math.sqrt(1 - (i + 1) / (LEVELS - 1))) ** 2;
        const ggx: Kernel = (s) => Math.max(1 - s / 2, 0) / (1 + (s / 4) * (alpha ** -2 - 1)) ** 2;
        const total = integral(ggx);
        return convolved(pyramid.slice(first), (s) => ggx(s) / total);
    });
}

function convolved([map, ...coarser]: Panorama[], kernel: Kernel): Panorama {
    const result = blackPanorama(map.width, map.height);
    if (coarser.length === 0) {
        addBand(map, kernel, Math.PI / 2, result);
        return sharpened(result);
    }

    // Within the radius, the tail goes on along its tangent, and so has no detail that the next map would miss.
    const radius = (reachOn(map) * Math.PI) / map.height;
    const edge = 2 - 2 * Math.cos(radius);
    const [atEdge, slope] = [kernel(edge), (kernel(1.001 * edge) - kernel(edge)) / (0.001 * edge)];
    const tail: Kernel = (s) => (s < edge ? atEdge + slope * (s - edge) : kernel(s));
    const far = convolved(coarser, tail);
    for (let y = 0; y < map.height; y++) {
        for (let x = 0; x < map.width; x++) {
            addSample(far, (x + 0.5) / map.width, (y + 0.5) / map.height, 1, result.data, 3 * (y * map.width + x));
        }
    }

    addBand(map, (s) => Math.max(kernel(s) - tail(s), 0), radius, result);
    return sharpened(result);
}

// Averaging a map down and interpolating it again blur it, with a variance of 3/8 of a pixel squared. Taking off
// 3/16 of the Laplacian undoes that to second order.
function sharpened({ data, width, height }: Panorama): Panorama {
    const [result, length] = [blackPanorama(width, height), 3 * width];
    for (let row = 0; row < data.length; row += length) {
        const [above, below] = [Math.max(row - length, 0), Math.min(row + length, data.length - length)];
        for (let i = 0; i < length; i++) {
            const beside = data[row + (i < 3 ? i + length : i) - 3] + data[row + (i < length - 3 ? i : i - length) + 3];
            const laplacian = beside + data[above + i] + data[below + i] - 4 * data[row + i];
            result.data[row + i] = Math.max(data[row + i] - (3 / 16) * laplacian, 0);
        }
    }

    return result;
}

// All pixels of a row have the same weights. They are scaled to the band's integral, so a uniform map stays as it is.
function addBand({ data, width, height }: Panorama, band: Kernel, radius: number, result: Panorama): void {
    const [step, length, share] = [Math.PI / height, 3 * width, integral(band)];
    const rows = Math.ceil(radius / step);
    const sum = new Float64Array(length);

    // Each row twice, so that a shifted row needs no wrapping.
    const doubled = new Float32Array(2 * data.length);
    for (let row = 0; row < 2 * height; row++) {
        doubled.set(data.subarray((row >> 1) * length, ((row >> 1) + 1) * length), row * length);
    }

    for (let y = 0; y < height; y++) {
        let total = 0;
        sum.fill(0);
        for (let from = Math.max(y - rows, 0); from <= Math.min(y + rows, height - 1); from++) {
            const [own, other] = [(y + 0.5) * step, (from + 0.5) * step];
            const [along, across] = [Math.cos(own) * Math.cos(other), Math.sin(own) * Math.sin(other)];
            for (let shift = 0; shift <= width / 2; shift++) {
                const cos = along + across * Math.cos(shift * step);
                if (cos < Math.cos(radius)) {
                    break;
                }

                // Each shift is taken both ways, and the first and the last reach one pixel twice.
                const weight = band(2 - 2 * cos) * Math.sin(other) * (shift % (width / 2) === 0 ? 0.5 : 1);
                addPair(sum, doubled, (2 * from + 1) * length - 3 * shift, 2 * from * length + 3 * shift, weight);
                total += 2 * weight;
            }
        }

        for (let i = 0; i < length && total > 0; i++) {
            result.data[y * length + i] += sum[i] * (share / total);
        }
    }
}

function addPair(sum: Float64Array, rows: Float32Array, left: number, right: number, weight: number): void {
    for (let i = 0; i < sum.length; i++) {
        sum[i] += weight * (rows[left + i] + rows[right + i]);
    }
}

// Over the hemisphere, where solid angle is pi times the squared chord. The steps crowd about the peak.
function integral(kernel: Kernel): number {
    const steps = 256;
    let sum = 0;
    for (let i = 0; i < steps; i++) {
        const t = (i + 0.5) / steps;
        sum += kernel(2 * t ** 4) * 8 * t ** 3;
    }

    return (Math.PI * sum) / steps;
}
