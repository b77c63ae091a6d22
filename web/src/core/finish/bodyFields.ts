// The fields of shaders/recolor.glsl. BodyFields.cs is the same in C#, and explains them.
import { floats, type Fields } from '../template.js';
import { capOf, liftOf, mean, sum, type BodyLobe, type BodyModel } from './BodyModel.js';

export function bodyFields(model: BodyModel): Fields {
    const { color, diffuse, lobes, albedo, bodyAlbedo, hueVariance, albedos } = model;
    const pair = (name: keyof BodyLobe): Float32Array => floats(...lobes.map((lobe) => lobe[name]));
    const rises = albedos.slice(1).map((knot, i) => knot.map((part, j) => part - albedos[i][j]));
    const [from, to] = splitOf(lobes);
    const inSharp = (amount: (lobe: BodyLobe) => number): number =>
        sum(lobes.map((lobe) => amount(lobe) * Math.min(Math.max((to - Math.sqrt(lobe.alpha)) / (to - from), 0), 1)));
    const glossOf = (lobe: BodyLobe): number => lobe.gloss + 0.01 * lobe.grazing + 1e-9;
    return {
        COLOR: floats(...color, mean(color)),
        LIFT: floats(liftOf(model)),
        ALBEDO: floats(...albedo, bodyAlbedo),
        DIFFUSE: floats(...diffuse),
        ALPHAS: pair('alpha'),
        FALLOFFS: pair('falloff'),
        METAL: pair('body'),
        GLOSS: pair('gloss'),
        GRAZING: pair('grazing'),
        CAP: floats(capOf(lobes)),
        HUE_VARIANCE: floats(hueVariance),
        KNOT: rises.map((_, i) => floats(i)),
        FIRST_PARTS: floats(...albedos[0].slice(0, 4)),
        PARTS_RISE: rises.map((rise) => floats(...rise.slice(0, 4))),
        FIRST_BRIGHTEST: floats(albedos[0][4]),
        BRIGHTEST_RISE: rises.map((rise) => floats(rise[4])),
        SPLIT: floats(from, 1 / (to - from)),
        IN_SHARP: floats(inSharp((lobe) => lobe.body), inSharp(glossOf) / sum(lobes.map(glossOf))),
        LIFTED_SHARE: floats(liftedShare(model)),
    };
}

export const liftedShare = (model: BodyModel): number =>
    mean(model.color) < 0.045 ? (sum(model.diffuse) * liftOf(model)) / 0.05 : 0;

function splitOf(lobes: BodyLobe[]): number[] {
    const roughnesses = (isOne: (lobe: BodyLobe) => boolean): number[] =>
        lobes.filter(isOne).map((lobe) => Math.sqrt(lobe.alpha));
    const body = Math.min(1, ...roughnesses((lobe) => lobe.body > 0.15));
    const gloss = Math.max(0, ...roughnesses((lobe) => lobe.gloss > 0.004 && 1.2 * Math.sqrt(lobe.alpha) < body));
    const [sharp, rough] = gloss > 0 ? [gloss, body] : [Math.min(body, 0.6), 1];
    return [Math.min(sharp + 0.3 * (rough - sharp), 0.6), Math.min(sharp + 0.7 * (rough - sharp), 0.85)];
}
