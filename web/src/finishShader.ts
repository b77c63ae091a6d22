// A finish in three's WebGL shader.
import type { Texture } from 'three';
import inputs from '../../shaders/three/finish-inputs.glsl';
import reading from '../../shaders/three/finish.glsl';
import flakePlace from '../../shaders/three/flake-place.glsl';
import { FINISH_STATE, isFinished, type Finish } from './core/finish/Finish.js';
import { toGlsl } from './core/ShaderSource.js';
import type { FinishProperties } from './FinishProperties.js';

const COAT_MAPS = ['clearcoatMap', 'clearcoatRoughnessMap', 'clearcoatNormalMap'] as const;

/** The code for each place in the shaders. */
export interface FinishCode {
    defines: string;
    declarations: string;
    surface: string;
    vertexDeclarations: string;
    vertex: string;
}

export function finishCode(finish: Finish, { sparkleMap }: FinishProperties): FinishCode {
    if (!isFinished(finish)) {
        return { defines: '', declarations: '', surface: '', vertexDeclarations: '', vertex: '' };
    }

    const names = [
        'LUSTRA_FINISHED',
        ...(finish.recolors ? ['LUSTRA_RECOLORS'] : []),
        ...(finish.sparkles ? ['LUSTRA_SPARKLES', ...(sparkleMap ? ['LUSTRA_SPARKLE_MAP', 'USE_UV'] : [])] : []),
    ];
    return {
        defines: names.map((name) => `#define ${name}\n`).join(''),
        declarations: inputs + toGlsl([FINISH_STATE]),
        surface: reading,
        vertexDeclarations: finish.sparkles ? 'varying vec3 vLustraPlace;\n' : '',
        vertex: finish.sparkles ? flakePlace : '',
    };
}

/** Changes when the shader must. Three leaves a coat's maps out while its weight is 0. */
export function finishMapsKey(material: FinishProperties): string {
    const coatMaps = COAT_MAPS.map((name) => material.clearcoat > 0 && material[name] !== null);
    return [material.roughnessMap !== null, material.sparkleMap !== null, ...coatMaps].join();
}

/** Three refreshes those of a coat only for its own physical material. */
export function finishUniforms(material: FinishProperties): Record<string, unknown> {
    const { clearcoat, clearcoatRoughness, clearcoatIor, clearcoatDarkening, clearcoatNormalScale } = material;
    return {
        lustraCoat: [clearcoat, clearcoatRoughness, clearcoatIor, clearcoatDarkening],
        lustraFlakes: [material.sparkle, material.flakeSize],
        lustraSparkleMap: material.sparkleMap,
        lustraSparkleTransform: transformOf(material.sparkleMap),
        clearcoatNormalScale,
        ...Object.fromEntries(COAT_MAPS.map((name) => [name, material[name]])),
        ...Object.fromEntries(COAT_MAPS.map((name) => [`${name}Transform`, transformOf(material[name])])),
    };
}

export function transformOf(map: Texture | null): unknown {
    if (map?.matrixAutoUpdate) {
        map.updateMatrix();
    }

    return map?.matrix;
}
