import lobesGlsl from '../../../shaders/lobes.glsl';
import lobeTexture from '../../../shaders/web/lobe-texture.glsl';
import { EnvironmentTable, ISOTROPIC_FILES, type EnvironmentDetail } from './EnvironmentTable.js';
import { lookUps, MAX_LOOK_UPS, type Lobe, type StoredLobes } from './storedLobes.js';
import { floats } from './template.js';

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
    const source = { files: [...ISOTROPIC_FILES, lobeTexture, lobesGlsl], fields };
    return new EnvironmentTable([1 + lookUps(lobes), gains.length], source, () =>
        gains.map((gain, row) => rowOf(lobes, gain, row / (gains.length - 1))),
    );
}

// The lobes are resampled on the finer rows of the gains, and multiplied by them.
function rowOf(lobes: Lobe[], gain: number[], place: number): number[][] {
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
