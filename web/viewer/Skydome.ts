import {
    DataTexture,
    DataUtils,
    EquirectangularReflectionMapping,
    HalfFloatType,
    LinearFilter,
    RepeatWrapping,
    RGBAFormat,
    type Texture,
} from 'three';
import { askMultipart } from './api.js';
import { inverseCdf } from './inverseCdf.js';
import { MAX_HALF_FLOAT, prefilter } from './prefilter.js';

const [COLUMNS, ROWS] = [256, 128];

// Beyond this, the dim parts of a sky would lose their precision.
const MAX_SCALE = 1024;

/** An environment on the GPU: its radiance, sharp and blurred, and the inverse CDF that importance-samples it. */
export class Skydome {
    readonly radiance: DataTexture;
    readonly prefiltered: Texture;
    readonly inverseCdf: DataTexture;

    /** Radiance is a texel times this, as a sun may be too bright for half floats. */
    readonly scale: number;

    constructor(pixels: Float32Array, sourceWidth: number, sourceHeight: number) {
        this.scale = Math.min(pixels.reduce((most, value) => Math.max(most, value / MAX_HALF_FLOAT), 1), MAX_SCALE);
        pixels = pixels.map((value) => Math.min(value / this.scale, MAX_HALF_FLOAT));
        const [width, height] = [Math.max(sourceWidth, COLUMNS), Math.max(sourceHeight, ROWS)];
        const halves = new Uint16Array(4 * width * height);
        const weights = new Float32Array(COLUMNS * ROWS);
        for (let y = 0; y < height; y++) {
            const fromRow = sourceWidth * Math.floor(((height - 1 - y) * sourceHeight) / height);
            const [toRow, area] = [COLUMNS * Math.floor((y * ROWS) / height), Math.sin((Math.PI * (y + 0.5)) / height)];
            for (let x = 0; x < width; x++) {
                for (let channel = 0; channel < 3; channel++) {
                    const value = pixels[4 * (fromRow + Math.floor((x * sourceWidth) / width)) + channel];
                    halves[4 * (y * width + x) + channel] = DataUtils.toHalfFloat(value);
                    weights[toRow + Math.floor((x * COLUMNS) / width)] += value * area;
                }
            }
        }

        this.prefiltered = prefilter(pixels, sourceWidth, sourceHeight);
        this.inverseCdf = inverseCdf(weights);
        this.radiance = new DataTexture(
            halves,
            width,
            height,
            RGBAFormat,
            HalfFloatType,
            EquirectangularReflectionMapping,
            RepeatWrapping,
        );
        this.radiance.minFilter = this.radiance.magFilter = LinearFilter;
        this.radiance.needsUpdate = true;
    }

    static async fetch(id: string): Promise<Skydome> {
        const { facts, parts } = await askMultipart<{ width: number; height: number }>(`environment?id=${id}`);
        return new Skydome(new Float32Array(parts.pixels), facts.width, facts.height);
    }

    dispose(): void {
        this.radiance.dispose();
        this.prefiltered.dispose();
        this.inverseCdf.dispose();
    }
}
