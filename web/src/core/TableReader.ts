import { damaged, laterFormat } from './errors.js';
import { fromHalf } from './half.js';

const [FULL_VERSION, COMPACT_VERSION] = [1, 2];
const MAX_MIXES = 8;

/** Reads a table for environment light: a version, a number of mixes, some bytes for each, and then its numbers. */
export class TableReader {
    /** The bytes of each mix. */
    readonly mixes: number[][];

    /** Whether its rows are bytes, as in a small set, and not 16-bit floats. */
    readonly isCompact: boolean;

    readonly #view: DataView;
    #at: number;

    constructor(bytes: Uint8Array, bytesPerMix: number) {
        const [version, mixCount] = bytes;
        if (version > COMPACT_VERSION) {
            throw laterFormat();
        }

        this.isCompact = version === COMPACT_VERSION;
        this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
        this.#at = 2 + bytesPerMix * mixCount;
        check(version >= FULL_VERSION && mixCount > 0 && mixCount <= MAX_MIXES && this.#at <= bytes.length);
        this.mixes = Array.from({ length: mixCount }, (_, mix) => [
            ...bytes.subarray(2 + bytesPerMix * mix, 2 + bytesPerMix * (mix + 1)),
        ]);
    }

    get isAtEnd(): boolean {
        return this.#at === this.#view.byteLength;
    }

    numbers(count: number): number[] {
        return Array.from({ length: count }, () => {
            check(this.#at + 2 <= this.#view.byteLength);
            const value = fromHalf(this.#view.getUint16(this.#at, true));
            check(Number.isFinite(value));
            this.#at += 2;
            return value;
        });
    }

    rows(count: number, width: number): number[][] {
        const scales = this.isCompact ? this.numbers(width) : undefined;
        const row = (): number[] => scales?.map((scale) => scale * this.#share()) ?? this.numbers(width);
        return Array.from({ length: count }, row);
    }

    // A fraction of the column's scale, stored as its signed square root in one byte.
    #share(): number {
        check(this.#at < this.#view.byteLength);
        const root = this.#view.getInt8(this.#at++) / 127;
        return root * Math.abs(root);
    }
}

export function check(isSound: boolean): void {
    if (!isSound) {
        throw damaged('environment lobes');
    }
}
