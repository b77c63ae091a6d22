import * as TSL from 'three/tsl';
import type { NodeBuilder } from 'three/webgpu';
import type { Finish } from '../core/finish/Finish.js';
import { swizzle, tsl, type Value } from './builtIns.js';
import type { NodeFinish } from './FinishNodes.js';
import { flakePlace } from './flakePlace.js';

type Mapped = 'roughness' | 'clearcoat' | 'clearcoatRoughness' | 'sparkle';

const number = (name: keyof NodeFinish): unknown => TSL.materialReference(name, 'float');
const toWorld = (direction: unknown): Value => tsl('transformDirection')(direction, TSL.cameraWorldMatrix);

/** The values of the variables in `finish-state.glsl`, in world space, for the parts that the shader has. */
export function finishState(builder: NodeBuilder, finish: Finish): Record<string, unknown> {
    const material = builder.material as unknown as NodeFinish;
    const roughness = mapped(material, 'roughness', 'g');
    return {
        ...(finish.recolors && { lustraFinishColor: TSL.diffuseColor.rgb }),
        ...(finish.roughens && { lustraFinishRoughen: tsl('mul')(roughness, roughness) }),
        ...(finish.isCoated && coat(material)),
        ...(finish.sparkles && flakes(material, flakePlace(builder.object))),
    };
}

function coat(material: NodeFinish): Record<string, unknown> {
    return {
        lustraFinishCoat: tsl('vec4')(
            mapped(material, 'clearcoat', 'r'),
            mapped(material, 'clearcoatRoughness', 'g'),
            number('clearcoatIor'),
            number('clearcoatDarkening'),
        ),
        lustraFinishNormal: toWorld(TSL.clearcoatNormalView),
    };
}

function flakes(material: NodeFinish, place: Value): Record<string, unknown> {
    const pixelWidth = tsl('max')(tsl('length')(tsl('dFdx')(place)), tsl('length')(tsl('dFdy')(place)));
    return {
        lustraFinishSparkle: mapped(material, 'sparkle', 'r'),
        lustraFinishFlakes: tsl('div')(tsl('vec4')(place, pixelWidth), number('flakeSize')),
        lustraFinishUp: tsl('vec3')(0, 1, 0),
    };
}

// A node, or else a number times its map. Three has such nodes, but in 0.186 that of the coat's roughness reads red.
function mapped(material: NodeFinish, name: Mapped, channel: 'r' | 'g'): Value {
    const share = material[`${name}Map`] ? swizzle(TSL.materialReference(`${name}Map`, 'texture'), channel) : 1;
    return tsl('float')(material[`${name}Node`] ?? tsl('mul')(number(name), share));
}
