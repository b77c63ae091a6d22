import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { KHR_materials_variants } from '@babylonjs/loaders/glTF/2.0/Extensions/KHR_materials_variants.js';

/** The names of a file's variants. `root` is the first of the meshes that the loader gives. */
export const variantNames = (root: TransformNode): string[] => KHR_materials_variants.GetAvailableVariants(root);

/**
 * Shows a variant, or with `null` the default materials. A primitive that the variant does not map gets its default
 * material, as the specification says; Babylon's own `SelectVariant` leaves it that of the variant before.
 */
export function selectVariant(root: TransformNode, name: string | null): void {
    const names = variantNames(root);
    if (name !== null && !names.includes(name)) {
        throw new Error(`The model has no variant '${name}'. It has ${names.join(', ') || 'none'}.`);
    }

    if (names.length > 0) {
        KHR_materials_variants.Reset(root);
    }

    if (name !== null) {
        KHR_materials_variants.SelectVariant(root, name);
    }
}
