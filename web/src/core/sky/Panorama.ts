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
    const x = u * width + 0.5;
    const y = Math.min(Math.max(v * height - 0.5, 0), height - 1);
    const column = x | 0;
    const across = x - column;
    const down = y - (y | 0);
    const left = 3 * ((y | 0) * width + (column > 0 ? column : width) - 1);
    const right = 3 * ((y | 0) * width + (column < width ? column : 0));
    const below = down > 0 ? 3 * width : 0;
    const a = weight * (1 - across) * (1 - down);
    const b = weight * across * (1 - down);
    const c = weight * (1 - across) * down;
    const d = weight * across * down;
    for (let i = 0; i < 3; i++) {
        sum[at + i] +=
            a * data[left + i] + b * data[right + i] + c * data[left + below + i] + d * data[right + below + i];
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

/**
 * Half as wide and high, by a tent filter, which keeps the place of a small light within its new pixel. Rows count by
 * their solid angles, so that no light is gained or lost near the poles.
 */
export function halved({ data, width, height }: Panorama): Panorama {
    const [result, length] = [blackPanorama(width / 2, height / 2), 3 * width];
    const row = new Float32Array(length + 6);
    for (let y = 0; y < result.height; y++) {
        const from = [-1, 0, 1, 2].map((offset) => Math.min(Math.max(2 * y + offset, 0), height - 1));
        const areas = [1, 3, 3, 1].map((weight, i) => weight * Math.sin((Math.PI * (from[i] + 0.5)) / height));
        const total = 8 * areas.reduce((sum, area) => sum + area);
        row.fill(0);
        for (let tap = 0; tap < 4; tap++) {
            const [start, weight] = [from[tap] * length, areas[tap] / total];
            for (let i = 0; i < length; i++) {
                row[3 + i] += weight * data[start + i];
            }
        }

        // A pixel more at each end, from the other.
        row.copyWithin(0, length, length + 3).copyWithin(length + 3, 3, 6);
        for (let i = 0; i < length / 2; i++) {
            const at = 2 * i - (i % 3);
            result.data[(y * length) / 2 + i] = row[at] + 3 * (row[at + 3] + row[at + 6]) + row[at + 9];
        }
    }

    return result;
}
