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

        this.scale = 2 ** Math.ceil(Math.log2(peak / MAX_RGB9E5 || 1));
        this.#draw(blurredLevels(map), BLURRED_CELLS, 1, 0);

        // Some texels are wider than the map's pixels, and one sample could step over a small light.
        this.#draw([map], this.sharpCells, 2, BLURRED_CELLS + 1);
    }

    // Draws maps side by side. The four quadrants mirror one another, and so share their angles.
    #draw(maps: Panorama[], cells: number, samples: number, top: number): void {
        const [half, weight] = [cells / 2, 1 / (this.scale * samples * samples)];
        const colors = new Float32Array(3 * 4 * maps.length);
        for (let row = 0; row <= half; row++) {
            for (let column = 0; column <= half; column++) {
                colors.fill(0);
                for (let sample = 0; sample < samples * samples; sample++) {
                    const s = (column + ((sample % samples) + 0.5) / samples - 0.5) / half;
                    const t = (row + (Math.floor(sample / samples) + 0.5) / samples - 0.5) / half;
                    const y = 1 - Math.abs(s) - Math.abs(t);
                    const x = y < 0 ? (s < 0 ? -1 : 1) * (1 - Math.abs(t)) : s;
                    const z = y < 0 ? (t < 0 ? -1 : 1) * (1 - Math.abs(s)) : t;
                    const turn = Math.atan2(z, x) / (2 * Math.PI);
                    const v = Math.atan2(Math.sqrt(x * x + z * z), y) / Math.PI;
                    for (let i = 0; i < 4 * maps.length; i++) {
                        const mirrored = (i & 1 ? 0.5 - turn : turn) * (i & 2 ? -1 : 1);
                        addSample(maps[i >> 2], 1.5 + mirrored, v, weight, colors, 3 * i);
                    }
                }

                for (let i = 0; i < 4 * maps.length; i++) {
                    const left = (i >> 2) * (cells + 1);
                    const at = (top + half + (i & 2 ? -row : row)) * this.width + left + half;
                    const texel = toRgb9e5(colors[3 * i], colors[3 * i + 1], colors[3 * i + 2]);
                    this.data[at + (i & 1 ? -column : column)] = texel;
                }
            }
        }
    }
}
