import * as TSL from 'three/tsl';
import {
    Matrix3,
    RED_GREEN_RGTC2_Format,
    RG11_EAC_Format,
    RGFormat,
    TangentSpaceNormalMap,
    type MeshStandardNodeMaterial,
    type NodeFrame,
} from 'three/webgpu';
import { swizzle, tsl, type Value } from './builtIns.js';
import type { ShaderNodes } from './ShaderNodes.js';

type Surface = MeshStandardNodeMaterial & { antialias: boolean };

// Three works out the third part of such a map's normal, so its mean is never short.
const TWO_CHANNELS: unknown[] = [RGFormat, RED_GREEN_RGTC2_Format, RG11_EAC_Format];

/** The variance of the slopes within a pixel, or 0 with `antialias` off. The code holds `antialias.glsl`. */
export function pixelVariance(code: ShaderNodes, material: MeshStandardNodeMaterial, normal: Value): Value {
    const { normalMap, normalMapType, normalNode } = material;
    let variance = code.call('lustraPixelVariance', normal);
    const isSlopes = !normalNode && normalMapType === TangentSpaceNormalMap;
    if (normalMap && isSlopes && !TWO_CHANNELS.includes(normalMap.format)) {
        const mean = tsl('sub')(tsl('mul')(swizzle(TSL.materialReference('normalMap', 'texture'), 'rgb'), 2), 1);
        const place = swizzle(tsl('mul')(uvToTexels(), tsl('vec3')(TSL.uv(normalMap.channel), 1)), 'xy');
        const scale = TSL.materialReference('normalScale', 'vec2');
        variance = tsl('add')(variance, code.call('lustraMapVariance', mean, scale, place));
    }

    const isOn = TSL.uniform(1).onObjectUpdate(({ material }) => Number((material as Surface).antialias));
    return tsl('mul')(variance, isOn).toVar();
}

function uvToTexels(): unknown {
    const matrix = new Matrix3();
    return TSL.uniform(matrix).onObjectUpdate(({ material }: NodeFrame) => {
        const map = (material as Surface).normalMap;
        return map ? matrix.makeScale(map.width, map.height).multiply(map.matrix) : matrix;
    });
}
