import { MaterialLoader, type JSONMeta, type MaterialJSON, type MeshStandardMaterial, type Texture } from 'three';
import { blendOf } from './Layers.js';
import { finishFromJson, fromJson, toJson } from './materialJson.js';
import { ShadingMaterial, type ShadingMaterialParameters } from './ShadingMaterial.js';
import type { SphereSet } from './SphereSet.js';

const TYPE = 'SphereSetBlendMaterial';

export interface SphereSetBlendMaterialParameters extends ShadingMaterialParameters {
    sphereSets?: readonly SphereSet[];
    mask?: Texture;
}

/**
 * Shows up to four sphere sets on one mesh, mixed by a mask. As in Lustra's renderer, a normal map brings no light to
 * the side of the mesh that is turned away from it. In all else it is like `SphereSetMaterial`.
 */
export class SphereSetBlendMaterial extends ShadingMaterial {
    static {
        MaterialLoader.registerMaterial(TYPE, this);
    }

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

    override copy(source: MeshStandardMaterial): this {
        const { sphereSets, mask } = source instanceof SphereSetBlendMaterial ? source : this;
        this.#use(sphereSets, mask);
        return super.copy(source);
    }

    override toJSON(meta?: JSONMeta): MaterialJSON {
        const { sphereSets, mask, environmentDetail, antialias } = this;
        const contents = { sphereSets, mask, environmentDetail, antialias };
        return toJson(TYPE, contents, this, meta, (shared) => super.toJSON(shared));
    }

    override fromJSON(json: MaterialJSON, textures: Record<string, Texture>): this {
        const contents = fromJson(json, textures);
        this.#use(contents.sphereSets, contents.mask);
        [this.environmentDetail, this.antialias] = [contents.environmentDetail, contents.antialias];
        return Object.assign(super.fromJSON(json, textures), finishFromJson(json, textures));
    }

    #use(sphereSets: readonly SphereSet[], mask?: Texture): void {
        this.program = blendOf(sphereSets, mask);
        [this.#sphereSets, this.#mask] = [[...sphereSets], mask];
    }
}
