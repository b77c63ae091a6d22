import {
    DataTexture,
    DirectionalLight,
    EquirectangularReflectionMapping,
    HalfFloatType,
    LinearFilter,
    RGBAFormat,
    Vector3,
    type Scene,
    type Texture,
} from 'three';
import { toHalf } from './core/half.js';
import type { Panorama } from './core/sky/Panorama.js';
import { takeSun } from './core/sky/takeSun.js';
import { panoramaOf } from './SkyMap.js';

/** A map, as it was when its sun was taken. */
interface Taken {
    scene: Scene;
    whole: Texture;
    version: number;
    sun?: { direction: number[]; intensity: number[]; rest: Texture };
}

/**
 * The brightest source of `scene.environment` as a real light, which can cast shadows. While it is a child of the
 * scene, `scene.environment` is a copy of the map without that source, so that no material counts it twice. It follows
 * the map, `environmentRotation` and `environmentIntensity`, and is dark under a map that has no such source.
 */
export class SkySun extends DirectionalLight {
    // In 0.186, WebGPURenderer finds a light's node by its constructor, and would leave the light of a subclass out.
    static {
        this.prototype.constructor = DirectionalLight;
    }

    readonly isSkySun = true;

    /** How far it stands from its `target`, which places the camera of its shadow. */
    distance = 50;

    #taken?: Taken;

    constructor() {
        super(0xffffff, 0);
        this.addEventListener('removed', () => this.#giveBack());
    }

    override updateMatrixWorld(force?: boolean): void {
        const scene = this.parent as Scene | null;
        if (scene?.isScene) {
            this.#follow(scene);
        }

        super.updateMatrixWorld(force);
    }

    override clone(): this {
        return new SkySun().copy(this) as this;
    }

    override copy(source: DirectionalLight): this {
        return Object.assign(super.copy(source), source instanceof SkySun && { distance: source.distance });
    }

    override dispose(): void {
        this.#giveBack();
        super.dispose();
    }

    #follow(scene: Scene): void {
        const map = scene.environment === this.#taken?.sun?.rest ? this.#taken.whole : scene.environment;
        if (map !== this.#taken?.whole || map?.version !== this.#taken.version) {
            this.#giveBack();
            this.#taken = map ? { scene, whole: map, version: map.version, sun: sunOf(map) } : undefined;
        }

        const sun = this.#taken?.sun;
        const peak = Math.max(...(sun?.intensity ?? [0]));

        // In three, white Lambert is 1 under an intensity of pi.
        this.intensity = Math.PI * peak * scene.environmentIntensity;
        if (sun) {
            scene.environment = this.visible ? sun.rest : map;
            this.color.fromArray(sun.intensity).multiplyScalar(1 / peak);
            const toward = new Vector3().fromArray(sun.direction).applyEuler(scene.environmentRotation);
            scene.worldToLocal(this.target.getWorldPosition(this.position).addScaledVector(toward, this.distance));
        }
    }

    #giveBack(): void {
        const { scene, whole, sun } = this.#taken ?? {};
        if (scene && whole && scene.environment === sun?.rest) {
            scene.environment = whole;
        }

        sun?.rest.dispose();
        this.#taken = undefined;
    }
}

function sunOf(map: Texture): Taken['sun'] {
    const panorama = panoramaOf(map);
    const sun = panorama && takeSun(panorama);
    return sun && { ...sun, rest: toTexture(panorama) };
}

// In 16-bit floats, which every GPU filters.
function toTexture({ data, width, height }: Panorama): Texture {
    const halves = new Uint16Array(4 * width * height);
    for (let i = 0; i < halves.length; i++) {
        halves[i] = toHalf(i % 4 < 3 ? data[i - (i >> 2)] : 1);
    }

    const texture = new DataTexture(halves, width, height, RGBAFormat, HalfFloatType, EquirectangularReflectionMapping);
    return Object.assign(texture, { minFilter: LinearFilter, magFilter: LinearFilter, flipY: true, needsUpdate: true });
}
