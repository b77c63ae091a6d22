import type { BufferGeometry, Material, Texture } from 'three';

/** As much of a `GLTFWriter` as is used. Three's declarations leave most of it out. */
export interface Writer {
    readonly json: { extensions?: Record<string, unknown> };
    readonly extensionsUsed: Record<string, boolean>;
    processMaterialAsync(material: Material, geometry?: BufferGeometry): Promise<number | null>;
    processTextureAsync(texture: Texture): Promise<number>;
    processBufferViewImage(bytes: Blob): Promise<number>;
    applyTextureTransform(info: object, texture: Texture): void;
}

/** A `GLTFExporter`'s plugin, as far as ours need it. */
export interface WriterPlugin {
    writeMaterialAsync(material: Material, json: Record<string, unknown>): Promise<void>;
}

export function lacking(method: keyof Writer): Error {
    return new Error(
        `This GLTFExporter lacks ${method}, which sets need. Use that in three/addons, or a later lustra-three.`,
    );
}
