import * as TSL from 'three/tsl';
import {
    Matrix3,
    RED_GREEN_RGTC2_Format,
    RG11_EAC_Format,
    RGFormat,
    TangentSpaceNormalMap,
    Vector2,
    type MeshStandardNodeMaterial,
    type NodeFrame,
    type Texture,
} from 'three/webgpu';
import { swizzle, tsl, type Value } from './builtIns.js';
import type { ShaderNodes } from './ShaderNodes.js';

type Surface = MeshStandardNodeMaterial & { antialias: boolean };

// Three works out the third part of such a map's normal, so its mean is never short.
const TWO_CHANNELS: unknown[] = [RGFormat, RED_GREEN_RGTC2_Format, RG11_EAC_Format];

const TAPS = [
    [0.5, 0.5],
    [2.5, 1.5],
    [-0.5, 2.5],
];

/** The variance of the slopes within a pixel, or 0 with `antialias` off. The code holds `antialias.glsl`. */
export function pixelVariance(code: ShaderNodes, material: MeshStandardNodeMaterial, normal: Value): Value {
    const { normalMap, normalMapType, normalNode } = material;
    let variance = code.call('lustraPixelVariance', normal);
    const isSlopes = !normalNode && normalMapType === TangentSpaceNormalMap;
    if (normalMap && isSlopes && !TWO_CHANNELS.includes(normalMap.format)) {
        const map = TSL.materialReference('normalMap', 'texture');
        const decode = (texel: unknown): Value => tsl('sub')(tsl('mul')(swizzle(texel, 'rgb'), 2), 1);
        const place = swizzle(tsl('mul')(uvToTexels(), tsl('vec3')(TSL.uv(normalMap.channel), 1)), 'xy');
        const texels = TAPS.map((offset) => decode(texelNear(normalMap, place, offset)));
        const mean = code.call('lustraMapMean', decode(map), ...texels);
        const scale = TSL.materialReference('normalScale', 'vec2');
        variance = tsl('add')(variance, code.call('lustraMapVariance', mean, scale, place));
    }

    const isOn = TSL.uniform(1).onObjectUpdate(({ material }) => Number((material as Surface).antialias));
    return tsl('mul')(variance, isOn).toVar();
}

// The place is in texels, and already under the map's transform.
function texelNear(first: Texture, place: Value, offset: number[]): unknown {
    const mapOf = ({ material }: NodeFrame): Texture => (material as Surface).normalMap ?? first;
    const size = new Vector2();
    const sides = TSL.uniform(size).onObjectUpdate((frame) => size.set(mapOf(frame).width, mapOf(frame).height));
    const uv = tsl('div')(tsl('add')(tsl('floor')(place), tsl('vec2')(...offset)), sides);
    return TSL.texture(first, uv as never, 0).onObjectUpdate(mapOf);
}

function uvToTexels(): unknown {
    const matrix = new Matrix3();
    return TSL.uniform(matrix).onObjectUpdate(({ material }: NodeFrame) => {
        const map = (material as Surface).normalMap;
        return map ? matrix.makeScale(map.width, map.height).multiply(map.matrix) : matrix;
    });
}
