import type { EnvironmentDetail } from './EnvironmentTable.js';
import { check, TableReader } from './TableReader.js';

export interface Lobe {
    isPair: boolean;
    roughness: number;

    /** For each view: red, green, blue, the offset toward the normal, and a pair's offset to the side. */
    poses: number[][];
}

/** The value of a set's key `lustraLobes`. */
export interface StoredLobes {
    gains: number[][];
    mixes: Lobe[][];
}

export const MAX_LOOK_UPS: Record<EnvironmentDetail, number> = { low: 4, high: 8, best: 24 };

const [ROWS, GAIN_ROWS] = [13, 85];

export function lookUps(mix: Lobe[]): number {
    return mix.length + mix.filter((lobe) => lobe.isPair).length;
}

export function readLobes(bytes: Uint8Array): StoredLobes {
    const reader = new TableReader(bytes, 2);
    const gains = reader.isCompact ? Array.from({ length: GAIN_ROWS }, () => [1, 1, 1]) : reader.rows(GAIN_ROWS, 3);
    const mixes = reader.mixes.map(([singles, pairs]) => {
        check(singles + pairs > 0 && singles + 2 * pairs <= MAX_LOOK_UPS.best);
        return Array.from({ length: singles + pairs }, (_, lobe) => ({
            isPair: lobe >= singles,
            roughness: reader.numbers(1)[0],
            poses: reader.rows(ROWS, lobe < singles ? 4 : 5),
        }));
    });
    check(reader.isAtEnd && mixes.flat().every(({ roughness }) => roughness >= 0 && roughness <= 1));
    return { gains, mixes };
}
