import type { Material, MeshStandardMaterial } from 'three';
import { fileFitOf } from './fileFits.js';
import { quickFit } from './quickFit.js';
import { copySurface, setsOf, type SetMaterial } from './SetMaterial.js';

/**
 * A new material of three's own that is close to one of ours, for a format or a renderer that knows no sets. That is
 * the fit in its file until its sets or its finish change, and otherwise a quick one. Any other material is returned.
 */
export function standardFit<Given extends Material>(material: Given): Given | MeshStandardMaterial {
    if (setsOf(material).length === 0) {
        return material;
    }

    const ours = material as Material as SetMaterial;
    const fit = fileFitOf(ours)?.clone() ?? quickFit(ours);
    copySurface(ours, fit);
    return Object.assign(fit, { vertexColors: ours.vertexColors, flatShading: ours.flatShading });
}
