import { context, isolate, materialEnvIntensity, pmremTexture } from 'three/tsl';
import {
    LightingNode,
    NodeUpdateType,
    type Material,
    type Node,
    type NodeBuilder,
    type NodeFrame,
    type Texture,
} from 'three/webgpu';
import { tsl, type Value } from './builtIns.js';
import type { SphereSetLightingModel } from './SphereSetLightingModel.js';

type Source = Node & { isTextureNode?: true; isMaterialReferenceNode?: true; value?: Texture };

/** Takes the place of three's `EnvironmentNode`, and lets the lighting model look up its prefiltered map at will. */
export class SkyNode extends LightingNode {
    readonly #source: Source;
    #prefiltered?: ReturnType<typeof pmremTexture>;

    constructor(source: Node) {
        super();
        this.#source = source;
        this.updateBeforeType = NodeUpdateType.OBJECT;
    }

    override setup(builder: NodeBuilder): null {
        const texture = this.#textureOf(builder.material);
        this.#prefiltered = texture ? pmremTexture(texture) : undefined;
        const sky = this.#prefiltered ?? this.#source;
        const { lightingModel } = builder.context as { lightingModel: SphereSetLightingModel };
        lightingModel.addSky(builder, (direction: Value, roughness: Value) => {
            const lookUp = context(sky, { getUV: () => direction, getTextureLevel: () => roughness });
            return tsl('mul')(tsl('vec3')(isolate(lookUp)), materialEnvIntensity);
        });
        return null;
    }

    // Three swaps one environment for another without building the shader again.
    override updateBefore(frame: NodeFrame): undefined {
        const texture = this.#textureOf(frame.material);
        if (texture && this.#prefiltered && this.#prefiltered.value !== texture) {
            this.#prefiltered.value = texture;
            this.#prefiltered.updateBefore(frame);
        }
    }

    // Any other source is a node that does its own prefiltering.
    #textureOf(material: Material | null): Texture | null | undefined {
        if (this.#source.isMaterialReferenceNode) {
            return (material as { envMap?: Texture | null }).envMap;
        }

        return this.#source.isTextureNode && this.#source.value;
    }
}
