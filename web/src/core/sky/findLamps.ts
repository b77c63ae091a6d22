export const MAX_LAMPS = 4;

/** A bright source of a sky. */
export interface SkyLamp {
    direction: [x: number, y: number, z: number];

    /** Radiance times solid angle, over pi: white Lambert shows this when it faces the lamp. */
    intensity: [r: number, g: number, b: number];

    /** Of its direction along each axis, in radians squared. */
    variance: number;
}

const [BRIGHTNESS, REACH, LEAST_SHARE] = [100, 0.1, 0.03];

/**
 * Takes the brightest sources out of a latitude-longitude image, in place, and returns them, brightest first. The image
 * is finite, non-negative RGB, top row first, in three's convention.
 */
export function findLamps(image: { data: Float32Array; width: number; height: number }): SkyLamp[] {
    const { data, width, height } = image;
    const radiance = (at: number) => (data[at] + data[at + 1] + data[at + 2]) / 3;
    const polar = (at: number) => (Math.PI * (Math.floor(at / 3 / width) + 0.5)) / height;
    const solidAngle = (at: number) => (2 * Math.PI ** 2 * Math.sin(polar(at))) / (width * height);
    const toward = (at: number) => {
        const [t, p] = [polar(at), 2 * Math.PI * ((((at / 3) % width) + 0.5) / width - 0.5)];
        return [Math.sin(t) * Math.cos(p), Math.cos(t), Math.sin(t) * Math.sin(p)];
    };
    let total = 0;
    for (let at = 0; at < data.length; at += 3) total += radiance(at) * solidAngle(at);
    const ceiling = (BRIGHTNESS * total) / (4 * Math.PI);
    let bright: number[] = [];
    for (let at = 0; at < data.length; at += 3) if (radiance(at) > ceiling) bright.push(at);
    bright.sort((a, b) => radiance(b) - radiance(a));

    const lamps: SkyLamp[] = [];
    while (bright.length > 0 && lamps.length < MAX_LAMPS) {
        const seed = toward(bright[0]);
        const isNear = (at: number) => Math.hypot(...toward(at).map((x, i) => x - seed[i])) < REACH;
        const near = bright.filter(isNear);
        bright = bright.filter((at) => !isNear(at));
        const power = near.reduce((sum, at) => sum + (radiance(at) - ceiling) * solidAngle(at), 0);
        if (power < LEAST_SHARE * total) break;

        const lamp: SkyLamp = { direction: [0, 0, 0], intensity: [0, 0, 0], variance: 0 };
        for (const at of near) {
            const [share, direction] = [1 - ceiling / radiance(at), toward(at)];
            const weight = (share * radiance(at) * solidAngle(at)) / power;
            for (let i = 0; i < 3; i++) {
                lamp.direction[i] += weight * direction[i];
                lamp.intensity[i] += (share * data[at + i] * solidAngle(at)) / Math.PI;
                data[at + i] *= 1 - share;
            }
        }
        const length = Math.hypot(...lamp.direction);
        for (let i = 0; i < 3; i++) lamp.direction[i] /= length;
        lamps.push({ ...lamp, variance: Math.max(1 - length, 0) });
    }
    return lamps;
}

/** Two vec4 for each of `MAX_LAMPS` lamps, as `lustraLamp` takes them. Those that are not there give no light. */
export function lampUniforms(lamps: readonly SkyLamp[]): Float32Array {
    const uniforms = new Float32Array(8 * MAX_LAMPS);
    lamps.forEach((lamp, i) => uniforms.set([...lamp.direction, 0, ...lamp.intensity, lamp.variance], 8 * i));
    return uniforms;
}
