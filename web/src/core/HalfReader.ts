import { damaged, laterFormat } from './errors.js';
import { fromHalf } from './half.js';

const VERSION = 1;
const MAX_MIXES = 8;

/** Reads a table for environment light: a version, a number of mixes, some bytes for each, and then 16-bit floats. */
export class HalfReader {
    /** The bytes of each mix. */
    readonly mixes: number[][];

    readonly #view: DataView;
    #at: number;

    constructor(bytes: Uint8Array, bytesPerMix: number) {
        const [version, mixCount] = bytes;
        if (version > VERSION) {
            throw laterFormat();
        }

        this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
        this.#at = 2 + bytesPerMix * mixCount;
        check(version === VERSION && mixCount > 0 && mixCount <= MAX_MIXES && this.#at <= bytes.length);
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
        return Array.from({ length: count }, () => this.numbers(width));
    }
}

export function check(isSound: boolean): void {
    if (!isSound) {
        throw damaged('environment lobes');
    }
}
