// A rough likeness of a set, as a coloured body and a colourless gloss. BodyModel.cs is the same, and explains it.
import type { SharpBrdf } from '../levels/SharpBrdf.js';

export interface BodyLobe {
    readonly alpha: number;
    readonly falloff: number;
    readonly body: number;
    readonly gloss: number;
    readonly grazing: number;
}

export interface BodyModel {
    readonly color: number[];
    readonly diffuse: number[];
    readonly lobes: [narrow: BodyLobe, broad: BodyLobe];
    readonly albedo: number[];
    readonly bodyAlbedo: number;
    readonly hueVariance: number;
    readonly albedos: number[][];
}

export interface BodyAngles {
    readonly cosLight: number;
    readonly cosView: number;
    readonly raised: number;
    readonly tanSquared: number;
    readonly rise: number;

    /** The four kinds of diffuse light. */
    readonly diffuse: number[];
}

export const LEAST_COSINE = 0.12;

export const range = (length: number): number[] => [...Array(length).keys()];
export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
export const mean = (values: number[]): number => sum(values) / values.length;
export const liftOf = ({ color }: BodyModel): number => Math.max(0.05 - mean(color), 1e-4);
export const capOf = (lobes: BodyLobe[]): number => (lobes[0].gloss + lobes[1].gloss > 0.004 ? 2 : 1e4);

/** A set's pi f, with the surface turned by so many radians. */
export function turnedValue(brdf: SharpBrdf, light: number[], view: number[], turn: number): number[] {
    const [sin, cos, value] = [Math.sin(turn), Math.cos(turn), new Float64Array(3)];
    const pair = [light, view].flatMap(([x, y, z]) => [x * cos - y * sin, x * sin + y * cos, z]);
    brdf.evaluate(Float64Array.from(pair), value);
    return [...value].map((channel) => channel * Math.PI);
}

export function anglesOf(light: number[], view: number[]): BodyAngles {
    const half = light.map((value, axis) => value + view[axis]);
    const [cosLight, cosView] = [Math.max(light[2], LEAST_COSINE), Math.max(view[2], LEAST_COSINE)];
    const raised = Math.max(LEAST_COSINE / Math.max(Math.min(light[2], view[2]), 1e-4), 1);
    const rise = Math.max(1 - 0.5 * Math.hypot(...half), 0) ** 5;
    const passed = (scale: number): number => (1 - (1 - scale * cosLight) ** 5) * (1 - (1 - scale * cosView) ** 5);
    const tanSquared = (half[0] ** 2 + half[1] ** 2) / (half[2] ** 2 + 1e-6);
    const diffuse = [1, 0.96 * (1 - rise), 1.008 * passed(1), 1.169 * passed(0.5)];
    return { cosLight, cosView, raised, tanSquared, rise, diffuse };
}

export function shapeOf({ alpha, falloff }: BodyLobe, { cosLight, cosView, tanSquared }: BodyAngles): number {
    const square = alpha * alpha;
    const facets = ((1 + tanSquared) ** 2 / square) * (1 + tanSquared / (square * (falloff - 1))) ** -falloff;
    const area = (cosine: number): number => Math.sqrt(square + (1 - square) * cosine * cosine);
    return (0.5 * facets) / (cosLight * area(cosView) + cosView * area(cosLight) + 1e-6);
}

/** The likeness's pi f: that of a white body, and that of the gloss. */
export function partsOf({ diffuse, lobes }: BodyModel, angles: BodyAngles): [body: number, gloss: number] {
    const { rise } = angles;
    const shapes = lobes.map((lobe) => shapeOf(lobe, angles));
    const metal = sum(lobes.map(({ body }, i) => shapes[i] * body * (1 - rise)));
    return [
        metal + sum(diffuse.map((share, kind) => share * angles.diffuse[kind])),
        sum(lobes.map(({ gloss, grazing }, i) => shapes[i] * (gloss + (grazing - gloss) * rise))),
    ];
}

/** How much of a grey value of pi f comes from each unit of the body's colour, and the relative error of that. */
export function bodyByShape(model: BodyModel, grey: number, angles: BodyAngles): [unit: number, doubt: number] {
    const [body, gloss] = partsOf(model, angles);
    const whole = (mean(model.color) + liftOf(model)) * body + gloss + 1e-9;
    const excess = (grey + liftOf(model) * body) / whole;
    return [body * Math.min(excess, capOf(model.lobes) * angles.raised), Math.min(0.05 + gloss / whole, 0.3)];
}

/** The same for a coloured value, and what is left of it with a black body. */
export function split(model: BodyModel, value: number[], angles: BodyAngles): [unit: number, black: number[]] {
    const [level, grey] = [mean(model.color), mean(value)];
    const chroma = model.color.map((channel) => channel - level);
    const along = (other: number[]): number => sum(other.map((part, channel) => part * chroma[channel]));
    const [byShape, doubt] = bodyByShape(model, grey, angles);
    const [weight, noise] = [(doubt * byShape) ** 2, model.hueVariance * grey ** 2 + 1e-12];
    const unit = Math.max((weight * along(value) + noise * byShape) / (weight * along(chroma) + noise), 0);
    const share = Math.min((level * Math.max(unit, byShape)) / (grey + 1e-9), 1);
    const hueShift = value.map((part, channel) => part - grey - chroma[channel] * unit);
    return [unit, value.map((part, i) => Math.max(part - model.color[i] * unit - hueShift[i] * share, 0))];
}
