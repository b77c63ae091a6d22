import { cameraViewMatrix, lightViewPosition, renderGroup, uniform } from 'three/tsl';
import {
    AnalyticLightNode,
    NodeUpdateType,
    RectAreaLightNode,
    Vector3,
    type LightingModelDirectRectAreaInput,
    type RectAreaLight,
} from 'three/webgpu';
import { turn, type Value } from './builtIns.js';

/** Three's `RectAreaLightNode` without its tables. A set does not read them, and that node throws if it lacks them. */
export class RectangleNode extends AnalyticLightNode<RectAreaLight> {
    static readonly #made = new WeakMap<RectAreaLight, RectangleNode>();

    declare readonly colorNode: Value;
    readonly #halfWidth: Value;
    readonly #halfHeight: Value;

    private constructor(light: RectAreaLight) {
        super(light);
        this.updateType = NodeUpdateType.RENDER;
        const half = (axis: number, side: 'width' | 'height'): Value => {
            const edge = new Vector3();
            const latest = (): Vector3 => edge.setFromMatrixColumn(light.matrixWorld, axis).setLength(light[side] / 2);
            return turn(cameraViewMatrix, uniform(edge).setGroup(renderGroup).onRenderUpdate(latest));
        };
        [this.#halfWidth, this.#halfHeight] = [half(0, 'width'), half(1, 'height')];
    }

    /** Any other light's node comes back as it is, and so does one of a user's own class. */
    static inPlaceOf<Other extends object>(node: Other): Other | RectangleNode {
        if (node.constructor !== RectAreaLightNode) {
            return node;
        }

        const light = (node as RectAreaLightNode).light!;
        if (!RectangleNode.#made.has(light)) {
            RectangleNode.#made.set(light, new RectangleNode(light));
        }

        return RectangleNode.#made.get(light)!;
    }

    override setupDirectRectArea(): LightingModelDirectRectAreaInput {
        const shape = { halfWidth: this.#halfWidth, halfHeight: this.#halfHeight };
        return { lightColor: this.colorNode, lightPosition: lightViewPosition(this.light!), ...shape } as never;
    }
}
