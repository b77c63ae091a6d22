import { ShaderLanguage } from '@babylonjs/core/Materials/shaderLanguage.js';
import translations from 'lustra:wgsl';
import antialiasing from '../../../shaders/antialias.glsl';
import finishInputs from '../../../shaders/babylon/finish-inputs.glsl';
import finish from '../../../shaders/babylon/finish.glsl';
import lighting from '../../../shaders/babylon/lighting.glsl';
import prototypes from '../../../shaders/babylon/prototypes.glsl';
import surface from '../../../shaders/babylon/surface.glsl';
import total from '../../../shaders/babylon/total.glsl';
import varyings from '../../../shaders/babylon/varyings.glsl';
import vertex from '../../../shaders/babylon/vertex.glsl';
import softCosine from '../../../shaders/soft-cosine.glsl';
import tangents from '../../../shaders/tangent.glsl';
import facing from '../../../shaders/web/facing.glsl';
import { toGlsl, type ShaderSource } from '../core/ShaderSource.js';
import { MAX_LAMPS } from '../core/sky/findLamps.js';
import { ATLAS_SOURCE, LAMP_SOURCE, skySource } from '../core/sky/Sky.js';
import { fill } from '../core/template.js';

/** For each stage, our code by the name of Babylon's point for it, or by a `!` and a pattern that it replaces. */
export type Injections = Record<'vertex' | 'fragment', Record<string, string>>;

// The arguments of Babylon's area lights: its tables; a texture; then the surface, the rectangle and the roughness.
const TABLES = '((?:areaLightsLTC\\w+,)+)';
const TEXTURE = '(?:rectAreaLightEmissionTexture\\w+,)+';
const RECTANGLE = '((?:[\\w.]+,){3}([\\w.]+),([\\w.]+,[\\w.]+),\\w+)';
const AREA_LIGHT = '$0 preInfo.areaLightDiffuse = lustraArea($3.xyz, $4)';

// A textured rectangle takes the mean colour that Babylon finds for diffuse light.
const MEAN = 'preInfo.areaLightDiffuse / (computeAreaPreLightingInfo($1$2).areaLightDiffuse + 1e-20)';

// The plugin has a name of its own for this. Babylon ends a replacement with a line break, so it takes the whole line.
const AREA_LIGHTS = { '!AREALIGHTUSED(.*)': 'LUSTRA_AREA_LIGHTS$1' };

/** Babylon's calls for each kind of light, which read alike in both languages, and what takes their place. */
export const LIGHT_CALLS = {
    computeDiffuseLighting: ['\\(preInfo,', 'lustraDirect(preInfo.L, preInfo.attenuation,'],
    computeHemisphericDiffuseLighting: [
        '\\(preInfo,([\\w.]+),([\\w.]+)\\);',
        'lustraSpread(mix($2, $1, preInfo.NdotL));',
    ],
    computeAreaPreLightingInfo: [`\\(${TABLES}${RECTANGLE}\\);`, `${AREA_LIGHT};`],
    computeAreaPreLightingInfoWithTexture: [`\\(${TABLES}${TEXTURE}${RECTANGLE}\\);`, `${AREA_LIGHT} * ${MEAN};`],
};

/** The line that Babylon has between its last map and its first light, where it has no point for plugins. */
export const BEFORE_FIRST_LIGHT = String.raw`diffuseBase(?:: vec3f)?=vec3f?\(0\.,0\.,0\.\);`;

/** What joins a program to Babylon's PBR shader. */
export function injections(program: readonly ShaderSource[], language: ShaderLanguage): Injections {
    const own = (file: string): string => (language === ShaderLanguage.WGSL ? translations.get(file)! : file);
    const write = (sources: readonly ShaderSource[]): string =>
        toGlsl(sources.map((source) => ({ ...source, files: source.files.map(own) })));
    const skies = Array.from(
        { length: MAX_LAMPS + 1 },
        (_, count) => `\n#if LUSTRA_SKY_LAMPS == ${count}\n${write([skySource(count)])}\n#endif\n`,
    );
    const sky = write([LAMP_SOURCE]) + skies.join('');
    const fields = { ATLAS: write([ATLAS_SOURCE]), PROGRAM: write(program), SKY: sky };
    const helpers = [varyings, finishInputs, facing, tangents, antialiasing, softCosine].map(own).join('');
    const calls = Object.entries(LIGHT_CALLS).map(([name, [call, code]]) => [`!${name}${call}`, code] as const);
    return {
        vertex: { ...AREA_LIGHTS, CUSTOM_VERTEX_DEFINITIONS: own(varyings), CUSTOM_VERTEX_MAIN_END: own(vertex) },
        fragment: {
            ...Object.fromEntries(calls),
            ...AREA_LIGHTS,
            CUSTOM_FRAGMENT_BEGIN: own(prototypes),
            CUSTOM_FRAGMENT_DEFINITIONS: helpers + fill(own(lighting), fields),
            CUSTOM_FRAGMENT_BEFORE_LIGHTS: own(surface),
            [`!${BEFORE_FIRST_LIGHT}`]: `$0\n${own(finish)}`,
            CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION: own(total),
        },
    };
}
