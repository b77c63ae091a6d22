import * as TSL from 'three/tsl';
import {
    LightingNode,
    NodeUpdateType,
    Vector2,
    type Material,
    type Node,
    type NodeBuilder,
    type NodeFrame,
    type Texture,
} from 'three/webgpu';
import { SkyMap } from '../SkyMap.js';
import { tsl, type Value } from './builtIns.js';
import type { SphereSetLightingModel } from './SphereSetLightingModel.js';

type Source = Node & { isTextureNode?: true; isMaterialReferenceNode?: true; value?: Texture };

/** Shows another map with the same shader. */
type Swap = (texture: Texture, frame: NodeFrame) => void;

/** Hands a material the test of whether its map has come to need another shader, as one does when it loads. */
type Watch = (material: Material, isStale: () => boolean) => void;

/**
 * Takes the place of three's `EnvironmentNode`. It hands the lighting model Lustra's own sky where the map has one, and
 * otherwise three's prefiltered map. Materials that differ only in their `envMap` share it, with its shader.
 */
export class SkyNode extends LightingNode {
    readonly #source: Source;
    readonly #watch: Watch;
    #swap?: Swap;

    // Of the map that the shader was built for. One that three prefilters has none.
    #lampCount?: number;

    constructor(source: Node, watch: Watch) {
        super();
        [this.#source, this.#watch] = [source, watch];
        this.updateBeforeType = NodeUpdateType.OBJECT;
    }

    override setup(builder: NodeBuilder): null {
        const { lightingModel } = builder.context as { lightingModel: SphereSetLightingModel };
        const texture = this.#textureOf(builder.material);
        const map = SkyMap.of(texture);
        this.#lampCount = map?.lampCount;
        if (map) {
            lightingModel.addOwnSky(builder, this.#uniformsOf(map), map.lampCount);
        } else {
            const sky = texture ? this.#prefiltered(texture) : this.#source;
            lightingModel.addPrefilteredSky(builder, (direction: Value, roughness: Value) => {
                const lookUp = TSL.context(sky, { getUV: () => direction, getTextureLevel: () => roughness });
                return tsl('vec3')(TSL.isolate(lookUp));
            });
        }

        return null;
    }

    override updateBefore(frame: NodeFrame): undefined {
        const texture = this.#textureOf(frame.material);
        if (texture) {
            this.#swap?.(texture, frame);

            // A map that stays as it is may have been disposed of, and must not be prefiltered again.
            const differs = (): boolean => SkyMap.of(texture)?.lampCount !== this.#lampCount;
            const [differed, version] = [differs(), texture.version];
            this.#watch(frame.material!, () => (texture.version === version ? differed : differs()));
        }
    }

    #uniformsOf({ uniforms: first }: SkyMap): Record<keyof SkyMap['uniforms'], unknown> {
        // A node without coordinates would apply the texture's matrix to those of every look-up.
        const lustraSkyAtlas = TSL.texture(first.lustraSkyAtlas, TSL.vec2(0));
        const lustraSkyShape = TSL.uniform(new Vector2());
        const lustraSkyLamps = TSL.buffer(first.lustraSkyLamps, 'vec4', first.lustraSkyLamps.length / 4);
        this.#swap = (texture) => {
            const latest = SkyMap.of(texture)?.uniforms;
            if (latest) {
                [lustraSkyAtlas.value, lustraSkyLamps.value] = [latest.lustraSkyAtlas, latest.lustraSkyLamps];
                lustraSkyShape.value.fromArray(latest.lustraSkyShape);
            }
        };
        return { lustraSkyAtlas, lustraSkyShape, lustraSkyLamps };
    }

    #prefiltered(first: Texture): Node {
        const node = TSL.pmremTexture(first);
        this.#swap = (texture, frame) => {
            if (node.value !== texture) {
                node.value = texture;
                node.updateBefore(frame);
            }
        };
        return node;
    }

    // Any other source is a node that does its own prefiltering.
    #textureOf(material: Material | null): Texture | null | undefined {
        if (this.#source.isMaterialReferenceNode) {
            return (material as { envMap?: Texture | null }).envMap;
        }

        return this.#source.isTextureNode && this.#source.value;
    }
}
