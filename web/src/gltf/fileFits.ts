// The standard materials that came with a file's sets. They are found by what a material shows, so a clone has one too.
import { Texture, type MeshStandardMaterial } from 'three';
import { FINISH_NAMES } from '../FinishProperties.js';
import type { SphereSet } from '../SphereSet.js';
import { placeOf } from './mixTextures.js';
import { setsOf, type SetMaterial } from './SetMaterial.js';

const LOOK_NAMES = [...FINISH_NAMES, 'color', 'map', 'alphaMap', 'mask', 'anisotropyRotation'] as const;

const fits = new WeakMap<SphereSet, Map<string, MeshStandardMaterial>>();

export function keepFileFit(material: SetMaterial, fit: MeshStandardMaterial): void {
    const [first] = setsOf(material);
    fits.set(first, (fits.get(first) ?? new Map<string, MeshStandardMaterial>()).set(lookOf(material), fit));
}

/** It is undefined unless a file had these sets under this very finish. */
export function fileFitOf(material: SetMaterial): MeshStandardMaterial | undefined {
    return fits.get(setsOf(material)[0])?.get(lookOf(material));
}

function lookOf(material: SetMaterial): string {
    const plain = (value: unknown): unknown =>
        value instanceof Texture ? value.uuid + placeOf(value as Texture) : value;
    const values = LOOK_NAMES.map((name) => (name === 'color' ? material.color.toArray() : plain(material[name])));
    return JSON.stringify([setsOf(material).map((set) => set.texture.uuid), values]);
}
