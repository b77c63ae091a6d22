import { MAX_RGB9E5, toRgb9e5 } from '../rgb9e5.js';
import { addSample, type Panorama } from './Panorama.js';
import { blurredLevels, LEVELS } from './prefilter.js';

/** Cells along the side of each blurred level. */
export const BLURRED_CELLS = 256;

/**
 * A prefiltered sky in one 2D texture of RGB9E5, which software GL filters twice as fast as a cube map. The blurred
 * levels stand in a row, and the sharp one after them. Each is an octahedral map whose outermost texels are centred on
 * its edges, so that bilinear filtering shows no seam.
 */
export class SkyAtlas {
    readonly data: Uint32Array<ArrayBuffer>;
    readonly width = (LEVELS - 1) * (BLURRED_CELLS + 1);
    readonly height: number;

    /** Cells along the side of the sharp level. */
    readonly sharpCells: number;

    /** Radiance is a texel times this, so that no sky is too bright or too dim for the format. */
    readonly scale: number;

    constructor(map: Panorama) {
        this.sharpCells = (map.width > 1024 ? 4 : 2) * BLURRED_CELLS;
        this.height = BLURRED_CELLS + this.sharpCells + 2;
        this.data = new Uint32Array(this.width * this.height);
        let peak = 0;
        for (let i = 0; i < map.data.length; i++) {
            peak = Math.max(peak, map.data[i]);
        }

        // With room for the blurred levels, which may overshoot a little.
        this.scale = 2 ** Math.ceil(Math.log2((2 * peak) / MAX_RGB9E5 || 1));
        this.#draw(blurredLevels(map), BLURRED_CELLS, 1, 0);

        // Some texels are wider than the map's pixels, and one sample could step over a small light.
        this.#draw([map], this.sharpCells, 2, BLURRED_CELLS + 1);
    }

    // Draws maps side by side. The four quadrants mirror one another, and so share their angles.
    #draw(maps: Panorama[], cells: number, samples: number, top: number): void {
        const half = cells / 2;
        const colors = new Float32Array(3 * 4 * maps.length);
        for (let node = 0; node < (half + 1) ** 2; node++) {
            const row = Math.floor(node / (half + 1));
            const column = node - row * (half + 1);
            colors.fill(0);
            for (let sample = 0; sample < samples * samples; sample++) {
                const s = (column + ((sample % samples) + 0.5) / samples - 0.5) / half;
                const t = (row + (Math.floor(sample / samples) + 0.5) / samples - 0.5) / half;
                addQuadrants(maps, s, t, 1 / (this.scale * samples * samples), colors);
            }

            for (let i = 0; i < 4 * maps.length; i++) {
                const y = top + half + (i & 2 ? -row : row);
                const x = (i >> 2) * (cells + 1) + half + (i & 1 ? -column : column);
                this.data[y * this.width + x] = toRgb9e5(colors[3 * i], colors[3 * i + 1], colors[3 * i + 2]);
            }
        }
    }
}

// Adds each map's radiance at (s, t), (-s, t), (s, -t) and (-s, -t) of the octahedral square, which runs from -1 to 1.
function addQuadrants(maps: Panorama[], s: number, t: number, weight: number, colors: Float32Array): void {
    const y = 1 - Math.abs(s) - Math.abs(t);
    const x = y < 0 ? (s < 0 ? -1 : 1) * (1 - Math.abs(t)) : s;
    const z = y < 0 ? (t < 0 ? -1 : 1) * (1 - Math.abs(s)) : t;
    const turn = Math.atan2(z, x) / (2 * Math.PI);
    const v = Math.atan2(Math.sqrt(x * x + z * z), y) / Math.PI;
    for (let i = 0; i < 4 * maps.length; i++) {
        const u = 0.5 + (i & 1 ? 0.5 - turn : turn) * (i & 2 ? -1 : 1);
        addSample(maps[i >> 2], u - Math.floor(u), v, weight, colors, 3 * i);
    }
}
