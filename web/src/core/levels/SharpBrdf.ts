import type { PackedTexels } from '../ShaderBrdf.js';

/** A sharp set on the CPU, which its blurred levels are made from. It mirrors the shader of its layout. */
export interface SharpBrdf {
    /** Near the terminator, f cos is about cos / (cos + this) times something smooth. */
    readonly cosineOffset: number;

    /** How an anisotropic set is folded. */
    readonly folds?: { readonly quadrants: number; readonly isHanded: boolean };

    /** Writes f for a light and a view above the horizon, six numbers in the frame of the grain. */
    evaluate(pair: Float64Array, value: Float64Array): void;
}

const SCALES = Float64Array.from({ length: 32 }, (_, exponent) => 2 ** (exponent - 24));
const POLE_GUARD = 1e-5;

export class AlignedBrdf implements SharpBrdf {
    readonly cosineOffset: number;

    constructor(
        readonly texels: PackedTexels,
        readonly axes: readonly number[],
    ) {
        this.cosineOffset = axes[4];
    }

    evaluate(pair: Float64Array, value: Float64Array): void {
        const { axes, texels } = this;
        const across = length(pair[0] + pair[3], pair[1] + pair[4]);
        const tilt = across / (across + axes[0] * (pair[2] + pair[5]));
        value[0] = value[1] = value[2] = 0;
        addTrilinear(
            texels,
            (tilt + (Math.sqrt(tilt) - tilt) * axes[1]) * (texels.size[0] - 1),
            (0.5 + 0.5 * phiD(pair, axes[2])) * (texels.size[1] - 1),
            thetaD(pair, axes[3]) * (texels.size[2] - 1),
            1,
            value,
        );
        decode(value, (1 + axes[4]) / (pair[2] + axes[4]));
    }
}

export class AnisotropicBrdf implements SharpBrdf {
    readonly cosineOffset: number;
    readonly folds: { quadrants: number; isHanded: boolean };
    readonly #slabs: number;
    readonly #isReciprocal: boolean;

    constructor(
        readonly texels: PackedTexels,
        readonly axes: readonly number[],
        [slabs, quadrants, reciprocal, handed]: readonly number[],
    ) {
        this.cosineOffset = axes[8];
        this.folds = { quadrants, isHanded: handed > 0 };
        this.#slabs = slabs;
        this.#isReciprocal = reciprocal > 0;
    }

    evaluate(pair: Float64Array, value: Float64Array): void {
        const { axes, texels, folds } = this;
        const leanX = pair[0] + pair[3];
        const leanY = pair[1] + pair[4];
        const radius = length(leanX / axes[1], leanY / axes[2]);
        const tilt = Math.min((axes[9] * radius) / (radius + pair[2] + pair[5]), 1);
        const along = Math.abs(leanX) + 1e-12;
        const across = Math.abs(leanY);
        const isFlipped = leanX * leanY < 0;
        let turn = 0.5 * (across / (across + axes[4] * along) + across / (across + axes[5] * along));
        turn = folds.quadrants > 1 && isFlipped ? 2 - turn : turn;
        turn += folds.quadrants > 2 && (leanY < 0 || (leanY === 0 && leanX < 0)) ? 2 : 0;

        const side = this.#isReciprocal ? phiD(pair, axes[6]) : 0.5 + 0.5 * phiD(pair, axes[6]);
        const isLeft = pair[0] * pair[4] < pair[1] * pair[3] !== (folds.quadrants === 1 && isFlipped);
        const fourth = (folds.isHanded ? 0.5 + (isLeft ? -0.5 : 0.5) * side : Math.abs(side)) * (this.#slabs - 1);
        const slab = Math.min(Math.floor(fourth), this.#slabs - 2);
        const depth = texels.size[2] / this.#slabs;
        const x = (tilt + (Math.sqrt(tilt) - tilt) * axes[3]) * (texels.size[0] - 1);
        const y = (turn / folds.quadrants) * (texels.size[1] - 1);
        const z = thetaD(pair, axes[7]) * (depth - 1) + slab * depth;
        value[0] = value[1] = value[2] = 0;
        addTrilinear(texels, x, y, z, 1 - fourth + slab, value);
        addTrilinear(texels, x, y, z + depth, fourth - slab, value);

        const gain = (1 + axes[8]) / Math.sqrt((pair[2] + axes[8]) * (pair[this.#isReciprocal ? 5 : 2] + axes[8]));
        decode(value, gain * (1 + (gain - 1) * axes[10]));
    }
}

export class ClassicBrdf implements SharpBrdf {
    /** The images hold f cos. */
    readonly cosineOffset = 1e-4;

    /** The angles are in radians, and the shares are the paper's k at the highlight and far from it. */
    constructor(
        readonly texels: PackedTexels,
        readonly angles: readonly number[],
        readonly shares: readonly number[],
    ) {}

    evaluate(pair: Float64Array, value: Float64Array): void {
        const { angles, shares } = this;
        const cos = Math.min(pair[0] * pair[3] + pair[1] * pair[4] + pair[2] * pair[5], 1);
        const sin = Math.sqrt(1 - cos * cos);
        const phi = Math.atan2(sin, cos);

        // The normal in a frame with the view along z and the light in the plane y = 0.
        const hasPlane = sin > 1e-4;
        const x = hasPlane ? (pair[2] - cos * pair[5]) / sin : length(pair[3], pair[4]);
        const y = hasPlane ? (pair[3] * pair[1] - pair[4] * pair[0]) / sin : 0;
        const z = pair[5];

        let passed = 0;
        while (phi >= angles[passed]) {
            passed++;
        }

        const first = Math.max(passed - 1, 0);
        const second = Math.min(passed, angles.length - 1);
        const [halfSin, halfCos] = [Math.sqrt(0.5 - 0.5 * cos), Math.sqrt(0.5 + 0.5 * cos)];
        const sinAlpha = x * halfSin + z * halfCos < 0 ? 1 : Math.abs(x * halfCos - z * halfSin) / length(x, z);
        const k = first < second ? shares[0] + (shares[1] - shares[0]) * sinAlpha : 0.75;
        const t = first < second ? (phi - angles[first]) / (angles[second] - angles[first]) : 0;
        value[0] = value[1] = value[2] = 0;
        for (let image = first; image <= second; image++) {
            const turn = k * (angles[image] - phi);
            const weight = (image === first ? 1 - t : t) / (Math.PI * pair[2]);
            const column = this.#texel(x * Math.cos(turn) + z * Math.sin(turn));
            addTrilinear(this.texels, column, this.#texel(-y), image, weight, value);
        }
    }

    #texel(place: number): number {
        return (0.5 + 0.5 * 0.995 * place) * this.texels.size[0] - 0.5;
    }
}

const length = (x: number, y: number): number => Math.sqrt(x * x + y * y);

function thetaD(pair: Float64Array, bend: number): number {
    const cos = Math.min(pair[0] * pair[3] + pair[1] * pair[4] + pair[2] * pair[5], 1);
    const chord = Math.sqrt(1 - cos);
    return chord / (chord + bend * Math.sqrt(1 + cos));
}

function phiD(pair: Float64Array, crowding: number): number {
    const across = length(pair[0] + pair[3], pair[1] + pair[4]);
    const along = pair[2] + pair[5];
    const span = length(across, along);
    const range = Math.min(across * Math.sqrt(Math.max(4 - span * span, 0)), along * span) + POLE_GUARD;
    const side = Math.max(Math.min(((pair[2] - pair[5]) * span) / range, 1), -1);
    return side * (1 - crowding * (1 - side * side));
}

function decode(value: Float64Array, gain: number): void {
    for (let channel = 0; channel < 3; channel++) {
        const square = value[channel] * value[channel];
        value[channel] = square * square * gain;
    }
}

// The place is in texels, and is clamped.
function addTrilinear(texels: PackedTexels, x: number, y: number, z: number, weight: number, sum: Float64Array): void {
    const { data, size } = texels;
    const column = Math.max(Math.min(x | 0, size[0] - 2), 0);
    const row = Math.max(Math.min(y | 0, size[1] - 2), 0);
    const slice = Math.max(Math.min(z | 0, size[2] - 2), 0);
    const s = Math.max(Math.min(x - column, 1), 0);
    const t = Math.max(Math.min(y - row, 1), 0);
    const u = Math.max(Math.min(z - slice, 1), 0);
    for (let edge = 0; edge < (u > 0 ? 4 : 2); edge++) {
        const at = column + size[0] * (row + (edge & 1) + size[1] * (slice + (edge >> 1)));
        const share = weight * (edge & 1 ? t : 1 - t) * (edge & 2 ? u : 1 - u);
        const left = data[at] | 0;
        const right = data[at + 1] | 0;
        const a = share * (1 - s) * SCALES[left >>> 27];
        const b = share * s * SCALES[right >>> 27];
        sum[0] += a * (left & 511) + b * (right & 511);
        sum[1] += a * ((left >> 9) & 511) + b * ((right >> 9) & 511);
        sum[2] += a * ((left >> 18) & 511) + b * ((right >> 18) & 511);
    }
}
