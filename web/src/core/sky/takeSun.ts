import { findLamps, type SkyLamp } from './findLamps.js';
import type { Panorama } from './Panorama.js';

/** Takes the brightest lamp out of the map, in place, and leaves any others in it. */
export function takeSun(map: Panorama): Pick<SkyLamp, 'direction' | 'intensity'> | undefined {
    const { data, width, height } = map;
    const rest = data.slice();
    const lamps = findLamps({ data: rest, width, height });
    const intensity: SkyLamp['intensity'] = [0, 0, 0];
    for (let at = 0; at < data.length; at++) {
        if (rest[at] === data[at]) {
            continue;
        }

        const pixel = Math.floor(at / 3);
        const polar = (Math.PI * (Math.floor(pixel / width) + 0.5)) / height;
        const azimuth = 2 * Math.PI * (((pixel % width) + 0.5) / width - 0.5);
        const nearness = lamps.map(
            ({ direction: [x, y, z] }) =>
                Math.sin(polar) * (x * Math.cos(azimuth) + z * Math.sin(azimuth)) + y * Math.cos(polar),
        );
        if (nearness[0] === Math.max(...nearness)) {
            intensity[at % 3] += ((data[at] - rest[at]) * 2 * Math.PI * Math.sin(polar)) / (width * height);
            data[at] = rest[at];
        }
    }

    return lamps.length > 0 ? { direction: lamps[0].direction, intensity } : undefined;
}
