import type { EnvironmentDetail } from './EnvironmentTable.js';
import { check, TableReader } from './TableReader.js';

export interface Tap {
    /** A facet's x and y, a lean and a roughness. */
    pose: number[];
    color: number[];

    /** For each view. */
    shares: number[];
}

/** The value of an anisotropic set's key `lustraTaps`. */
export interface StoredTaps {
    albedos: number[][];
    mixes: Tap[][];
}

export const MAX_TAPS: Record<EnvironmentDetail, number> = { low: 8, high: 16, best: 16 };

/** The views: rings from head-on to grazing, each with azimuths all round. */
export const [RINGS, AZIMUTHS] = [9, 12];

export function readTaps(bytes: Uint8Array): StoredTaps {
    const reader = new TableReader(bytes, 1);
    const albedos = reader.rows(RINGS * AZIMUTHS, 3);
    const mixes = reader.mixes.map(([count]) => {
        check(count > 0 && count <= MAX_TAPS.best);
        return Array.from({ length: count }, () => ({
            pose: reader.numbers(4),
            color: reader.numbers(3),
            shares: reader.rows(RINGS * AZIMUTHS, 1).flat(),
        }));
    });
    check(reader.isAtEnd && mixes.flat().every(({ pose }) => pose.slice(2).every((share) => share >= 0 && share <= 1)));
    return { albedos, mixes };
}
