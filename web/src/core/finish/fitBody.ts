// Finds a set's likeness. BodyFit.cs is the same in C#, and explains the steps.
import type { SharpBrdf } from '../levels/SharpBrdf.js';
import { bodyAlbedos } from './bodyAlbedos.js';
import {
    anglesOf,
    bodyByShape,
    LEAST_COSINE,
    liftOf,
    mean,
    partsOf,
    range,
    shapeOf,
    sum,
    turnedValue,
    type BodyAngles,
    type BodyLobe,
    type BodyModel,
} from './BodyModel.js';

interface Sample {
    readonly angles: BodyAngles;
    readonly value: number[];
    readonly weight: number;
}

const [TILTS, RINGS, DIFFUSE_KINDS, SWEEPS] = [32, 64, 4, 150];
const [LEAST_ALPHA, MOST_ALPHA, SECOND_GAIN] = [0.003, 0.8, 0.6];
const LEAST_HUE_VARIANCE = 0.0025;
const LINES = [0.2, 0.6, 0.8, 1.1, 1.28].map((theta, line) => [theta, line === 1 ? 0 : Math.PI / 2]);
const CHANNELS = [0, 1, 2];

const ramp = (from: number, to: number, x: number): number => Math.min(Math.max((x - from) / (to - from), 0), 1);
const bareLobe = (alpha: number, falloff: number): BodyLobe => ({ alpha, falloff, body: 0, gloss: 0, grazing: 0 });

export function fitBody(brdf: SharpBrdf): BodyModel {
    const samples = LINES.flatMap(([theta, phi]) => range(TILTS).flatMap((i) => sample(brdf, theta, phi, i)));
    const lobes = chooseLobes(samples);
    const fits = CHANNELS.map((channel) => solve(samples, lobes, (value) => value[channel]).weights);
    const colorOf = (unknown: number): number[] => fits.map((fit) => fit[unknown]);
    const diffuse = range(DIFFUSE_KINDS).map((kind) => mean(colorOf(kind)));
    const sorted = lobes.map((lobe, i) => {
        const [headOn, grazing] = [colorOf(DIFFUSE_KINDS + 2 * i), mean(colorOf(DIFFUSE_KINDS + 2 * i + 1))];
        const metal = metalness(lobe, headOn, grazing, sum(diffuse));
        return { ...lobe, body: metal * mean(headOn), gloss: (1 - metal) * mean(headOn), grazing };
    });
    const level = sum(diffuse) + sum(sorted.map((lobe) => lobe.body));
    const added = Math.max(0.02 - level, 0);
    const units = sorted.map((lobe) => ({ ...lobe, body: lobe.body / (level + added) }));
    const model = measured(brdf, {
        color: [level, level, level],
        diffuse: diffuse.map((share, kind) => (share + (kind === 1 ? added : 0)) / (level + added)),
        lobes: [units[0], units.at(1) ?? lobes[0]],
        albedo: [],
        bodyAlbedo: 0,
        hueVariance: 0,
        albedos: [],
    });
    const whole = { ...model, hueVariance: Math.max(hueVariance(samples, model), LEAST_HUE_VARIANCE) };
    return { ...whole, albedos: bodyAlbedos(brdf, whole) };
}

function hueVariance(samples: Sample[], model: BodyModel): number {
    const level = mean(model.color);
    const misses = samples.map(({ angles, value, weight }) => {
        const [unit, doubt] = bodyByShape(model, mean(value), angles);
        const expected = model.color.map((channel) => (channel - level) * unit);
        return weight ** 2 * sum(expected.map((it, i) => (value[i] - mean(value) - it) ** 2 - (doubt * it) ** 2));
    });
    return sum(misses) / (sum(samples.map(({ value, weight }) => (weight * (mean(value) + 0.03)) ** 2)) + 1e-9);
}

function chooseLobes(samples: Sample[]): BodyLobe[] {
    const errorOf = (lobes: BodyLobe[]): number => solve(samples, lobes, mean).error;
    const best = (choices: BodyLobe[][]): BodyLobe[] => {
        const errors = choices.map(errorOf);
        return choices[errors.indexOf(Math.min(...errors))];
    };
    const bestBeside = (others: BodyLobe[]): BodyLobe =>
        best(range(24).map((i) => [...others, bareLobe(LEAST_ALPHA * 1.66 ** (i >> 1), i % 2 ? 8 : 2)])).at(-1)!;
    const refined = (lobes: BodyLobe[]): BodyLobe[] => {
        for (let step = 0.3; step > 0.005; step *= 0.6) {
            for (const i of lobes.keys()) {
                const scaled = ({ alpha, falloff }: BodyLobe, power: number): BodyLobe =>
                    bareLobe(Math.min(alpha * Math.exp(power), MOST_ALPHA), falloff);
                lobes = best([0, -step, step].map((power) => lobes.map((it, j) => scaled(it, i === j ? power : 0))));
            }
        }

        return lobes;
    };

    const one = refined([bestBeside([])]);
    const second = bestBeside(one);
    const two = refined([bestBeside([second]), second]);
    return errorOf(two) < SECOND_GAIN * errorOf(one) - 0.01 ? two.sort((a, b) => a.alpha - b.alpha) : one;
}

function metalness({ alpha }: BodyLobe, headOn: number[], grazing: number, diffuse: number): number {
    const most = Math.max(...headOn);
    const allowed = 0.04 * (1 + Math.max(Math.min(grazing, 1), Math.min(4 * diffuse, 1)));
    const saturation = 1 - Math.min(...headOn) / (most + 1e-6);
    const isFlat = ramp(8, 4, grazing / (most + 1e-6));
    return Math.max(
        ramp(allowed, 2 * allowed, most),
        isFlat * Math.max(ramp(0.25, 0.5, saturation), ramp(0.4, 0.6, alpha)),
    );
}

function measured(brdf: SharpBrdf, model: BodyModel): BodyModel {
    const [level, lifted] = [mean(model.color), mean(model.color) + liftOf(model)];
    const [albedo, colored] = [CHANNELS.map(() => 0), CHANNELS.map(() => 0)];
    let [bodyAlbedo, weighted] = [0, 1e-9];
    for (const ring of range(RINGS)) {
        const t = (ring + 0.5) / RINGS;
        const light = [Math.sin((Math.PI / 2) * t ** 3), 0, Math.cos((Math.PI / 2) * t ** 3)];
        const value = aroundNormal(brdf, light, [0, 0, 1]);
        const [body, gloss] = partsOf(model, anglesOf(light, [0, 0, 1]));
        const area = (light[0] * light[2] * t * t * 3 * Math.PI) / RINGS;
        const share = (lifted * body) / (lifted * body + gloss + 1e-9);
        const glossy = (mean(value) * gloss) / (level * body + gloss + 1e-9);
        for (const channel of CHANNELS) {
            albedo[channel] += value[channel] * area;
            colored[channel] += (value[channel] - glossy) * share * area;
        }

        [bodyAlbedo, weighted] = [bodyAlbedo + body * area, weighted + body * share * area];
    }

    return { ...model, color: colored.map((channel) => Math.max(channel / weighted, 0)), albedo, bodyAlbedo };
}

function solve(
    samples: Sample[],
    lobes: BodyLobe[],
    channel: (value: number[]) => number,
): { weights: Float64Array; error: number } {
    const count = DIFFUSE_KINDS + 2 * lobes.length;
    const [gram, slopes, weights, row] = [count * count, count, count, count].map((size) => new Float64Array(size));
    let error = 0;
    for (const { angles, value, weight } of samples) {
        row.set(angles.diffuse);
        lobes.forEach((lobe, i) => {
            const shape = shapeOf(lobe, angles);
            row[DIFFUSE_KINDS + 2 * i] = shape * (1 - angles.rise);
            row[DIFFUSE_KINDS + 2 * i + 1] = shape * angles.rise;
        });
        const target = channel(value);
        error += (target * weight) ** 2;
        for (let i = 0; i < count; i++) {
            slopes[i] += row[i] * target * weight * weight;
            for (let j = 0; j < count; j++) {
                gram[count * i + j] += row[i] * row[j] * weight * weight;
            }
        }
    }

    for (let step = 0; step < SWEEPS * count; step++) {
        const i = step % count;
        const change = Math.max(slopes[i] / (gram[count * i + i] + 1e-12), -weights[i]);
        weights[i] += change;
        error -= change * (2 * slopes[i] - change * gram[count * i + i]);
        for (let j = 0; j < count; j++) {
            slopes[j] -= change * gram[count * i + j];
        }
    }

    return { weights, error };
}

function sample(brdf: SharpBrdf, theta: number, phi: number, index: number): Sample[] {
    const t = (index + 1) / TILTS;
    const [sin, cos] = [Math.sin(1.25 * t ** 3), Math.cos(1.25 * t ** 3)];
    const [light, view] = [1, -1].map((side) => {
        const [x, y] = [Math.cos(phi), Math.sin(phi)].map((part) => side * part * Math.sin(theta));
        return [x * cos + Math.cos(theta) * sin, y, Math.cos(theta) * cos - x * sin];
    });
    if (Math.min(light[2], view[2]) <= LEAST_COSINE) {
        return [];
    }

    const value = aroundNormal(brdf, light, view);
    return [{ angles: anglesOf(light, view), value, weight: Math.sqrt(t) / (mean(value) + 0.03) }];
}

// pi f, as the mean over turns of the surface.
function aroundNormal(brdf: SharpBrdf, light: number[], view: number[]): number[] {
    const turns = brdf.folds ? 64 : 1;
    const values = range(turns).map((turn) => turnedValue(brdf, light, view, (Math.PI * turn) / turns));
    return CHANNELS.map((channel) => mean(values.map((value) => value[channel])));
}
