import source from '../../../src/Lustra.Runtime/Lobes/environment.glsl';
import { EnvironmentTable, isotropic, type EnvironmentDetail } from './EnvironmentTable.js';
import { lookUps, MAX_LOOK_UPS, type Lobe, type StoredLobes } from './storedLobes.js';
import { fill } from './template.js';

/**
 * The lobes that the baker fitted. They are spread over the finer rows of the gains, which then cost no fetch of their
 * own.
 */
export class LobeTable extends EnvironmentTable {
    protected override readonly glsl: string;
    override readonly size: readonly [number, number];
    override readonly numbers: readonly number[];
    readonly #lobes: Lobe[];
    readonly #gains: number[][];

    constructor({ mixes, gains }: StoredLobes, detail: EnvironmentDetail) {
        super();
        this.#lobes = mixes.filter((mix) => lookUps(mix) <= MAX_LOOK_UPS[detail]).at(-1) ?? mixes[0];
        this.#gains = gains;
        this.numbers = this.#lobes.map((lobe) => lobe.roughness);
        const pairs = lookUps(this.#lobes) - this.#lobes.length;
        const terms = this.#lobes.map(({ isPair }, i) =>
            isPair
                ? `lustraPair(lustraTableTexel(${1 + i}, place), lustraTableTexel(${1 + i + pairs}, place).w, ` +
                  `lustraTableNumbers[${i}], mirror, tilt, side)`
                : `lustraSingle(lustraTableTexel(${1 + i}, place), lustraTableNumbers[${i}], mirror, tilt)`,
        );
        this.size = [1 + this.#lobes.length + pairs, gains.length];
        this.glsl = `
uniform highp float lustraTableNumbers[${this.#lobes.length}];
#define lustraGain(place) 1.0
${isotropic(fill(source, { TERMS: terms.join(' + ') }), gains.length)}`;
    }

    protected override rows(): number[][][] {
        return this.#gains.map((gain, row) => {
            const poses = this.#lobes.map((lobe) =>
                blend(lobe.poses, row / (this.#gains.length - 1)).map((value, part) => value * (gain[part] ?? 1)),
            );
            const albedo = [0, 1, 2].map((channel) => poses.reduce((sum, pose) => sum + pose[channel], 0));
            const sides = poses.filter((_, lobe) => this.#lobes[lobe].isPair).map((pose) => [0, 0, 0, pose[4]]);
            return [[...albedo, 0], ...poses.map((pose) => pose.slice(0, 4)), ...sides];
        });
    }
}

function blend(poses: number[][], place: number): number[] {
    const along = place * (poses.length - 1);
    const row = Math.min(Math.floor(along), poses.length - 2);
    return poses[row].map((value, part) => value + (poses[row + 1][part] - value) * (along - row));
}
