// The twin of LampFinder.cs, which a test holds it to. docs/environment-light.md gives the reasons.
import { fitDome, takenFrom, type Dome } from './fitDome.js';
import { SkyPixels, type SkyImage, type Triple } from './SkyPixels.js';

export const MAX_LAMPS = 4;

/** A bright source of a sky, as a dome: its radiance falls as 1 - r^2 from its centre to its rim. */
export interface SkyLamp {
    direction: Triple;

    /** Radiance times solid angle, over pi: white Lambert shows this when it faces the lamp. */
    intensity: Triple;

    /** The chord of the unit sphere from its centre to its rim. */
    radius: number;
}

// A source is at least this many times as bright as the ambient light.
const FIRST_LEVEL = 4;

// A lamp earns its cost if its merit is this share of the light that stays in the map. Look-ups serve a wide source
// better than a narrow one, so merit is power, and halves at this radius.
const [LEAST_MERIT, HALF_MERIT_RADIUS] = [0.08, 0.15];

/**
 * Takes the brightest sources out of a latitude-longitude image, in place, and returns them, brightest first. The image
 * is finite, non-negative RGB, top row first, in three's convention.
 */
export function findLamps(image: SkyImage): SkyLamp[] {
    const pixels = new SkyPixels(image);
    const total = pixels.powerUpTo(Infinity);
    const ambient = pixels.powerUpTo(total / (4 * Math.PI));
    const domes: Dome[] = [];

    // A region that is no lamp may hold some at twice its level.
    const search = (within: Int32Array, level: number, depth: number) => {
        for (const region of pixels.regions(within, level, depth, LEAST_MERIT * ambient * 0.5)) {
            const dome = fitDome(pixels, region, level);
            if (dome) {
                domes.push(dome);
            } else {
                search(region, 2 * level, depth + 1);
            }
        }
    };
    const firstLevel = (FIRST_LEVEL * ambient) / (4 * Math.PI);
    search(pixels.above(firstLevel), firstLevel, 1);

    const merit = ({ power, radius }: Dome) => power / (1 + radius / HALF_MERIT_RADIUS);
    const chosen = domes.sort((a, b) => merit(b) - merit(a)).slice(0, MAX_LAMPS);
    const rest = () => chosen.reduce((left, { power }) => left - power, total);
    while (chosen.length > 0 && merit(chosen[chosen.length - 1]) < LEAST_MERIT * rest()) {
        chosen.pop();
    }

    return chosen.sort((a, b) => b.power - a.power).map((dome) => takeOut(image.data, pixels, dome));
}

/** Two vec4 for each of `MAX_LAMPS` lamps, as `lustraLamp` takes them. Shade only those that are there. */
export function lampUniforms(lamps: readonly SkyLamp[]): Float32Array {
    const uniforms = new Float32Array(8 * MAX_LAMPS);
    lamps.forEach((lamp, i) => uniforms.set([...lamp.direction, lamp.radius, ...lamp.intensity], 8 * i));
    return uniforms;
}

// A pixel keeps its hue.
function takeOut(data: Float32Array, pixels: SkyPixels, dome: Dome): SkyLamp {
    const intensity: Triple = [0, 0, 0];
    for (const pixel of dome.region) {
        const kept = 1 - takenFrom(pixels, pixel, dome) / pixels.radiance[pixel];
        for (let channel = 0; channel < 3; channel++) {
            intensity[channel] += (data[3 * pixel + channel] * (1 - kept) * pixels.solidAngle(pixel)) / Math.PI;
            data[3 * pixel + channel] *= kept;
        }
    }

    return { direction: dome.center, intensity, radius: dome.radius };
}
