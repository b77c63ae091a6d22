import { MathUtils, type Material, type Texture } from 'three';
import { toBase64 } from '../core/base64.js';
import {
    changedFactors,
    EXTENSION_NAME,
    EXTENSION_VERSION,
    TEXTURE_NAMES,
    type Factors,
    type MaterialExtensionJson,
    type SetJson,
    type TextureInfoJson,
} from '../core/gltfExtension.js';
import type { SphereSet } from '../SphereSet.js';
import { exportedAs, exportFits, type Exported } from './exportFits.js';
import { MAPS, setsOf } from './SetMaterial.js';
import { lacking, type Writer, type WriterPlugin } from './Writer.js';

const share = (value: number): number => MathUtils.clamp(value, 0, 1);

/**
 * Makes a `GLTFExporter` write each material's sphere sets and finish beside its standard fit.
 * @example new GLTFExporter().register(exportSphereSets)
 */
export function exportSphereSets(writer: object): WriterPlugin {
    return new ExporterPlugin(writer as Writer);
}

class ExporterPlugin implements WriterPlugin {
    readonly #writer: Writer;
    readonly #sets: SetJson[] = [];

    // By content, as one file may have been loaded twice.
    readonly #indices = new Map<string, number>();

    constructor(writer: Writer) {
        const missing = (['processMaterialAsync', 'processBufferViewImage'] as const).find((name) => !(name in writer));
        if (missing) {
            throw lacking(missing);
        }

        // A page may hold a second copy of the exporter, which this package has not met.
        exportFits(writer);
        this.#writer = writer;
    }

    async writeMaterialAsync(fit: Material, json: Record<string, unknown>): Promise<void> {
        const exported = exportedAs(fit);
        if (!exported) {
            return;
        }

        const { material, clearcoatNormalMap } = exported;
        const extension: MaterialExtensionJson = { sets: [], ...changedFactors(factorsOf(exported)) };
        for (const set of setsOf(material)) {
            extension.sets.push(await this.#indexOf(set));
        }

        for (const name of TEXTURE_NAMES) {
            const texture = name === 'clearcoatNormalTexture' ? clearcoatNormalMap : material[MAPS[name]];
            Object.assign(extension, texture && { [name]: await this.#infoOf(texture, name) });
        }

        const scale = Math.abs(material.clearcoatNormalScale.x);
        Object.assign(extension.clearcoatNormalTexture ?? {}, scale !== 1 && { scale });
        Object.assign(extension, material.sparkle > 0 && { flakeSize: material.flakeSize });
        json.extensions = { ...(json.extensions as object | undefined), [EXTENSION_NAME]: extension };
        for (const name of (['vertexColors', 'anisotropyMap'] as const).filter((name) => material[name])) {
            console.warn(`Lustra: ${EXTENSION_NAME} has no '${name}', so the sets of '${material.name}' lose that.`);
        }
    }

    async #indexOf({ stored, origin }: SphereSet): Promise<number> {
        const content = toBase64(stored.bytes);
        if (!this.#indices.has(content)) {
            const { json, extensionsUsed } = this.#writer;
            const bufferView = await this.#writer.processBufferViewImage(new Blob([Uint8Array.from(stored.bytes)]));
            this.#indices.set(content, this.#sets.push({ name: origin, bufferView }) - 1);
            (json.extensions ??= {})[EXTENSION_NAME] = { version: EXTENSION_VERSION, sets: this.#sets };
            extensionsUsed[EXTENSION_NAME] = true;
        }

        return this.#indices.get(content)!;
    }

    async #infoOf(texture: Texture, name: string): Promise<TextureInfoJson> {
        // These two lie on the first coordinates, whatever their channel.
        const texCoord = name === 'maskTexture' || name === 'sparkleTexture' ? 0 : texture.channel;
        const info = { index: await this.#writer.processTextureAsync(texture), ...(texCoord > 0 && { texCoord }) };
        this.#writer.applyTextureTransform(info, texture);
        return info;
    }
}

function factorsOf({ material, anisotropyRotation }: Exported): Factors {
    const { r, g, b } = material.color;
    return {
        anisotropyRotation,
        recolor: material.recolor,
        colorFactor: [share(r), share(g), share(b)],
        roughnessFactor: share(material.roughness),
        sparkleFactor: share(material.sparkle),
        clearcoatFactor: share(material.clearcoat),
        clearcoatRoughnessFactor: share(material.clearcoatRoughness),
        clearcoatIor: MathUtils.clamp(material.clearcoatIor, 1, 3),
        clearcoatDarkening: share(material.clearcoatDarkening),
    };
}
