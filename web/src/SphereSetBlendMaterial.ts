import type { Texture } from 'three';
import { Layers, MAX_LAYERS } from './Layers.js';
import { ShadingMaterial, type ShadingMaterialParameters } from './ShadingMaterial.js';
import type { SphereSet } from './SphereSet.js';

export interface SphereSetBlendMaterialParameters extends ShadingMaterialParameters {
    sphereSets?: readonly SphereSet[];
    mask?: Texture;
}

/**
 * Shows up to four sphere sets on one mesh, mixed by a mask. As in Lustra's renderer, a normal map brings no light to
 * the side of the mesh that is turned away from it. In all else it is like `SphereSetMaterial`.
 */
export class SphereSetBlendMaterial extends ShadingMaterial {
    readonly isSphereSetBlendMaterial = true;

    #sphereSets: readonly SphereSet[] = [];
    #mask?: Texture;

    constructor({ sphereSets = [], mask, ...others }: SphereSetBlendMaterialParameters = {}) {
        super(others);
        this.defines = { ...this.defines, LUSTRA_KEEPS_TERMINATOR: '' };
        this.#use(sphereSets, mask);
    }

    /** May be replaced at any time. Until there is one, the material is a plain `MeshStandardMaterial`. */
    get sphereSets(): readonly SphereSet[] {
        return this.#sphereSets;
    }

    set sphereSets(value: readonly SphereSet[]) {
        this.#use(value, this.#mask);
    }

    /**
     * Linear data on the first `uv`. Red, green and blue are the shares of the second, third and fourth set, and the
     * first has the rest. Without a mask, the first shows alone.
     */
    get mask(): Texture | undefined {
        return this.#mask;
    }

    set mask(value: Texture | undefined) {
        this.#use(this.#sphereSets, value);
    }

    override copy(source: SphereSetBlendMaterial): this {
        this.#use(source.sphereSets, source.mask);
        return Object.assign(super.copy(source), { defines: { ...source.defines } });
    }

    #use(sphereSets: readonly SphereSet[], mask?: Texture): void {
        if (sphereSets.length > MAX_LAYERS) {
            throw new RangeError(`A mask mixes at most ${MAX_LAYERS} sphere sets, not ${sphereSets.length}.`);
        }

        [this.#sphereSets, this.#mask] = [[...sphereSets], mask];
        this.program = mask && sphereSets.length > 0 ? new Layers(this.#sphereSets, mask) : sphereSets.at(0);
    }
}
