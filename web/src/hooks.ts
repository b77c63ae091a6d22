import { ShaderChunk, ShaderLib } from 'three';

export const DECLARATIONS_CHUNK = '#include <lights_physical_pars_fragment>';
export const SURFACE_CHUNK = '#include <lights_physical_fragment>';
export const LIGHTS_END_CHUNK = '#include <lights_fragment_end>';
export const VERTEX_CHUNK = '#include <project_vertex>';

const callOf = (name: string): RegExp => new RegExp(`\\b${name}\\(([^,()]+,){6}[^,()]+\\)`);

// What shaders/three needs of three's standard shader, which is private and may change in any release.
const HOOKS: Record<string, RegExp> = {
    ...Object.fromEntries([DECLARATIONS_CHUNK, SURFACE_CHUNK, LIGHTS_END_CHUNK].map((text) => [text, RegExp(text)])),
    ...Object.fromEntries(
        ['RE_Direct', 'RE_Direct_RectArea', 'RE_IndirectDiffuse'].map((name) => [
            `${name} with seven arguments`,
            callOf(name),
        ]),
    ),
    ...Object.fromEntries(
        'RE_IndirectSpecular getIBLIrradiance USE_ENVMAP envMapRotation envMapIntensity nonPerturbedNormal'
            .concat(' roughnessFactor clearcoatNormal')
            .split(' ')
            .map((name) => [name, RegExp(`\\b${name}\\b`)]),
    ),
    'a look-up of the prefiltered environment': /\b(roughnessToMip|textureCubeUV)\(/,
};

let areHooksThere = false;

/** Throws if this release of three lacks something without which the light would be wrong. */
export function checkHooks(): void {
    if (areHooksThere) {
        return;
    }

    const chunks: Partial<Record<string, string>> = ShaderChunk;
    const shader = ShaderLib.physical.fragmentShader.replace(
        /#include <(\w+)>/g,
        (line, name: string) => `${line}\n${chunks[name]}`,
    );
    const missing = Object.keys(HOOKS).filter((name) => !HOOKS[name].test(shader));
    if (missing.length > 0) {
        throw new Error(
            `This release of three has changed its standard shader, which lacks ${missing.join(', and ')}. ` +
                'Install a later lustra-three, or an earlier three.',
        );
    }

    areHooksThere = true;
}
