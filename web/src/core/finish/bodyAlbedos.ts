// What a change of colour does to a set's albedo, at a few cosines. BodyAlbedos.cs is the same, and explains it.
import type { SharpBrdf } from '../levels/SharpBrdf.js';
import { anglesOf, mean, range, split, turnedValue, type BodyModel } from './BodyModel.js';

const [COUNT, RINGS, AZIMUTHS, FIRST_ROOT, ROOT_STEP, BLACK_GUARD] = [6, 48, 12, 0.25, 0.15, 0.02];

export const bodyAlbedos = (brdf: SharpBrdf, model: BodyModel): number[][] =>
    range(COUNT).map((i) => knot(brdf, model, Math.min((FIRST_ROOT + i * ROOT_STEP) ** 2, 1)));

function knot(brdf: SharpBrdf, model: BodyModel, cosView: number): number[] {
    const view = [Math.sqrt(1 - cosView ** 2), 0, cosView];
    const turns = brdf.folds ? 8 : 1;
    const [albedo, blacks] = [range(3).fill(0), range(3).fill(0)];
    let body = 0;
    for (const i of range(turns * AZIMUTHS * RINGS)) {
        const [t, azimuth] = [((i % RINGS) + 0.5) / RINGS, Math.floor(i / RINGS)];
        const [theta, phi] = [(Math.PI / 2) * t ** 3, (Math.PI * (azimuth + 0.5)) / (turns * AZIMUTHS)];
        const half = [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
        const facing = view[0] * half[0] + view[2] * half[2];
        const light = half.map((part, axis) => 2 * facing * part - view[axis]);
        if (light[2] > 0) {
            const value = turnedValue(brdf, light, view, (Math.PI * (azimuth % turns)) / turns);
            const [unit, black] = split(model, value, anglesOf(light, view));
            const area = (light[2] * facing * Math.sin(theta) * t * t * 12 * Math.PI) / (turns * AZIMUTHS * RINGS);
            value.forEach((part, channel) => (albedo[channel] += part * area));
            black.forEach((part, channel) => (blacks[channel] += part * area));
            body += unit * area;
        }
    }

    const grey = mean(albedo) + BLACK_GUARD;
    const brightest = model.color.map((own, channel) => own + Math.max(1 - albedo[channel], 0) / (body + 1e-3));
    return [...blacks.map((part) => part / grey), body / grey, Math.min(...brightest, 1)];
}
