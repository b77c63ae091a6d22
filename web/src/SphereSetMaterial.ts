import { ShadingMaterial, type ShadingMaterialParameters } from './ShadingMaterial.js';
import type { SphereSet } from './SphereSet.js';

export interface SphereSetMaterialParameters extends ShadingMaterialParameters {
    sphereSet?: SphereSet;
}

/**
 * Shows a sphere set under three's lights, shadows and environment. `color`, `map` and vertex colours tint it.
 * Roughness and metalness do nothing, and nor does a `RectAreaLight`.
 */
export class SphereSetMaterial extends ShadingMaterial {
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
}
