import * as TSL from 'three/tsl';
import {
    LightingNode,
    RectAreaLightNode,
    Vector3,
    type LightingModel,
    type Node,
    type NodeBuilder,
    type RectAreaLight,
} from 'three/webgpu';
import { tsl, turn, type Value } from './builtIns.js';

/**
 * Takes the place of all of three's `RectAreaLightNode`s, which throw if they lack tables that a set does not read. It
 * shades them in a loop, as the code for one is longer than all the rest of a shader.
 */
export class RectanglesNode extends LightingNode {
    readonly #lights: RectAreaLight[];

    private constructor(lights: RectAreaLight[]) {
        super();
        this.#lights = lights;
    }

    /** The nodes of other lights stay as they are, and so do those of a user's own class. */
    static among(nodes: object[]): object[] {
        const isRectangle = (node: object): node is RectAreaLightNode => node.constructor === RectAreaLightNode;
        const lights = nodes.filter(isRectangle).map((node) => node.light!);
        return lights.length > 0 ? [...nodes.filter((node) => !isRectangle(node)), new RectanglesNode(lights)] : nodes;
    }

    override setup(builder: NodeBuilder): null {
        const { lightingModel, reflectedLight } = builder.context as {
            lightingModel: LightingModel;
            reflectedLight: { directDiffuse: Node };
        };

        // Three sets the sum to 0 where it is first used, which must not be in the loop.
        reflectedLight.directDiffuse.toStack();
        const lamps = this.#lights.map(describe);
        const lists = Object.keys(lamps[0]).map(
            (name) => [name, tsl('array')(lamps.map((lamp) => lamp[name])).toConst()] as const,
        );
        tsl('Loop')(lamps.length, ({ i }: { i: Value }) => {
            const lamp = Object.fromEntries(lists.map(([name, list]) => [name, list.element(i)]));
            lightingModel.directRectArea({ ...lamp, reflectedLight } as never, builder);
        });
        return null;
    }
}

// As `directRectArea` takes it, in view space.
function describe(light: RectAreaLight & { colorNode?: Node | null }): Record<string, unknown> {
    const following = (latest: (value: Vector3) => Vector3): unknown => {
        const value = new Vector3();
        return TSL.uniform(value).onRenderUpdate(() => latest(value));
    };
    const half = (axis: number, side: 'width' | 'height'): Value =>
        turn(
            TSL.cameraViewMatrix,
            following((value) => value.setFromMatrixColumn(light.matrixWorld, axis).setLength(light[side] / 2)),
        );
    const radiance = following((value) => value.setFromColor(light.color).multiplyScalar(light.intensity));
    return {
        lightColor: tsl('vec3')(light.colorNode ?? radiance),
        lightPosition: TSL.lightViewPosition(light),
        halfWidth: half(0, 'width'),
        halfHeight: half(1, 'height'),
    };
}
