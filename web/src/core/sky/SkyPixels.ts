export type Triple = [number, number, number];

export interface SkyImage {
    readonly data: Float32Array;
    readonly width: number;
    readonly height: number;
}

/** The pixels of a latitude-longitude image as patches of the sphere, by their index. The twin of SkyPixels.cs. */
export class SkyPixels {
    /** The mean of each pixel's channels. */
    readonly radiance: Float32Array;

    /** Of the directions that a pixel lights once it is filtered, along each axis. */
    readonly variance: number;

    private readonly width: number;
    private readonly rows: Angles;
    private readonly columns: Angles;
    private readonly equatorialAngle: number;

    // The depth of the last search that reached each pixel, and the queue of a flood fill.
    private readonly depths: Uint8Array;
    private readonly queue: Int32Array;

    constructor({ data, width, height }: SkyImage) {
        const radiance = (this.radiance = new Float32Array(width * height));
        for (let start = 0; start < radiance.length; start += width) {
            meanOfChannels(data, start, start + width, radiance);
        }

        this.variance = (Math.PI / height) ** 2 / 6;
        this.width = width;
        this.rows = angles(height, 0, Math.PI);
        this.columns = angles(width, -Math.PI, 2 * Math.PI);
        this.equatorialAngle = (2 * Math.PI ** 2) / radiance.length;
        this.depths = new Uint8Array(radiance.length);
        this.queue = new Int32Array(radiance.length);
    }

    solidAngle(pixel: number): number {
        return this.equatorialAngle * this.rows.sin[(pixel / this.width) | 0];
    }

    /** Adds the pixel's direction, times a weight, to the sum. */
    addDirection(pixel: number, weight: number, sum: Triple): void {
        const row = (pixel / this.width) | 0;
        const across = weight * this.rows.sin[row];
        sum[0] += across * this.columns.cos[pixel % this.width];
        sum[1] += weight * this.rows.cos[row];
        sum[2] += across * this.columns.sin[pixel % this.width];
    }

    /** The squared chord from the pixel to a unit vector. */
    squaredChord(pixel: number, to: Triple): number {
        const row = (pixel / this.width) | 0;
        const across = to[0] * this.columns.cos[pixel % this.width] + to[2] * this.columns.sin[pixel % this.width];
        return Math.max(2 - 2 * (this.rows.sin[row] * across + this.rows.cos[row] * to[1]), 0);
    }

    /** The integral of the radiance, with each pixel held to a ceiling. */
    powerUpTo(ceiling: number): number {
        let power = 0;
        for (let start = 0; start < this.radiance.length; start += this.width) {
            power += sumUpTo(this.radiance, start, start + this.width, ceiling) * this.solidAngle(start);
        }

        return power;
    }

    above(level: number): Int32Array {
        let count = 0;
        for (let start = 0; start < this.radiance.length; start += this.width) {
            count = listAbove(this.radiance, start, start + this.width, level, this.queue, count);
        }

        return this.queue.slice(0, count);
    }

    /**
     * The connected regions above a level that hold more than some power above it, within a region of the depth before.
     * They join across the seam, and so about the poles.
     */
    regions(within: Int32Array, level: number, depth: number, leastPower: number): Int32Array[] {
        const found: Int32Array[] = [];
        for (let i = 0; i < within.length; i++) {
            let count = this.reach(within[i], level, depth, 0);
            let power = 0;
            for (let next = 0; next < count; next++) {
                const pixel = this.queue[next];
                const column = pixel % this.width;
                power += (this.radiance[pixel] - level) * this.solidAngle(pixel);
                count = this.reach(column < this.width - 1 ? pixel + 1 : pixel - column, level, depth, count);
                count = this.reach(column > 0 ? pixel - 1 : pixel + this.width - 1, level, depth, count);
                count = this.reach(pixel - this.width, level, depth, count);
                count = this.reach(pixel + this.width, level, depth, count);
            }

            if (power > leastPower) {
                found.push(this.queue.slice(0, count));
            }
        }

        return found;
    }

    // Queues a pixel that is bright enough and new to this depth, and gives the queue's length.
    private reach(pixel: number, level: number, depth: number, count: number): number {
        const { radiance, depths } = this;
        if (pixel < 0 || pixel >= radiance.length || radiance[pixel] <= level || depths[pixel] >= depth) {
            return count;
        }

        depths[pixel] = depth;
        this.queue[count] = pixel;
        return count + 1;
    }
}

// The passes over the whole image call a function for each row, which an engine compiles within the first few rows.
function meanOfChannels(data: Float32Array, start: number, end: number, means: Float32Array): void {
    for (let i = start; i < end; i++) {
        means[i] = (data[3 * i] + data[3 * i + 1] + data[3 * i + 2]) / 3;
    }
}

function sumUpTo(values: Float32Array, start: number, end: number, ceiling: number): number {
    let sum = 0;
    for (let i = start; i < end; i++) {
        sum += Math.min(values[i], ceiling);
    }

    return sum;
}

function listAbove(values: Float32Array, start: number, end: number, level: number, list: Int32Array, count: number) {
    for (let i = start; i < end; i++) {
        list[count] = i;
        count += +(values[i] > level);
    }

    return count;
}

interface Angles {
    readonly sin: Float64Array;
    readonly cos: Float64Array;
}

// At the centres of some equal steps.
function angles(count: number, start: number, span: number): Angles {
    const centers = Float64Array.from({ length: count }, (_, i) => start + (span * (i + 0.5)) / count);
    return { sin: centers.map(Math.sin), cos: centers.map(Math.cos) };
}
