import tapsGlsl from '../../../shaders/taps.glsl';
import tapTexture from '../../../shaders/web/tap-texture.glsl';
import { EnvironmentTable, type EnvironmentDetail } from './EnvironmentTable.js';
import { AZIMUTHS, MAX_TAPS, RINGS, type StoredTaps } from './storedTaps.js';
import { floats } from './template.js';

// A texel holds the shares of this many taps.
const GROUP = 4;

const range = (length: number): number[] => [...Array(length).keys()];

/** The taps of an anisotropic set. The texture has a row for each ring, in blocks: the albedo, and then the shares. */
export function tapTable({ mixes, albedos }: StoredTaps, detail: EnvironmentDetail): EnvironmentTable {
    const taps = mixes.filter((mix) => mix.length <= MAX_TAPS[detail]).at(-1) ?? mixes[0];
    const groups = range(Math.ceil(taps.length / GROUP));
    const fields = {
        AZIMUTHS,
        TEXEL: groups,
        GROUP: taps.map((_, i) => Math.floor(i / GROUP)),
        PART: taps.map((_, i) => i % GROUP),
        COLOR: taps.map((tap) => floats(...tap.color)),
        POSE: taps.map((tap) => floats(...tap.pose)),
    };
    const row = (ring: number): number[][] => {
        const views = range(AZIMUTHS + 1).map((azimuth) => ring * AZIMUTHS + (azimuth % AZIMUTHS));
        const shares = (group: number): number[][] =>
            views.map((view) => range(GROUP).map((part) => taps.at(GROUP * group + part)?.shares[view] ?? 0));
        return [...views.map((view) => [...albedos[view], 0]), ...groups.flatMap(shares)];
    };
    const size = [(AZIMUTHS + 1) * (1 + groups.length), RINGS] as const;
    return new EnvironmentTable(size, { files: [tapTexture, tapsGlsl], fields }, () => range(RINGS).map(row));
}
