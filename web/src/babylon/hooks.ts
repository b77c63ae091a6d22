import { ShaderStore } from '@babylonjs/core/Engines/shaderStore.js';
import type { ShaderLanguage } from '@babylonjs/core/Materials/shaderLanguage.js';
import { BEFORE_FIRST_LIGHT, LIGHT_CALLS } from './injections.js';

const words = (names: string): Record<string, RegExp> =>
    Object.fromEntries(names.split(/\s+/).map((name) => [name, RegExp(`\\b${name}\\b`)]));

// What shaders/babylon needs of Babylon's PBR shaders, which are private and may change in any release.
const HOOKS: Record<string, Record<string, RegExp>> = {
    pbrVertexShader: words(`CUSTOM_VERTEX_DEFINITIONS CUSTOM_VERTEX_MAIN_END finalWorld tangentUpdated uvUpdated
        positionUpdated world0`),
    pbrPixelShader: {
        ...words(`CUSTOM_FRAGMENT_BEGIN CUSTOM_FRAGMENT_DEFINITIONS CUSTOM_FRAGMENT_BEFORE_LIGHTS
            CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION SPECULARTERM AREALIGHTUSED areaLightDiffuse
            vPositionW normalW geometricNormalW viewDirectionW surfaceAlbedo bumpSampler vBumpUV vBumpInfos uvOffset
            diffuseBase finalDiffuse finalAmbient finalIrradiance finalRadianceScaled vLightingIntensity vAmbientColor
            aoOut.ambientOcclusionColor ambientOcclusionForDirectDiffuse vReflectionInfos vReflectionColor
            reflectionSampler reflectionMatrix vReflectionMicrosurfaceInfos getLodFromAlphaG
            reflectivityOut.roughness clearcoatOut.clearCoatIntensity clearcoatOut.clearCoatRoughness
            clearcoatOut.clearCoatNormalW clearcoatOut.finalClearCoatRadianceScaled finalClearCoatScaled`),
        'a known line before its first light': RegExp(BEFORE_FIRST_LIGHT),
        ...Object.fromEntries(
            Object.entries(LIGHT_CALLS).map(([name, [call]]) => [`a known call of ${name}`, RegExp(name + call)]),
        ),
    },
};

// Texts that have passed.
const sound = new Set<string>();

/**
 * Throws if this release of Babylon.js lacks something without which the light would be wrong. Babylon loads a shader
 * when it is first used, and until then there is nothing to check.
 */
export function checkHooks(language: ShaderLanguage): void {
    const shaders: Partial<Record<string, string>> = ShaderStore.GetShadersStore(language);
    const includes: Partial<Record<string, string>> = ShaderStore.GetIncludesShadersStore(language);
    const expand = (text: string): string =>
        text.replace(/#include<(\w+)>/g, (_, name: string) => expand(includes[name] ?? '')).replaceAll('{X}', '0');
    for (const [shader, hooks] of Object.entries(HOOKS)) {
        const text = shaders[shader];
        if (text === undefined || sound.has(text)) {
            continue;
        }

        const whole = expand(text);
        const missing = Object.keys(hooks).filter((name) => !hooks[name].test(whole));
        if (missing.length > 0) {
            throw new Error(
                `This release of Babylon.js has changed its PBR shader, which lacks ${missing.join(', and ')}. ` +
                    'Install a later lustra-babylon, or an earlier @babylonjs/core.',
            );
        }

        sound.add(text);
    }
}
