import { damaged } from '../errors.js';
import { ISOTROPIC_SHAPE, MAX_LEVELS, WIDEST_SLOPE, type Levels } from './Levels.js';

const LONGEST_NUMBER = 20;
const [CONTEXTS, CHANCES_A_CONTEXT] = [16, 2 * LONGEST_NUMBER + 2];

// The coefficients are those of log(1 + root^2 / KNEE).
const KNEE = 0.1;

/** Unpacks the key `lustraLevels` of an aligned set. docs/formats.md describes it. */
export function readLevels(bytes: Uint8Array): Levels {
    const [count] = bytes;
    const start = 1 + 4 * (count + 3);
    check(count >= 1 && count <= MAX_LEVELS && start <= bytes.length);
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    const [step, width, ...slopes] = Array.from({ length: count + 3 }, (_, i) => view.getFloat32(1 + 4 * i, true));
    check([step, width, ...slopes].every((number) => number >= 1e-5 && number <= 1));
    check(slopes.slice(1).every((slope, level) => slope >= 1.1 * slopes[level] && slope >= 0.05 * width));
    check(slopes[count] === Math.fround(WIDEST_SLOPE));

    const sides = [3, ...ISOTROPIC_SHAPE.slice(0, 3), count];
    const strides = sides.map((_, axis) => sides.slice(0, axis).reduce((product, side) => product * side, 1));
    const roots = readCoefficients(new RangeDecoder(bytes.subarray(start)), sides, strides);
    [4, 3, 2, 0].forEach((axis) => sumCosines(roots, strides[axis], sides[axis]));
    for (let at = 0; at < roots.length; at++) {
        roots[at] = Math.sqrt(KNEE * (Math.exp(Math.max(Math.min(step * roots[at], 20), 0)) - 1));
    }

    return { widths: [width, width], slopes, shape: ISOTROPIC_SHAPE, roots };
}

// Each number is coded by the sizes of those just before it along the five axes.
function readCoefficients(decoder: RangeDecoder, sides: number[], strides: number[]): Float32Array {
    const numbers = new Float32Array(strides[4] * sides[4]);
    const place = new Int32Array(sides.length);
    for (let at = 0; at < numbers.length; at++) {
        let near = 0;
        for (let axis = 0; axis < sides.length; axis++) {
            near += place[axis] > 0 ? Math.abs(numbers[at - strides[axis]]) : 0;
        }

        numbers[at] = decoder.number(Math.min(32 - Math.clz32(near), CONTEXTS - 1));
        for (let axis = 0; axis < sides.length && ++place[axis] === sides[axis]; axis++) {
            place[axis] = 0;
        }
    }

    check(decoder.isAtEnd);
    return numbers;
}

// The inverse of the orthonormal discrete cosine transform along one axis. Most coefficients are 0.
function sumCosines(values: Float32Array, stride: number, side: number): void {
    const basis = Float64Array.from({ length: side * side }, (_, index) => {
        const wave = Math.floor(index / side);
        return Math.sqrt((wave > 0 ? 2 : 1) / side) * Math.cos((Math.PI * wave * ((index % side) + 0.5)) / side);
    });
    const coefficients = values.slice();
    values.fill(0);
    for (let block = 0; block < values.length; block += stride * side) {
        for (let wave = 0; wave < side; wave++) {
            for (let first = block; first < block + stride; first++) {
                const coefficient = coefficients[first + wave * stride];
                for (let index = 0; coefficient !== 0 && index < side; index++) {
                    values[first + index * stride] += coefficient * basis[wave * side + index];
                }
            }
        }
    }
}

/** The adaptive binary range decoder of LZMA. */
class RangeDecoder {
    readonly #bytes: Uint8Array;
    readonly #chances = new Uint16Array(CONTEXTS * CHANCES_A_CONTEXT).fill(1024);
    #at = 0;
    #range = 2 ** 32 - 1;
    #code = 0;

    constructor(bytes: Uint8Array) {
        this.#bytes = bytes;
        for (let count = 0; count < 4; count++) {
            this.#takeByte();
        }
    }

    /** A sound stream ends so, and damage anywhere in it hardly ever does. */
    get isAtEnd(): boolean {
        return this.#at === this.#bytes.length && this.#code === 0;
    }

    number(context: number): number {
        const first = context * CHANCES_A_CONTEXT;
        let length = 0;
        while (length < LONGEST_NUMBER && this.#bit(first + length)) {
            length++;
        }

        let size = Math.min(length, 1);
        for (let count = 1; count < length; count++) {
            size = 2 * size + this.#bit(first + LONGEST_NUMBER + (count > 1 ? 1 : length));
        }

        return size > 0 && this.#bit(first + LONGEST_NUMBER) ? -size : size;
    }

    #bit(slot: number): number {
        const chance = this.#chances[slot];
        const bound = (this.#range >>> 11) * chance;
        const bit = this.#code < bound ? 0 : 1;
        this.#code -= bit * bound;
        this.#range = bit ? this.#range - bound : bound;
        this.#chances[slot] = bit ? chance - (chance >> 5) : chance + ((2048 - chance) >> 5);
        if (this.#range < 2 ** 24) {
            this.#range *= 256;
            this.#takeByte();
        }

        return bit;
    }

    #takeByte(): void {
        check(this.#at < this.#bytes.length);
        this.#code = 256 * this.#code + this.#bytes[this.#at++];
    }
}

function check(isSound: boolean): void {
    if (!isSound) {
        throw damaged('blurred levels');
    }
}
