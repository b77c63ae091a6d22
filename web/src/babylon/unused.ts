import type { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import { warnOfUnused } from '../core/finish/Finish.js';
import { isRough } from './finish.js';

// What a set replaces, and how to tell that it is in use.
const UNUSED = Object.entries<(material: PBRMaterial) => unknown>({
    metallic: ({ metallic }) => metallic,
    metallicF0Factor: ({ metallicF0Factor }) => metallicF0Factor !== 1,
    microSurface: ({ microSurface }) => microSurface !== 1,
    reflectivityTexture: ({ reflectivityTexture }) => reflectivityTexture,
    anisotropy: ({ anisotropy }) => anisotropy.isEnabled,
    iridescence: ({ iridescence }) => iridescence.isEnabled,
    'clearCoat.isTintEnabled': ({ clearCoat }) => clearCoat.isEnabled && clearCoat.isTintEnabled,
    'subSurface.isTranslucencyEnabled': ({ subSurface }) => subSurface.isTranslucencyEnabled,
});

let hasToldOfRoughness = false;

/** Says once for each of the material's properties that it does nothing. */
export function warnOfUnusedOn(material: PBRMaterial, roughen: boolean): void {
    for (const [name, isUsed] of UNUSED) {
        if (isUsed(material)) {
            warnOfUnused(name);
        }
    }

    if (!roughen && !hasToldOfRoughness && isRough(material)) {
        hasToldOfRoughness = true;
        console.warn("Lustra: 'roughness' does nothing on a sphere set until the plugin's 'roughen' is true.");
    }
}
