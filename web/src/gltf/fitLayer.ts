// Fits glTF's metallic-roughness model, with a coat, to one set in some tens of milliseconds.
import { mean, range, sum, turnedValue, type BodyLobe, type BodyModel } from '../core/finish/BodyModel.js';
import type { SharpBrdf } from '../core/levels/SharpBrdf.js';
import type { StoredSet } from '../core/StoredSet.js';

/** In glTF's terms, but with alphas, which are the squares of its roughnesses. */
export interface Layer {
    color: number[];
    metalness: number;
    alpha: number;
    specular: number;
    coat: number;
    coatAlpha: number;
}

interface Sample {
    cosLight: number;
    cosView: number;
    cosHalf: number;

    /** Schlick's factor. */
    rise: number;
    weight: number;
    shown: number[];
}

/** Of glTF's dielectrics and its coat, head-on. */
const REFLECTANCE = 0.04;

const [LEAST_ALPHA, LEAST_COSINE] = [0.003, 0.1];
const [OPENINGS, TILTS, AZIMUTHS, TURNS, ROUNDS] = [6, 20, 4, 16, 24];

const fitted = new WeakMap<StoredSet, Layer>();

export function fitLayer(set: StoredSet): Layer {
    return fitted.get(set) ?? fitted.set(set, refined(firstGuess(set.body), samplesOf(set.sharp))).get(set)!;
}

// The narrow highlight is a coat if it is gloss and there is a broad one under it. Otherwise the two become one.
function firstGuess({ color, lobes }: BodyModel): Layer {
    const strength = (lobe: BodyLobe): number => lobe.body * mean(color) + lobe.gloss;
    const [narrow, broad] = lobes;
    const isCoated = strength(broad) > 0 && narrow.gloss > narrow.body * mean(color);
    const under = isCoated ? [broad] : lobes;
    const total = sum(under.map(strength));
    const metalness = Math.min(narrow.body + broad.body, 1);
    return {
        color: color.map((value) => Math.min(value, 1)),
        metalness,
        alpha: total > 0 ? Math.exp(sum(under.map((lobe) => strength(lobe) * Math.log(lobe.alpha))) / total) : 1,
        specular: Math.min(sum(under.map((lobe) => lobe.gloss)) / REFLECTANCE, 1),
        coat: isCoated ? Math.min(strength(narrow) / REFLECTANCE, 1) : 0,
        coatAlpha: narrow.alpha,
    };
}

// A compass search on the square roots of the parameters, which are about even to the eye.
function refined(first: Layer, samples: Sample[]): Layer {
    const layerAt = (roots: number[]): Layer => {
        const [red, green, blue, metalness, alpha, specular, coat, coatAlpha] = roots.map((root) => root * root);
        const alphas = { alpha: Math.max(alpha, LEAST_ALPHA), coatAlpha: Math.max(coatAlpha, LEAST_ALPHA) };
        return { color: [red, green, blue], metalness, specular, coat, ...alphas };
    };
    const { color, metalness, alpha, specular, coat, coatAlpha } = first;
    let roots = [...color, metalness, alpha, specular, coat, coatAlpha].map(Math.sqrt);
    let least = errorOf(layerAt(roots), samples);
    for (const step of range(ROUNDS).map((round) => 0.15 * 0.85 ** round)) {
        for (const [index, change] of [...roots.keys()].flatMap((i) => [-step, step].map((it) => [i, it]))) {
            const tried = roots.map((root, i) => (i === index ? Math.min(Math.max(root + change, 0), 1) : root));
            const error = errorOf(layerAt(tried), samples);
            [roots, least] = error < least ? [tried, error] : [roots, least];
        }
    }

    return layerAt(roots);
}

function errorOf({ color, metalness, alpha, specular, coat, coatAlpha }: Layer, samples: Sample[]): number {
    let error = 0;
    for (const sample of samples) {
        const { cosLight, cosView, rise, weight, shown } = sample;
        const [highlight, fresnel] = [ggx(alpha, sample), REFLECTANCE + (1 - REFLECTANCE) * rise];
        const lost = coat * (REFLECTANCE + (1 - REFLECTANCE) * (1 - cosView) ** 5);
        const fromCoat = coat * fresnel * ggx(coatAlpha, sample);
        for (let channel = 0; channel < 3; channel++) {
            const dielectric = color[channel] * (1 - specular * fresnel) + specular * fresnel * highlight;
            const metal = (color[channel] + (1 - color[channel]) * rise) * highlight;
            const value = (dielectric + (metal - dielectric) * metalness) * (1 - lost) + fromCoat;
            error += weight * (toned(value * cosLight) - shown[channel]) ** 2;
        }
    }

    return error;
}

// pi D V.
function ggx(alpha: number, { cosLight, cosView, cosHalf }: Sample): number {
    const square = alpha * alpha;
    const area = (cosine: number): number => Math.sqrt(square + (1 - square) * cosine * cosine);
    const facets = square / (1 + (square - 1) * cosHalf * cosHalf) ** 2;
    return (0.5 * facets) / (cosLight * area(cosView) + cosView * area(cosLight));
}

const toned = (value: number): number => Math.sqrt(value / (1 + value));

// The half vectors crowd about the normal, and count there for more than their area, so that a thin gloss is kept.
function samplesOf(brdf: SharpBrdf): Sample[] {
    const turns = range(brdf.folds ? TURNS : 1).map((turn) => (Math.PI * turn) / TURNS);
    return range(OPENINGS * TILTS * AZIMUTHS).flatMap((index) => {
        const t = ((index % TILTS) + 0.5) / TILTS;
        const opening = (1.3 * ((Math.floor(index / TILTS) % OPENINGS) + 0.5)) / OPENINGS;
        const azimuth = (Math.PI * (Math.floor(index / (TILTS * OPENINGS)) + 0.5)) / (2 * AZIMUTHS);
        const [sin, cos] = [Math.sin(1.4 * t * t), Math.cos(1.4 * t * t)];
        const [light, view] = [1, -1].map((side) => {
            const [x, y] = [Math.cos(azimuth), Math.sin(azimuth)].map((part) => side * part * Math.sin(opening));
            return [x * cos + Math.cos(opening) * sin, y, Math.cos(opening) * cos - x * sin];
        });
        if (Math.min(light[2], view[2]) < LEAST_COSINE) {
            return [];
        }

        const values = turns.map((turn) => turnedValue(brdf, light, view, turn));
        const shown = range(3).map((channel) => toned(light[2] * mean(values.map((value) => value[channel]))));
        const [rise, weight] = [(1 - Math.cos(opening)) ** 5, t * t * view[2]];
        return [{ cosLight: light[2], cosView: view[2], cosHalf: cos, rise, weight, shown }];
    });
}
