import * as TSL from 'three/tsl';
import type { NodeBuilder } from 'three/webgpu';
import type { Finish } from '../core/finish/Finish.js';
import { swizzle, tsl, type Value } from './builtIns.js';
import type { NodeFinish } from './FinishNodes.js';
import { flakePlace } from './flakePlace.js';

const float = tsl('float');
const number = (name: keyof NodeFinish): unknown => TSL.materialReference(name, 'float');
const toWorld = (direction: unknown): Value => tsl('transformDirection')(direction, TSL.cameraWorldMatrix);

/** The values of the variables in `finish-state.glsl`, in world space, for the parts that the shader has. */
export function finishState(builder: NodeBuilder, finish: Finish): Record<string, unknown> {
    const material = builder.material as unknown as NodeFinish;
    const roughness = float(material.roughnessNode ?? TSL.materialRoughness);
    return {
        ...(finish.recolors && { lustraFinishColor: TSL.diffuseColor.rgb }),
        ...(finish.roughens && { lustraFinishRoughen: tsl('mul')(roughness, roughness) }),
        ...(finish.isCoated && coat(material)),
        ...(finish.sparkles && flakes(material, flakePlace(builder.object))),
    };
}

function coat({ clearcoatNode, clearcoatRoughnessNode }: NodeFinish): Record<string, unknown> {
    return {
        lustraFinishCoat: tsl('vec4')(
            float(clearcoatNode ?? TSL.materialClearcoat),
            float(clearcoatRoughnessNode ?? TSL.materialClearcoatRoughness),
            number('clearcoatIor'),
            number('clearcoatDarkening'),
        ),
        lustraFinishNormal: toWorld(TSL.clearcoatNormalView),
    };
}

function flakes({ sparkleNode, sparkleMap }: NodeFinish, place: Value): Record<string, unknown> {
    const share = sparkleMap ? swizzle(TSL.materialReference('sparkleMap', 'texture'), 'r') : 1;
    const pixelWidth = tsl('max')(tsl('length')(tsl('dFdx')(place)), tsl('length')(tsl('dFdy')(place)));
    return {
        lustraFinishSparkle: float(sparkleNode ?? tsl('mul')(number('sparkle'), share)),
        lustraFinishFlakes: tsl('div')(tsl('vec4')(place, pixelWidth), number('flakeSize')),
        lustraFinishUp: tsl('vec3')(0, 1, 0),
    };
}
