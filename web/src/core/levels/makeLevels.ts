import { ISOTROPIC_SHAPE, MAX_LEVELS, WIDEST_SLOPE, type Levels, type LevelShape } from './Levels.js';
import { NormalBlur } from './NormalBlur.js';
import { NormalGrid, toLocal } from './NormalGrid.js';
import type { SharpBrdf } from './SharpBrdf.js';

// The library's LevelPlan and LevelMaker do the same, and give the reasons for these numbers.
const WIDE_SLOPES = [4, 3, 2, 1, 0].map((step) => WIDEST_SLOPE / 1.8 ** step);
const NARROWEST_HIGHLIGHT = 0.0005;
const LARGEST_GROWTH = 2.8;
const TURN_STEP = Math.PI / 6;
const TERMINATOR_NODES = 8;

/** Convolves a sharp set with each level's Gaussian of normals. */
export function makeLevels(brdf: SharpBrdf): Levels {
    const { folds } = brdf;
    const across = highlightWidth(brdf, 0, 1);
    const own = [folds ? highlightWidth(brdf, 1, 0) : across, across];
    const slopes = chooseSlopes(Math.min(...own));
    const widths = own.map((width) => Math.hypot(width, slopes[0]));
    const shape: LevelShape = folds
        ? [16, folds.quadrants > 1 ? 4 * folds.quadrants + 1 : 7, 8, folds.isHanded ? 5 : 4]
        : ISOTROPIC_SHAPE;
    const count = shape.reduce((product, side) => product * side, slopes.length - 1);
    const levels = { widths, slopes, shape, roots: new Float32Array(3 * count) };
    const maker = new LevelMaker(brdf, levels);
    for (let z = 0; z < shape[2]; z++) {
        maker.fillSlice(z);
    }

    sharpen(levels.roots, 3, shape[0]);
    sharpen(levels.roots, 3 * shape[0], shape[1]);
    sharpen(levels.roots, 3 * shape[0] * shape[1], shape[2]);
    return levels;
}

// The tilt along (x, y) at which the highlight has fallen as far as a Gaussian does at one deviation.
function highlightWidth(brdf: SharpBrdf, x: number, y: number): number {
    const [pair, value] = [new Float64Array(6), new Float64Array(3)];
    const widths = [0.2, 0.5, 0.8].map((thetaD) => {
        const light = [y * Math.sin(thetaD), x * Math.sin(thetaD), Math.cos(thetaD)];
        const brightness = (tilt: number): number => {
            toLocal(tilt * x, tilt * y, light, pair);
            brdf.evaluate(pair, value);
            return value[0] + value[1] + value[2];
        };
        const fallen = Math.exp(-0.5) * brightness(0);
        let tilt = NARROWEST_HIGHLIGHT;
        while (tilt < WIDEST_SLOPE && brightness(tilt) >= fallen) {
            tilt *= 1.05;
        }

        return tilt;
    });
    return Math.cbrt(widths[0] * widths[1] * widths[2]);
}

function chooseSlopes(width: number): number[] {
    const growth = Math.hypot(1, WIDE_SLOPES[0] / width);
    const steps = Math.min(Math.ceil(Math.log(growth) / Math.log(LARGEST_GROWTH)), MAX_LEVELS - WIDE_SLOPES.length + 1);
    const narrow = Array.from({ length: steps - 1 }, (_, i) => width * Math.sqrt(growth ** ((2 * i + 2) / steps) - 1));
    return [Math.min(0.25 * width, 0.015), ...narrow, ...WIDE_SLOPES];
}

class LevelMaker {
    readonly #brdf: SharpBrdf;
    readonly #levels: Levels;
    readonly #grid: NormalGrid;
    readonly #blurs: NormalBlur[] = [];
    readonly #fine: Float32Array;
    readonly #sum = new Float64Array(4);

    // Of the slice in hand: theta_d, and each level's cells for each turn of the light about the half vector.
    #sinD = 0.5;
    #cosD = 0.5;
    #tables: (Float32Array[] | undefined)[] = [];

    constructor(brdf: SharpBrdf, levels: Levels) {
        [this.#brdf, this.#levels, this.#grid] = [brdf, levels, NormalGrid.about(levels.widths)];
        for (const slope of levels.slopes.slice(1)) {
            this.#blurs.push(new NormalBlur(this.#blurs.at(-2)?.grid ?? this.#grid, slope));
        }

        this.#fine = new Float32Array(4 * this.#grid.xs.length * this.#grid.ys.length);
    }

    fillSlice(z: number): void {
        const [width, height, depth, slabs] = this.#levels.shape;
        const thetaD = Math.min(Math.atan2(1.5 * z, depth - 1 - z), 1.53);
        [this.#sinD, this.#cosD, this.#tables] = [Math.sin(thetaD), Math.cos(thetaD), []];
        for (let level = 0; level < this.#blurs.length; level++) {
            for (let slab = 0; slab < slabs; slab++) {
                for (let y = 0; y < height; y++) {
                    this.#fillRow(level, y, slab, 3 * width * (y + height * (z + depth * (slab + slabs * level))));
                }
            }
        }
    }

    // Inverts the axes of levels.glsl.
    #fillRow(level: number, y: number, slab: number, start: number): void {
        const { folds } = this.#brdf;
        const { shape, slopes, widths } = this.#levels;
        const added = slopes[level + 1] ** 2 - slopes[0] ** 2;
        const turn = folds ? (folds.quadrants * y) / (shape[1] - 1) : 0;
        const across = 1 - Math.abs((turn % 2) - 1);
        const leanX = (turn > 1 && turn < 3 ? across - 1 : 1 - across) * Math.sqrt(widths[0] ** 2 + added);
        const leanY = (turn > 2 ? -across : across) * Math.sqrt(widths[1] ** 2 + added);
        const phiH = Math.atan2(leanY, leanX);
        const bend = 3 * Math.sqrt((leanX * leanX + leanY * leanY) / ((1 - across) ** 2 + across ** 2));

        const fourth = folds ? slab / (shape[3] - 1) : y / (shape[1] - 1);
        const side = uncrowded(2 * (folds?.isHanded ? Math.abs(2 * fourth - 1) : fourth) - 1);
        const hand = folds?.isHanded && fourth > 0.5 ? -1 : 1;
        for (let x = 0; x < shape[0]; x++) {
            const tan = tanThetaH(x / (shape[0] - 1), bend);
            const cosPhiD = -side * Math.min(this.#cosD / (tan * this.#sinD + 1e-12), 1);
            this.#fillTexel(level, tan, phiH, hand * Math.acos(cosPhiD), start + 3 * x);
        }
    }

    #fillTexel(level: number, tanH: number, phiH: number, phiD: number, at: number): void {
        const hasGrain = this.#brdf.folds !== undefined;
        const { slopes } = this.#levels;
        const slope = slopes[level + 1];
        const sum = this.#sum;

        // The lit normal and the light in the half vector's frame, which without a grain has the light along x.
        const turn = hasGrain ? phiH + phiD : 0;
        const lightX = hasGrain ? this.#sinD * Math.cos(turn) : this.#sinD;
        const lightY = hasGrain ? this.#sinD * Math.sin(turn) : 0;
        let z = 1 / Math.sqrt(1 + tanH * tanH);
        let x = -z * tanH * Math.cos(turn - phiD);
        let y = -z * tanH * Math.sin(turn - phiD);

        // Back to the normal whose lit neighbours have that mean.
        const lit = x * lightX + y * lightY + z * this.#cosD;
        const ratio = Math.max(lit / slope, 1e-3);
        const back = ratio > 4 ? 0 : Math.max(ratio - Math.exp(-0.7 * ratio * ratio) / ratio, -1.5) * slope - lit;
        const scale = 1 / Math.sqrt(1 + back * (2 * lit + back));
        x = (x + back * lightX) * scale;
        y = (y + back * lightY) * scale;
        z = (z + back * this.#cosD) * scale;

        // Far from the highlight the texels are too coarse for a narrow level, and a wider blur keeps out aliases.
        let blur = level;
        while (!hasGrain && blur + 1 < this.#blurs.length && slopes[blur + 2] < Math.min(0.1 * tanH, 0.03)) {
            blur++;
        }

        const step = Math.floor(turn / TURN_STEP);
        sum[0] = sum[1] = sum[2] = sum[3] = 0;
        for (let next = 0; next < (hasGrain ? 2 : 1); next++) {
            const weight = 1 - Math.abs(turn / TURN_STEP - step - next);
            const cells = this.#tableAt(step + next)[blur];
            this.#blurs[blur].add(cells, (2 * x) / (1 + z), (2 * y) / (1 + z), hasGrain, weight, sum);
        }

        const cosL = (lit + back) * scale;
        const gain = this.#gain(cosL, 2 * z * this.#cosD - cosL, slope) / (sum[3] + 1e-30);
        for (let channel = 0; channel < 3; channel++) {
            this.#levels.roots[at + channel] = Math.sqrt(Math.sqrt(sum[channel] * gain));
        }
    }

    #tableAt(step: number): Float32Array[] {
        return (this.#tables[(step + 24) % 12] ??= this.#tabulate(step * TURN_STEP));
    }

    #tabulate(turn: number): Float32Array[] {
        const light = [this.#sinD * Math.cos(turn), this.#sinD * Math.sin(turn), this.#cosD];
        this.#grid.tabulate(this.#brdf, light, this.#fine);
        const cells: Float32Array[] = [];
        this.#blurs.forEach((blur) => cells.push(blur.join(cells.at(-2) ?? this.#fine)));
        return cells;
    }

    // The mean of cos / (cos + offset) over the visible normals, over what the shader multiplies the texel by.
    #gain(cosL: number, cosV: number, slope: number): number {
        const sinL = Math.sqrt(Math.max(1 - cosL * cosL, 1e-9));
        const viewAlong = (2 * this.#cosD * this.#cosD - 1 - cosL * cosV) / sinL;
        const deviation = slope * Math.sqrt(Math.max(1 - cosV * cosV - viewAlong * viewAlong, 0));
        const low = Math.max(-cosL / sinL, -3.5 * slope);
        const step = (Math.max(low, 0) + 3.5 * slope - low) / TERMINATOR_NODES;
        let sum = 0;
        for (let node = 0; node < TERMINATOR_NODES; node++) {
            const tilt = low + (node + 0.5) * step;
            const cos = (cosL + sinL * tilt) / Math.sqrt(1 + tilt * tilt + slope * slope);
            const seen = softCosine(cosV + viewAlong * tilt, deviation);
            sum += (Math.exp((-0.5 * tilt * tilt) / (slope * slope)) * seen * cos) / (cos + this.#brdf.cosineOffset);
        }

        const area = softCosine(cosV, slope * Math.sqrt(Math.max(1 - cosV * cosV, 0)));
        const soft = softCosine(cosL, slope);
        const litCosine = soft > cosL ? soft + Math.cbrt(soft * (soft - cosL) ** 2) : cosL;
        return ((0.399 * sum * step) / (slope * area * soft + 1e-30)) * (litCosine + 0.001 + 0.7 * slope);
    }
}

function softCosine(cosine: number, deviation: number): number {
    const t = Math.abs(cosine) / (deviation + 1e-9);
    return Math.max(cosine, 0) + (t > 4 ? 0 : 0.399 * deviation * Math.exp(-t * (1.209 + 0.358 * t)));
}

// Solves x = 0.35 tan / (tan + bend) + 0.65 tan / (tan + 1), short of the horizon.
function tanThetaH(place: number, bend: number): number {
    const x = Math.min(place, 0.999);
    const linear = 0.35 + 0.65 * bend - x * (bend + 1);
    return Math.min((Math.sqrt(linear * linear + 4 * (1 - x) * x * bend) - linear) / (2 - 2 * x), 50);
}

// Solves place = 0.7 side + 0.3 side^3 by Newton's method.
function uncrowded(place: number): number {
    let side = place;
    for (let step = 0; step < 4; step++) {
        side -= (side * (0.7 + 0.3 * side * side) - place) / (0.7 + 0.9 * side * side);
    }

    return side;
}

// Linear filtering is closest in the mean when each texel gives up a twelfth of its second difference.
function sharpen(roots: Float32Array, stride: number, side: number): void {
    const before = roots.slice();
    for (let block = 0; block < roots.length; block += stride * side) {
        for (let at = block + stride; at < block + stride * (side - 1); at++) {
            const bend = before[at - stride] + before[at + stride] - 2 * before[at];
            roots[at] = Math.max(before[at] - bend / 12, 0.8 * before[at]);
        }
    }
}
