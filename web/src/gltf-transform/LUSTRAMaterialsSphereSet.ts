import {
    BufferUtils,
    Extension,
    PropertyType,
    type GLTF,
    type Property,
    type ReaderContext,
    type WriterContext,
} from '@gltf-transform/core';
import {
    changedFactors,
    EXTENSION_NAME,
    EXTENSION_VERSION,
    factorDefaults,
    readMaterial,
    readSets,
    TEXTURE_NAMES,
    type MaterialExtension,
    type MaterialExtensionJson,
} from '../core/gltfExtension.js';
import { guardMaterials, mergeCopies } from './guardMaterials.js';
import { SphereSetFile } from './SphereSetFile.js';
import { SphereSets } from './SphereSets.js';

/**
 * Makes glTF-Transform keep the sphere sets, finishes and variants of a file from `lustra export`.
 * @example new NodeIO().registerExtensions([...ALL_EXTENSIONS, LUSTRAMaterialsSphereSet])
 */
export class LUSTRAMaterialsSphereSet extends Extension {
    static override readonly EXTENSION_NAME = EXTENSION_NAME;
    override readonly extensionName = EXTENSION_NAME;

    // Textures go before meshes, so that KHR_texture_transform finds them.
    override readonly prereadTypes = [PropertyType.MESH];
    override readonly prewriteTypes = [PropertyType.BUFFER, PropertyType.MESH];

    /** For a material's `setExtension`. */
    createSphereSets(): SphereSets {
        return new SphereSets(this.document.getGraph());
    }

    createSphereSetFile(name = ''): SphereSetFile {
        return new SphereSetFile(this.document.getGraph(), name);
    }

    override preread(context: ReaderContext): this {
        const { json } = context.jsonDoc;
        const files = readSets(json)?.map((set) => {
            const bytes = Uint8Array.from(context.bufferViews[set.bufferView]);
            return withExtras(this.createSphereSetFile(set.name).setBytes(bytes), set);
        });
        if (!files) {
            this.document.getLogger().warn(`${EXTENSION_NAME}: This version needs a later lustra-three, and is lost.`);
            return this;
        }

        context.materials.forEach((material, index) => {
            const given = readMaterial(json, index);
            material.setExtension(EXTENSION_NAME, given ? this.#read(given, files, context) : null);
        });
        return this;
    }

    // Extensions are read in the order of their names, so those of Khronos are done.
    read(context: ReaderContext): this {
        guardMaterials(this.document, context);
        return this;
    }

    override prewrite(context: WriterContext, type: PropertyType): this {
        const [root, files] = [this.document.getRoot(), this.#files()];
        if (type === PropertyType.MESH) {
            mergeCopies(context);
            for (const [material, index] of context.materialIndexMap) {
                const [sets, json] = [material.getExtension<SphereSets>(EXTENSION_NAME), context.jsonDoc.json];
                if (sets) {
                    (json.materials![index].extensions ??= {})[EXTENSION_NAME] = materialJson(sets, files, context);
                }
            }
        } else if (files.length > 0) {
            const buffer = root.listBuffers()[0] ?? this.document.createBuffer();
            const others = context.otherBufferViews.get(buffer) ?? [];
            context.otherBufferViews.set(buffer, [...others, ...files.map(bytesOf)]);
        }

        return this;
    }

    write(context: WriterContext): this {
        const { json } = context.jsonDoc;
        const sets = this.#files().map((file) => ({
            ...context.createPropertyDef(file),
            bufferView: context.otherBufferViewsIndexMap.get(bytesOf(file)),
        }));
        if (sets.length > 0) {
            (json.extensions ??= {})[EXTENSION_NAME] = { version: EXTENSION_VERSION, sets };
        } else {
            json.extensionsUsed = json.extensionsUsed?.filter((name) => name !== EXTENSION_NAME);
        }

        return this;
    }

    #read(given: MaterialExtension, files: SphereSetFile[], context: ReaderContext): SphereSets {
        const sets = withExtras(this.createSphereSets(), given);
        given.sets.forEach((index) => sets.addSet(files[index]));
        for (const name of TEXTURE_NAMES.filter((name) => given[name])) {
            const info = given[name] as GLTF.ITextureInfo;
            sets.setTexture(name, context.textures[context.jsonDoc.json.textures![info.index].source!]);
            context.setTextureInfo(sets.getTextureInfo(name)!, info);
        }

        const names = [...Object.keys(factorDefaults()), 'flakeSize'];
        const values = Object.fromEntries(Object.entries(given).filter(([name]) => names.includes(name)));
        return sets.setValues({ ...values, clearcoatNormalScale: given.clearcoatNormalTexture?.scale ?? 1 });
    }

    // Those that a material still uses, each once.
    #files(): SphereSetFile[] {
        const materials = this.document.getRoot().listMaterials();
        const used = new Set(materials.flatMap((it) => it.getExtension<SphereSets>(EXTENSION_NAME)?.listSets() ?? []));
        return [...used].filter((file, index, all) => indexIn(all, file) === index);
    }
}

const bytesOf = (file: SphereSetFile): Uint8Array => file.getBytes();

function indexIn(files: SphereSetFile[], file: SphereSetFile): number {
    return files.findIndex((other) => BufferUtils.equals(bytesOf(other), bytesOf(file)));
}

function withExtras<Made extends Property>(property: Made, json: object): Made {
    return property.setExtras((json as GLTF.IProperty).extras ?? {});
}

function materialJson(sets: SphereSets, files: SphereSetFile[], context: WriterContext): MaterialExtensionJson {
    const { flakeSize, clearcoatNormalScale: scale, ...factors } = sets.getValues();
    const json: MaterialExtensionJson = {
        ...context.createPropertyDef(sets),
        sets: sets.listSets().map((file) => indexIn(files, file)),
        ...changedFactors(factors),
        ...(factors.sparkleFactor > 0 && { flakeSize }),
    };
    for (const name of TEXTURE_NAMES.filter((name) => sets.getTexture(name))) {
        json[name] = context.createTextureInfoDef(sets.getTexture(name)!, sets.getTextureInfo(name)!);
    }

    Object.assign(json.clearcoatNormalTexture ?? {}, scale !== 1 && { scale });
    return json;
}
