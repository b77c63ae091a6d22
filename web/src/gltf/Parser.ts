import type { Material, Mesh, Texture } from 'three';
import type { GltfJson, TextureInfoJson } from '../core/gltfExtension.js';

/** As much of a `GLTFParser` as is used. That of three-stdlib, which drei loads with, fits too. */
export interface Parser {
    readonly json: GltfJson;
    readonly associations: Map<object, { materials?: number }>;
    getDependency(type: string, index: number): Promise<unknown>;
    loadMaterial(index: number): Promise<Material>;
    assignTexture(parameters: Record<string, Texture>, name: string, info: TextureInfoJson): Promise<unknown>;
    assignFinalMaterial(mesh: Mesh): void;
}

/** A `GLTFLoader`'s plugin, as far as ours needs it. */
export interface ParserPlugin {
    readonly name: string;
    loadMaterial(index: number): Promise<Material> | null;
}
