// A finish on a PBR material. Colour, roughness and the coat are the material's own, and the plugin has the rest.
import type { Effect } from '@babylonjs/core/Materials/effect.js';
import type { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import { FINISH_DEFAULTS, isFinished, type Finish } from '../core/finish/Finish.js';
import { uvTransform } from './uvTransform.js';

/** What Babylon has no name for. */
export interface FinishSettings {
    /** Whether the albedo colour and texture are the body's new colour. If not, they tint the whole material. */
    recolor: boolean;

    /**
     * Whether the material's `roughness` and its textures add to the set's own. It is true by default, unless the
     * material already has a roughness when it gets the plugin, as one from a glTF file does.
     */
    roughen: boolean;

    /** How far reflections inside the clear coat darken the set, from 0 to 1. */
    clearCoatDarkening: number;

    /** The share of the light that comes from glinting flakes, from 0 to 1. */
    sparkle: number;

    /** Its red multiplies `sparkle`, on the first `uv`. */
    sparkleTexture?: BaseTexture;

    /** The size of a flake, in the scene's units. */
    flakeSize: number;
}

export const FINISH_UNIFORMS = ['lustraCoat', 'lustraFlakes', 'lustraSparkleTransform'];

/** Only the settings, with defaults for those that are missing. */
export function finishSettings({
    recolor = false,
    roughen = false,
    clearCoatDarkening = FINISH_DEFAULTS.coatDarkening,
    sparkle = 0,
    sparkleTexture,
    flakeSize = FINISH_DEFAULTS.flakeSize,
}: Partial<FinishSettings>): FinishSettings {
    return { recolor, roughen, clearCoatDarkening, sparkle, sparkleTexture, flakeSize };
}

/** Whether the material would be rough by Babylon's metallic workflow. */
export const isRough = ({ roughness, metallicTexture }: PBRMaterial): boolean => Boolean(roughness ?? metallicTexture);

/**
 * The parts that the shader needs now. Babylon compiles again when a coat is enabled or a roughness is first set, so
 * those parts follow it. Sparkle stays once it is in.
 */
export function finishInUse(material: PBRMaterial, settings: FinishSettings, before: Finish): Finish {
    const isCoated = material.clearCoat.isEnabled;
    return {
        recolors: settings.recolor,
        roughens: isCoated || takesRoughness(material, settings),
        isCoated,
        sparkles: before.sparkles || settings.sparkle > 0,
    };
}

export function finishDefines(
    finish: Finish,
    takes: Record<'roughness' | 'sparkleMap', boolean>,
): Record<string, boolean> {
    return {
        LUSTRA_FINISHED: isFinished(finish),
        LUSTRA_RECOLORS: finish.recolors,
        LUSTRA_TAKES_ROUGHNESS: finish.roughens && takes.roughness,
        LUSTRA_IS_COATED: finish.isCoated,
        LUSTRA_SPARKLES: finish.sparkles,
        LUSTRA_HAS_SPARKLE_MAP: finish.sparkles && takes.sparkleMap,
    };
}

// With `metallic` alone Babylon takes the roughness to be 1, which nobody has asked for.
export function takesRoughness({ roughness, metallicTexture }: PBRMaterial, { roughen }: FinishSettings): boolean {
    return roughen && (typeof roughness === 'number' || Boolean(metallicTexture));
}

export function bindFinish(effect: Effect, material: PBRMaterial, settings: FinishSettings): void {
    const { clearCoatDarkening, sparkle, flakeSize, sparkleTexture } = settings;
    effect.setFloat2('lustraCoat', material.clearCoat.indexOfRefraction, clearCoatDarkening);
    effect.setFloat2('lustraFlakes', sparkle, flakeSize);
    if (sparkleTexture) {
        effect.setTexture('lustraSparkleMap', sparkleTexture);
        effect.setMatrix3x3('lustraSparkleTransform', uvTransform(sparkleTexture));
    }
}
