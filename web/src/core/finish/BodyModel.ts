// A rough likeness of a set, as a coloured body and a colourless gloss. BodyModel.cs is the same, and explains it.
import { floats, type Fields } from '../template.js';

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
}

export interface BodyAngles {
    readonly cosLight: number;
    readonly cosView: number;
    readonly tanSquared: number;
    readonly rise: number;

    /** The four kinds of diffuse light. */
    readonly diffuse: number[];
}

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
export const mean = (values: number[]): number => sum(values) / values.length;
export const liftOf = ({ color }: BodyModel): number => Math.max(0.05 - mean(color), 1e-4);
export const capOf = (lobes: BodyLobe[]): number => (lobes[0].gloss + lobes[1].gloss > 0.004 ? 2 : 1e4);

export function anglesOf(light: number[], view: number[]): BodyAngles {
    const half = light.map((value, axis) => value + view[axis]);
    const [cosLight, cosView] = [Math.max(light[2], 0), Math.max(view[2], 0)];
    const rise = Math.max(1 - 0.5 * Math.hypot(...half), 0) ** 5;
    const passed = (scale: number): number => (1 - (1 - scale * cosLight) ** 5) * (1 - (1 - scale * cosView) ** 5);
    const tanSquared = (half[0] ** 2 + half[1] ** 2) / ((cosLight + cosView) ** 2 + 1e-6);
    const diffuse = [1, 0.96 * (1 - rise), 1.008 * passed(1), 1.169 * passed(0.5)];
    return { cosLight, cosView, tanSquared, rise, diffuse };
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

/** The fields of shaders/recolor.glsl. */
export function bodyFields({ color, diffuse, lobes, albedo, bodyAlbedo, hueVariance }: BodyModel): Fields {
    const pair = (name: keyof BodyLobe): Float32Array => floats(...lobes.map((lobe) => lobe[name]));
    return {
        COLOR: floats(...color),
        ALBEDO: floats(...albedo, bodyAlbedo),
        DIFFUSE: floats(...diffuse),
        ALPHAS: pair('alpha'),
        FALLOFFS: pair('falloff'),
        METAL: pair('body'),
        GLOSS: pair('gloss'),
        GRAZING: pair('grazing'),
        CAP: floats(capOf(lobes)),
        HUE_VARIANCE: floats(hueVariance),
        SPLIT: floats(...splitOf(lobes)),
    };
}

// The roughnesses between which look-ups pass from the gloss to the body. If a metal's highlight is as sharp as any
// gloss, all are the body's.
function splitOf(lobes: BodyLobe[]): number[] {
    const roughnesses = (isOne: (lobe: BodyLobe) => boolean): number[] =>
        lobes.filter(isOne).map((lobe) => Math.sqrt(lobe.alpha));
    const body = Math.min(1, ...roughnesses((lobe) => lobe.body > 0.15));
    const gloss = Math.max(0, ...roughnesses((lobe) => lobe.gloss > 0.004 && 1.2 * Math.sqrt(lobe.alpha) < body));
    const between = (share: number): number => gloss + (body - gloss) * share;
    return gloss > 0 ? [Math.min(between(0.35), 0.55), Math.min(between(0.65), 0.75)] : [-1, 0];
}
