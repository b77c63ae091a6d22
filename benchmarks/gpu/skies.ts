import { HDRLoader } from 'three/addons/loaders/HDRLoader.js';
import * as THREE from 'three/webgpu';

export interface Named<T> {
    name: string;
    value: T;
}

/** A round source of even radiance. Its radius is in radians. */
type Disc = [toward: THREE.Vector3Tuple, radius: number, radiance: number];

const WIDTH = 1024;

export function readSky(file: ArrayBuffer): THREE.Texture {
    const { data, width, height } = new HDRLoader().parse(file) as { data: Uint16Array; width: number; height: number };
    return toTexture(data, width, height);
}

/** What a frame costs depends on how many bright sources a sky has, and little on the rest of it. */
export function madeUpSkies(): Named<THREE.Texture>[] {
    const softboxes: Disc[] = [
        [[-1, 1, 1], 0.15, 100],
        [[1, 0.3, 0.6], 0.12, 60],
        [[0.2, 1, -0.8], 0.1, 120],
    ];
    return [
        { name: 'a made-up soft sky', value: paint(1, []) },
        { name: 'a made-up sun', value: paint(0.5, [[[1, 1, 1], 0.012, 10000]]) },
        { name: 'a made-up studio', value: paint(0.05, softboxes) },
    ];
}

function paint(zenith: number, discs: Disc[]): THREE.Texture {
    const height = WIDTH / 2;
    const axes = discs.map(([toward]) => new THREE.Vector3(...toward).normalize());
    const [data, direction] = [new Uint16Array(4 * WIDTH * height), new THREE.Vector3()];
    for (let texel = 0; texel < WIDTH * height; texel++) {
        const [u, v] = [((texel % WIDTH) + 0.5) / WIDTH, (Math.floor(texel / WIDTH) + 0.5) / height];
        direction.setFromSphericalCoords(1, Math.PI * v, 2 * Math.PI * (0.75 - u));
        const disc = discs.find(([, radius], i) => direction.dot(axes[i]) > Math.cos(radius));
        const radiance = disc?.[2] ?? zenith * (0.6 + 0.4 * direction.y);
        data.fill(THREE.DataUtils.toHalfFloat(radiance), 4 * texel, 4 * texel + 4);
    }

    return toTexture(data, WIDTH, height);
}

// As HDRLoader makes it: half floats, top row first.
function toTexture(data: Uint16Array, width: number, height: number): THREE.Texture {
    return Object.assign(new THREE.DataTexture(data, width, height, THREE.RGBAFormat, THREE.HalfFloatType), {
        mapping: THREE.EquirectangularReflectionMapping,
        colorSpace: THREE.LinearSRGBColorSpace,
        minFilter: THREE.LinearFilter,
        magFilter: THREE.LinearFilter,
        flipY: true,
        needsUpdate: true,
    });
}
