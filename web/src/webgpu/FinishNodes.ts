import type { Node } from 'three/webgpu';
import type { Finish } from '../core/finish/Finish.js';
import { finishInUse, finishPropertiesOf, type FinishProperties } from '../FinishProperties.js';

/** Each takes the place of a number and its map, as on `MeshPhysicalNodeMaterial`. */
export interface FinishNodes {
    roughnessNode: Node | null;
    clearcoatNode: Node | null;
    clearcoatRoughnessNode: Node | null;

    /** In view space. */
    clearcoatNormalNode: Node | null;
    sparkleNode: Node | null;
}

export type NodeFinish = FinishProperties & FinishNodes;

export const NO_NODES: FinishNodes = {
    roughnessNode: null,
    clearcoatNode: null,
    clearcoatRoughnessNode: null,
    clearcoatNormalNode: null,
    sparkleNode: null,
};

export const NODE_NAMES = Object.keys(NO_NODES) as (keyof FinishNodes)[];

export const MAP_NAMES = [
    'roughnessMap',
    'clearcoatMap',
    'clearcoatRoughnessMap',
    'clearcoatNormalMap',
    'sparkleMap',
] as const;

export function finishNodesOf(material: FinishNodes): FinishNodes {
    return Object.fromEntries(NODE_NAMES.map((name) => [name, material[name]])) as unknown as FinishNodes;
}

/** The parts that a material's values need. A node may have any value. */
export function nodeFinishInUse(material: NodeFinish): Finish {
    const most = (name: 'roughness' | 'clearcoat' | 'clearcoatRoughness' | 'sparkle'): number =>
        material[`${name}Node`] ? 1 : material[name];
    return finishInUse({
        ...finishPropertiesOf(material),
        roughness: most('roughness'),
        clearcoat: most('clearcoat'),
        clearcoatRoughness: most('clearcoatRoughness'),
        sparkle: most('sparkle'),
    });
}
