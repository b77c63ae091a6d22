import { Vector2, type MeshStandardMaterial, type Texture } from 'three';
import { FINISH_DEFAULTS, NO_FINISH, warnOfUnused, type Finish } from './core/finish/Finish.js';

/** What both of three's materials have for a finish. The names and channels are those of `MeshPhysicalMaterial`. */
export interface FinishProperties {
    /** Whether `color`, `map` and vertex colours are the body's new colour. If not, they tint the whole material. */
    recolor: boolean;

    /** Roughness that is added to the set's own, from 0 to 1. Its square is the `roughen` of a finish. */
    roughness: number;
    roughnessMap: Texture | null;

    /** How much of the surface is under a clear coat, from 0 to 1. */
    clearcoat: number;
    clearcoatMap: Texture | null;
    clearcoatRoughness: number;
    clearcoatRoughnessMap: Texture | null;
    clearcoatNormalMap: Texture | null;
    clearcoatNormalScale: Vector2;

    /** The coat's index of refraction, from 1 to 3. */
    clearcoatIor: number;

    /** How far reflections inside the coat darken the set, from 0 to 1. */
    clearcoatDarkening: number;

    /** The share of the light that comes from glinting flakes, from 0 to 1. */
    sparkle: number;

    /** Its red multiplies `sparkle`, on the first `uv`. */
    sparkleMap: Texture | null;

    /** The size of a flake, in the scene's units. */
    flakeSize: number;
}

// Each does something on one of three's own materials unless it is 0, null or undefined.
const UNUSED = 'metalness metalnessMap sheen iridescence transmission thickness dispersion ior specularIntensity'
    .concat(' specularColor specularIntensityMap specularColorMap reflectivity')
    .split(' ');

export const finishDefaults = (): FinishProperties => ({
    recolor: false,
    roughness: 0,
    roughnessMap: null,
    clearcoat: 0,
    clearcoatMap: null,
    clearcoatRoughness: 0,
    clearcoatRoughnessMap: null,
    clearcoatNormalMap: null,
    clearcoatNormalScale: new Vector2(1, 1),
    clearcoatIor: FINISH_DEFAULTS.coatIor,
    clearcoatDarkening: FINISH_DEFAULTS.coatDarkening,
    sparkle: 0,
    sparkleMap: null,
    flakeSize: FINISH_DEFAULTS.flakeSize,
});

export const FINISH_NAMES = Object.keys(finishDefaults()) as (keyof FinishProperties)[];

/** A copy of a material's own. */
export function finishPropertiesOf(material: FinishProperties): FinishProperties {
    const own = Object.fromEntries(FINISH_NAMES.map((name) => [name, material[name]])) as unknown as FinishProperties;
    return { ...own, clearcoatNormalScale: own.clearcoatNormalScale.clone() };
}

/** The parts that a material's values need. */
export function finishInUse({ recolor, roughness, clearcoat, clearcoatRoughness, sparkle }: FinishProperties): Finish {
    const roughens = roughness > 0 || clearcoat * clearcoatRoughness > 0;
    return { recolors: recolor, roughens, isCoated: clearcoat > 0, sparkles: sparkle > 0 };
}

/** The parts that a constructor's parameters name. They are compiled in from the start, even at 0. */
export function finishNamedIn(given: Partial<FinishProperties>): Finish {
    const roughens = 'roughness' in given || 'clearcoatRoughness' in given;
    return { ...NO_FINISH, roughens, isCoated: 'clearcoat' in given, sparkles: 'sparkle' in given };
}

export function warnOfUnusedOn(material: Pick<MeshStandardMaterial, 'metalness'>): void {
    UNUSED.filter((name) => (material as Record<string, unknown>)[name]).forEach(warnOfUnused);
}
