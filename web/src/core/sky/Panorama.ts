/**
 * A latitude-longitude map of radiance: three floats a pixel, top row first. As in three.js, the point (u, v) looks
 * toward (sin t cos p, cos t, sin t sin p), with t = pi v and p = 2 pi (u - 0.5).
 */
export interface Panorama {
    readonly data: Float32Array<ArrayBuffer>;
    readonly width: number;
    readonly height: number;
}

export function blackPanorama(width: number, height: number): Panorama {
    return { data: new Float32Array(3 * width * height), width, height };
}

/** Adds the radiance at (u, v), filtered bilinearly and times a weight, to three floats of `sum`. */
export function addSample(map: Panorama, u: number, v: number, weight: number, sum: Float32Array, at: number): void {
    const { data, width, height } = map;
    const x = u * width - 0.5 + width;
    const y = Math.min(Math.max(v * height - 0.5, 0), height - 1);
    const across = x - (x | 0);
    const down = y - (y | 0);
    const left = (x | 0) % width;
    const toRight = 3 * (left + 1 < width ? 1 : -left);
    const above = 3 * ((y | 0) * width + left);
    const below = down > 0 ? above + 3 * width : above;
    for (let channel = 0; channel < 3; channel++) {
        const upper = data[above + channel] * (1 - across) + data[above + toRight + channel] * across;
        const lower = data[below + channel] * (1 - across) + data[below + toRight + channel] * across;
        sum[at + channel] += weight * (upper + (lower - upper) * down);
    }
}

/** The map at another size, with enough samples that none of its pixels is stepped over. */
export function resized(map: Panorama, width: number, height: number): Panorama {
    if (map.width === width && map.height === height) {
        return map;
    }

    const result = blackPanorama(width, height);
    const samples = Math.ceil(Math.max(map.width / width, map.height / height));
    for (let y = 0; y < height * samples; y++) {
        const row = Math.floor(y / samples) * width;
        for (let x = 0; x < width * samples; x++) {
            const at = 3 * (row + Math.floor(x / samples));
            addSample(map, (x + 0.5) / samples / width, (y + 0.5) / samples / height, samples ** -2, result.data, at);
        }
    }

    return result;
}

/** Half as wide and high. Rows count by their solid angles, so that no light is gained or lost near the poles. */
export function halved({ data, width, height }: Panorama): Panorama {
    const result = blackPanorama(width / 2, height / 2);
    const area = (y: number): number => Math.sin((Math.PI * (y + 0.5)) / height);
    for (let y = 0; y < height; y++) {
        const weight = (0.5 * area(y)) / (area(y) + area(y ^ 1));
        for (let x = 0; x < width; x++) {
            const from = 3 * (y * width + x);
            const to = 3 * ((y >> 1) * result.width + (x >> 1));
            for (let channel = 0; channel < 3; channel++) {
                result.data[to + channel] += weight * data[from + channel];
            }
        }
    }

    return result;
}
