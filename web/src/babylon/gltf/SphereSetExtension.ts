import type { Material } from '@babylonjs/core/Materials/material.js';
import { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import type { GLTFLoader } from '@babylonjs/loaders/glTF/2.0/glTFLoader.js';
import type { IGLTFLoaderExtension } from '@babylonjs/loaders/glTF/2.0/glTFLoaderExtension.js';
import type { IMaterial } from '@babylonjs/loaders/glTF/2.0/glTFLoaderInterfaces.js';
import {
    EXTENSION_NAME,
    readMaterial,
    readSets,
    versionOf,
    type MaterialExtension,
    type TextureInfoJson,
    type TextureName,
} from '../../core/gltfExtension.js';
import { SphereSet } from '../SphereSet.js';
import { SphereSetPlugin } from '../SphereSetPlugin.js';
import { GltfRulesPlugin } from './GltfRulesPlugin.js';

/** Loads the materials of one file that have LUSTRA_materials_sphere_set. */
export class SphereSetExtension implements IGLTFLoaderExtension {
    readonly name = EXTENSION_NAME;

    // Before Babylon's extensions of materials, which then never see those of the standard fit.
    readonly order = 150;
    enabled = true;

    readonly #loader: GLTFLoader;
    readonly #sets = new Map<number, Promise<SphereSet>>();
    readonly #users = new Map<SphereSet, number>();
    #extensions: (MaterialExtension | undefined)[] = [];

    constructor(loader: GLTFLoader) {
        this.#loader = loader;
    }

    dispose(): void {
        this.#sets.clear();
    }

    onLoading(): void {
        const { gltf, parent } = this.#loader;

        // Read now, as Babylon hides an error that is thrown while it makes a mesh behind one of its own.
        this.#extensions = gltf.materials?.map((_, index) => readMaterial(gltf, index)) ?? [];
        const obstacle = !readSets(gltf)
            ? `This lustra-babylon does not know version ${JSON.stringify(versionOf(gltf))} of ${EXTENSION_NAME}`
            : parent.useOpenPBR && "Sphere sets need a PBRMaterial, but the loader's useOpenPBR is on";
        if (obstacle) {
            Logger.Warn(`${obstacle}, so the standard materials are shown.`);
        }
    }

    loadMaterialPropertiesAsync(context: string, json: IMaterial, material: Material): Promise<void> | null {
        const extension = json.extensions?.[EXTENSION_NAME] ? this.#extensions[json.index] : undefined;
        return extension && material instanceof PBRMaterial ? this.#load(context, json, extension, material) : null;
    }

    async #load(context: string, json: IMaterial, extension: MaterialExtension, material: PBRMaterial): Promise<void> {
        const map = (name: TextureName): Promise<BaseTexture> | undefined =>
            this.#loadMap(`${context}/extensions/${EXTENSION_NAME}/${name}`, extension[name]);
        const { recolor, anisotropyRotation, flakeSize, sparkleFactor, clearcoatFactor } = extension;
        const hasAlpha = (json.alphaMode ?? 'OPAQUE') !== 'OPAQUE';
        const alphaMap = hasAlpha ? json.pbrMetallicRoughness?.baseColorTexture : undefined;
        const coatMap: typeof map = (name) => (clearcoatFactor > 0 ? map(name) : undefined);

        // The plugins come at once, as a material takes none after it has been compiled.
        const plugin = new SphereSetPlugin(material, {
            recolor,
            roughen: true,
            anisotropyRotation,
            flakeSize,
            sparkle: sparkleFactor || undefined,
            clearCoatDarkening: extension.clearcoatDarkening,
        });
        new GltfRulesPlugin(material);
        const [sets, mask, sparkle, opacity, coat, coatRoughness, coatNormal] = await Promise.all([
            Promise.all(extension.sets.map((index) => this.#loadSet(index))),
            map('maskTexture'),
            sparkleFactor > 0 ? map('sparkleTexture') : undefined,
            this.#loadMap(`${context}/pbrMetallicRoughness/baseColorTexture`, alphaMap),
            coatMap('clearcoatTexture'),
            coatMap('clearcoatRoughnessTexture'),
            coatMap('clearcoatNormalTexture'),
            this.#loader.loadMaterialPropertiesAsync(context, withoutFit(json, extension), material),
        ]);

        // Alpha is coverage alone. Babylon would add to it the gloss of its own model.
        material.useRadianceOverAlpha = material.useSpecularOverAlpha = false;
        material.opacityTexture = opacity ?? null;
        material.roughness = extension.roughnessFactor || null;
        Object.assign(material.clearCoat, {
            isEnabled: clearcoatFactor > 0,
            intensity: clearcoatFactor,
            roughness: extension.clearcoatRoughnessFactor,
            indexOfRefraction: extension.clearcoatIor,
            useRoughnessFromMainTexture: false,
            texture: coat ?? null,
            textureRoughness: coatRoughness ?? null,
            bumpTexture: coatNormal ?? null,
        });
        if (coatNormal) {
            coatNormal.level = extension.clearcoatNormalTexture?.scale ?? 1;
            material.invertNormalMapY = material.getScene().useRightHandedSystem;
            material.invertNormalMapX = !material.invertNormalMapY;
        }

        // As a list, sets keep a normal map from bringing light to the side that faces away.
        const shown = mask || json.normalTexture ? { sphereSets: sets } : { sphereSet: sets[0] };
        Object.assign(plugin, shown, { mask, sparkleTexture: sparkle });
        sets.forEach((set) => freeAfterLastUser(set, material, this.#users));
    }

    #loadMap(context: string, info?: TextureInfoJson): Promise<BaseTexture> | undefined {
        return info && this.#loader.loadTextureInfoAsync(context, { ...info, nonColorData: true });
    }

    #loadSet(index: number): Promise<SphereSet> {
        const set = this.#sets.get(index) ?? this.#parseSet(index);
        this.#sets.set(index, set);
        return set;
    }

    async #parseSet(index: number): Promise<SphereSet> {
        const { gltf } = this.#loader;
        const view = gltf.bufferViews![readSets(gltf)![index].bufferView];
        const data = await this.#loader.loadBufferViewAsync(`/bufferViews/${view.index}`, view);
        try {
            // A copy, since a set keeps its bytes, and a view would keep the whole model's.
            return new SphereSet(new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice());
        } catch (cause) {
            throw new Error(`/extensions/${EXTENSION_NAME}/sets/${index}: ${(cause as Error).message}`, { cause });
        }
    }
}

// The material for Babylon to load: the finish's colour and roughness stand where those of the standard fit did.
function withoutFit(json: IMaterial, extension: MaterialExtension): IMaterial {
    const isKept = ([name]: [string, unknown]): boolean =>
        name === 'KHR_materials_emissive_strength' || !(name === EXTENSION_NAME || name.startsWith('KHR_materials_'));
    return {
        ...json,
        extensions: Object.fromEntries(Object.entries(json.extensions ?? {}).filter(isKept)),
        pbrMetallicRoughness: {
            baseColorFactor: [...extension.colorFactor, json.pbrMetallicRoughness?.baseColorFactor?.[3] ?? 1],
            baseColorTexture: extension.colorTexture,
            metallicFactor: 0,
            metallicRoughnessTexture: extension.roughnessFactor > 0 ? extension.roughnessTexture : undefined,
        },
    };
}

// A page that loads one product after another would otherwise keep all their sets on the GPU.
function freeAfterLastUser(set: SphereSet, material: Material, users: Map<SphereSet, number>): void {
    users.set(set, (users.get(set) ?? 0) + 1);
    material.onDisposeObservable.addOnce(() => {
        users.set(set, users.get(set)! - 1);
        if (users.get(set) === 0) {
            set.dispose();
        }
    });
}
