import lobesGlsl from '../../../shaders/lobes.glsl';
import lobeTexture from '../../../shaders/web/lobe-texture.glsl';
import { EnvironmentTable, isotropicFiles, type EnvironmentDetail } from './EnvironmentTable.js';
import { lookUps, MAX_LOOK_UPS, type Lobe, type StoredLobes } from './storedLobes.js';
import { floats } from './template.js';

// Twelve for each row of the gains.
const ROWS = 1009;

/** The lobes that the baker fitted. The columns are the albedo, each lobe, and each pair's offset to the side. */
export function lobeTable({ mixes, gains }: StoredLobes, detail: EnvironmentDetail): EnvironmentTable {
    const lobes = mixes.filter((mix) => lookUps(mix) <= MAX_LOOK_UPS[detail]).at(-1) ?? mixes[0];
    const [singles, pairs] = [false, true].map((isPair) => lobes.filter((lobe) => lobe.isPair === isPair));
    const fields = {
        SINGLE: singles.map((lobe) => lobes.indexOf(lobe)),
        SINGLE_ROUGHNESS: singles.map((lobe) => floats(lobe.roughness)),
        PAIR_COUNT: pairs.length,
        PAIR: pairs.map((lobe) => lobes.indexOf(lobe)),
        PAIR_ROUGHNESS: pairs.map((lobe) => floats(lobe.roughness)),
    };
    const source = { files: isotropicFiles(lobeTexture, lobesGlsl), fields };
    return new EnvironmentTable([1 + lookUps(lobes), ROWS], source, () =>
        Array.from({ length: ROWS }, (_, row) => rowOf(lobes, gains, row / (ROWS - 1))),
    );
}

// The gains are multiplied into the lobes.
function rowOf(lobes: Lobe[], gains: number[][], place: number): number[][] {
    const gain = interpolate(gains, place);
    const poses = lobes.map((lobe) => interpolate(lobe.poses, place).map((value, part) => value * (gain[part] ?? 1)));
    const albedo = [0, 1, 2].map((channel) => poses.reduce((sum, pose) => sum + pose[channel], 0));
    const sides = poses.filter((_, lobe) => lobes[lobe].isPair).map((pose) => [0, 0, 0, pose[4]]);
    return [[...albedo, 0], ...poses.map((pose) => pose.slice(0, 4)), ...sides];
}

function interpolate(poses: number[][], place: number): number[] {
    const along = place * (poses.length - 1);
    const row = Math.min(Math.floor(along), poses.length - 2);
    return poses[row].map((value, part) => value + (poses[row + 1][part] - value) * (along - row));
}
