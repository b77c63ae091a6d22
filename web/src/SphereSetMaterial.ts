import { MaterialLoader, type JSONMeta, type MaterialJSON, type MeshStandardMaterial, type Texture } from 'three';
import { finishFromJson, fromJson, toJson } from './materialJson.js';
import type { SphereSet } from './SphereSet.js';
import { ShadingMaterial, type ShadingMaterialParameters } from './ShadingMaterial.js';

const TYPE = 'SphereSetMaterial';

export interface SphereSetMaterialParameters extends ShadingMaterialParameters {
    sphereSet?: SphereSet;
}

/**
 * Shows a sphere set under three's lights, shadows and environment. `color`, `map` and vertex colours tint it, or
 * with `recolor` give it another colour. `roughness`, `clearcoat` and `sparkle` add to it. Metalness does nothing.
 */
export class SphereSetMaterial extends ShadingMaterial {
    static {
        MaterialLoader.registerMaterial(TYPE, this);
    }

    readonly isSphereSetMaterial = true;

    constructor({ sphereSet, ...others }: SphereSetMaterialParameters = {}) {
        super(others);
        this.program = sphereSet;
    }

    /** May change at any time. Until there is one, the material is a plain `MeshStandardMaterial`. */
    get sphereSet(): SphereSet | undefined {
        return this.program as SphereSet | undefined;
    }

    set sphereSet(value: SphereSet | undefined) {
        this.program = value;
    }

    override copy(source: MeshStandardMaterial): this {
        const { sphereSet } = source instanceof SphereSetMaterial ? source : this;
        return Object.assign(super.copy(source), { sphereSet });
    }

    override toJSON(meta?: JSONMeta): MaterialJSON {
        const { sphereSet, environmentDetail, antialias } = this;
        const contents = { sphereSets: sphereSet ? [sphereSet] : [], environmentDetail, antialias };
        return toJson(TYPE, contents, this, meta, (shared) => super.toJSON(shared));
    }

    override fromJSON(json: MaterialJSON, textures: Record<string, Texture>): this {
        const contents = fromJson(json, textures);
        this.sphereSet = contents.sphereSets.at(0);
        [this.environmentDetail, this.antialias] = [contents.environmentDetail, contents.antialias];
        return Object.assign(super.fromJSON(json, textures), finishFromJson(json, textures));
    }
}
