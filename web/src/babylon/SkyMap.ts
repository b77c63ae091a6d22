import type { Effect } from '@babylonjs/core/Materials/effect.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import type { InternalTexture } from '@babylonjs/core/Materials/Textures/internalTexture.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Sky } from '../core/sky/Sky.js';
import { clamped, LINEAR, RGB9E5, rgb9e5Format } from './rawTextures.js';
import { isFixedCube, mirrored, readSky } from './readSky.js';

/** Lustra's own sky for one of Babylon's cube maps. All materials, scenes and clones of the texture share it. */
export class SkyMap {
    // The plain sky of a map, and the mirrored one.
    static readonly #made = new WeakMap<InternalTexture, (SkyMap | undefined)[]>();

    /** Whether its pixels are still being read. */
    isPending = true;

    #isOutdated = false;
    #sky?: Pick<Sky, 'lamps' | 'lampCount' | 'shape'> & { atlas: BaseTexture };
    readonly #users = new Set<BaseTexture>();

    /** Begun on first use, and freed with the last texture that shows the map. A map that may change has none. */
    static of(texture: BaseTexture, isMirrored: boolean): SkyMap | undefined {
        const pixels = texture.getInternalTexture();
        if (!pixels || !isFixedCube(texture)) {
            return undefined;
        }

        const both = SkyMap.#made.get(pixels) ?? [];
        SkyMap.#made.set(pixels, both);
        const map = (both[Number(isMirrored)] ??= new SkyMap(texture, isMirrored));
        if (!map.#users.has(texture)) {
            map.#users.add(texture);
            onUpdate(texture, () => map.#giveUp());
            texture.onDisposeObservable.addOnce(() => {
                map.#users.delete(texture);
                if (map.#users.size === 0) {
                    map.#giveUp();
                    both[Number(isMirrored)] = undefined;
                }
            });
        }

        return map;
    }

    private constructor(texture: BaseTexture, isMirrored: boolean) {
        void this.#make(texture, isMirrored)
            .catch((error) => Logger.Warn(`Lustra cannot read an environment, and leaves it to Babylon.js: ${error}`))
            .finally(() => (this.isPending = false));
    }

    /** Undefined while it is pending, and for good if the map's pixels cannot be had or have changed. */
    get lampCount(): number | undefined {
        return this.#sky?.lampCount;
    }

    /** Sets the uniforms of `ATLAS_SOURCE` and `skySource`. */
    bind(effect: Effect): void {
        if (this.#sky) {
            effect.setTexture('lustraSkyAtlas', this.#sky.atlas);
            effect.setFloat2('lustraSkyShape', ...this.#sky.shape);
            effect.setFloatArray4('lustraSkyLamps', this.#sky.lamps);
        }
    }

    // A map that has changed once may do so in every frame, which only Babylon's own look-up can follow.
    #giveUp(): void {
        this.#sky?.atlas.dispose();
        [this.#sky, this.#isOutdated] = [undefined, true];
    }

    async #make(texture: BaseTexture, isMirrored: boolean): Promise<void> {
        const engine = texture.getInternalTexture()!.getEngine();
        const panorama = await readSky(texture);
        if (panorama && !this.#isOutdated && !engine.isDisposed) {
            const { atlas, lamps, lampCount, shape } = new Sky(isMirrored ? mirrored(panorama) : panorama);
            const { data, width, height } = atlas;
            const raw = new RawTexture(data, width, height, rgb9e5Format(engine), engine, false, false, LINEAR, RGB9E5);
            this.#sky = { atlas: clamped(raw), lamps, lampCount, shape };
        }
    }
}

// A RawCubeTexture has no event for new pixels, so its methods are wrapped.
function onUpdate(texture: BaseTexture, notify: () => void): void {
    const methods = texture as unknown as Partial<Record<string, (...given: unknown[]) => unknown>>;
    for (const name of ['update', 'updateRGBDAsync']) {
        const update = methods[name]?.bind(texture);
        if (update) {
            methods[name] = (...given) => {
                notify();
                return update(...given);
            };
        }
    }
}
