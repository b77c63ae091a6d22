// What the glTF plugins need of our three materials, without loading either renderer's.
import type { MeshStandardMaterial, Texture } from 'three';
import type { TextureName } from '../core/gltfExtension.js';
import type { FinishProperties } from '../FinishProperties.js';
import type { SphereSet } from '../SphereSet.js';

/** Those that a set leaves to the standard material. */
const SURFACE_NAMES = [
    'name',
    'side',
    'transparent',
    'opacity',
    'alphaTest',
    'depthWrite',
    'normalMap',
    'bumpMap',
    'bumpScale',
    'aoMap',
    'aoMapIntensity',
    'emissiveMap',
    'emissiveIntensity',
] as const;

export type Surface = Pick<
    MeshStandardMaterial,
    (typeof SURFACE_NAMES)[number] | 'normalScale' | 'emissive' | 'userData'
>;

export interface SetMaterial extends MeshStandardMaterial, FinishProperties {
    sphereSet?: SphereSet;
    sphereSets?: readonly SphereSet[];
    mask?: Texture;
    anisotropyRotation: number;
    anisotropyMap: Texture | null;
}

/** The property of a material for each of the extension's textures. */
export const MAPS = {
    maskTexture: 'mask',
    colorTexture: 'map',
    roughnessTexture: 'roughnessMap',
    sparkleTexture: 'sparkleMap',
    clearcoatTexture: 'clearcoatMap',
    clearcoatRoughnessTexture: 'clearcoatRoughnessMap',
    clearcoatNormalTexture: 'clearcoatNormalMap',
} as const satisfies Record<TextureName, keyof SetMaterial>;

/** It is empty for any other material. */
export function setsOf(material: object): readonly SphereSet[] {
    const { sphereSet, sphereSets } = material as Partial<SetMaterial>;
    return sphereSets ?? (sphereSet ? [sphereSet] : []);
}

export function copySurface(source: Surface, target: Surface): void {
    SURFACE_NAMES.forEach((name) => Reflect.set(target, name, source[name]));
    target.normalScale.copy(source.normalScale);
    target.emissive.copy(source.emissive);
    target.userData = { ...source.userData };
}
