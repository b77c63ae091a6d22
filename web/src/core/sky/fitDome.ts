// The twin of Dome.cs, which explains each limit.
import type { SkyPixels, Triple } from './SkyPixels.js';

/** A lamp that stands for light of a region, above a level that stays in the map. */
export interface Dome {
    readonly region: Int32Array;
    readonly level: number;
    readonly center: Triple;
    readonly radius: number;

    /** Its radiance at the centre, if it takes only what lies under it; otherwise infinite. */
    readonly peak: number;
    readonly power: number;
}

const [MAX_RADIUS, MAX_WHOLE_RADIUS] = [0.55, 0.12];
const [MAX_HAZE, HAZE_RADIUS] = [2, 0.012];
const [MAX_SPILL, SPILL_RADIUS] = [0.06, 0.02];
const [SPILL_COST, LEAST_INSCRIBED] = [3, 0.4];
const [SCALES, BISECTIONS] = [[1.25, 1.1, 0.95, 0.8, 0.65], 7];

/** The dome for a region's light above a level, unless none looks like it. */
export function fitDome(pixels: SkyPixels, region: Int32Array, level: number): Dome | undefined {
    const sum: Triple = [0, 0, 0];
    let [power, squares] = [0, 0];
    for (const pixel of region) {
        const excess = pixels.radiance[pixel] - level;
        const flux = excess * pixels.solidAngle(pixel);
        pixels.addDirection(pixel, flux, sum);
        power += flux;
        squares += excess * flux;
    }

    const length = Math.hypot(...sum);
    const center: Triple = [sum[0] / length, sum[1] / length, sum[2] / length];
    const variance = Math.max(1 - length / power, 0);
    const [radius, disc] = [Math.sqrt(6 * variance), 4 * Math.PI * variance];
    if (radius > MAX_RADIUS || disc > (MAX_HAZE * power ** 2) / squares + Math.PI * HAZE_RADIUS ** 2) {
        return undefined;
    }

    let spill = disc;
    for (const pixel of region) {
        spill -= pixels.squaredChord(pixel, center) <= 4 * variance ? pixels.solidAngle(pixel) : 0;
    }

    const whole = { region, level, center, radius: Math.sqrt(6 * (variance + pixels.variance)), peak: Infinity, power };
    if (whole.radius < MAX_WHOLE_RADIUS && spill <= Math.max(MAX_SPILL * disc, Math.PI * SPILL_RADIUS ** 2)) {
        return whole;
    }

    return inscribed(pixels, whole);
}

/** The radiance that a dome takes from a pixel of its region. */
export function takenFrom(pixels: SkyPixels, pixel: number, { level, center, radius, peak }: Dome): number {
    const excess = pixels.radiance[pixel] - level;
    return peak === Infinity ? excess : Math.min(excess, peak * profile(pixels.squaredChord(pixel, center), radius));
}

function profile(squaredChord: number, radius: number): number {
    return Math.max(1 - squaredChord / (radius * radius), 0);
}

function inscribed(pixels: SkyPixels, whole: Dome): Dome | undefined {
    const { region, level, center } = whole;
    const patches = new Float64Array(3 * region.length);
    for (let i = 0; i < region.length; i++) {
        patches[3 * i] = pixels.squaredChord(region[i], center);
        patches[3 * i + 1] = pixels.solidAngle(region[i]);
        patches[3 * i + 2] = pixels.radiance[region[i]] - level;
    }

    let [best, bestGain]: [Dome | undefined, number] = [undefined, 0];
    for (const radius of SCALES.map((scale) => scale * whole.radius).filter((radius) => radius <= MAX_RADIUS)) {
        const volume = (Math.PI * radius * radius) / 2;
        let [low, high, peak, covered, power] = [0, (2 * whole.power) / volume, 0, 0, 0];
        for (let step = 0; step < BISECTIONS; step++) {
            peak = (low + high) / 2;
            [covered, power] = overlap(patches, radius, peak);
            [low, high] = covered > SPILL_COST * (volume - covered) ? [peak, high] : [low, peak];
        }

        const gain = power - SPILL_COST * Math.abs(peak * volume - power);
        if (gain > bestGain) {
            [best, bestGain] = [{ ...whole, radius, peak, power }, gain];
        }
    }

    return best && best.power > LEAST_INSCRIBED * whole.power ? best : undefined;
}

// How much of a dome's profile the source covers, and the power under both. A patch is its squared chord from the
// centre, its solid angle, and its radiance above the level.
function overlap(patches: Float64Array, radius: number, peak: number): [covered: number, power: number] {
    let covered = 0;
    let power = 0;
    for (let at = 0; at < patches.length; at += 3) {
        const height = profile(patches[at], radius);
        covered += patches[at + 2] > peak * height ? height * patches[at + 1] : 0;
        power += Math.min(patches[at + 2], peak * height) * patches[at + 1];
    }

    return [covered, power];
}
