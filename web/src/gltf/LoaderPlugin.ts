import {
    NoColorSpace,
    SRGBColorSpace,
    type Material,
    type Mesh,
    type MeshStandardMaterial,
    type Texture,
} from 'three';
import {
    EXTENSION_NAME,
    EXTENSION_VERSION,
    readMaterial,
    readSets,
    TEXTURE_NAMES,
    versionOf,
    type MaterialExtension,
} from '../core/gltfExtension.js';
import { SphereSet } from '../SphereSet.js';
import { keepFileFit } from './fileFits.js';
import { hasAlpha, mixTextures, placeOf } from './mixTextures.js';
import type { Parser, ParserPlugin } from './Parser.js';
import { copySurface, MAPS, type SetMaterial } from './SetMaterial.js';

/** Makes one of our materials, with no finish. */
export type Create = (sphereSets: SphereSet[], mask?: Texture) => Material;

/** One of a file's materials. */
interface Loaded {
    index: number;
    fit: MeshStandardMaterial;

    /** For a mesh with normals and tangents. */
    material: SetMaterial;

    /** Its clones for other meshes, by what those have. */
    clones: Map<string, SetMaterial>;
}

/** Reads LUSTRA_materials_sphere_set for one file. */
export class LoaderPlugin implements ParserPlugin {
    readonly name = EXTENSION_NAME;

    readonly #parser: Parser;
    readonly #create: Create;
    readonly #sets: Promise<SphereSet>[] = [];
    readonly #loaded = new WeakMap<object, Loaded>();
    readonly #alphaMaps = new WeakMap<Texture, Texture | null>();

    constructor(parser: Parser, create: Create) {
        [this.#parser, this.#create] = [parser, create];
        const version = versionOf(parser.json);
        if (version !== undefined && version !== EXTENSION_VERSION) {
            console.warn(`Lustra: this file's sphere sets need a later lustra-three. It shows its standard materials.`);
        }

        // No hook runs where the loader suits a material to a mesh, and it would turn vertex colours on.
        const assignStandard = parser.assignFinalMaterial.bind(parser);
        parser.assignFinalMaterial = (mesh) => {
            const loaded = this.#loaded.get(mesh.material);
            if (loaded && mesh.isMesh) {
                mesh.material = this.#suited(loaded, mesh);
            } else {
                mesh.material = loaded?.fit ?? mesh.material;
                assignStandard(mesh);
            }
        };
    }

    loadMaterial(index: number): Promise<Material> | null {
        const extension = readMaterial(this.#parser.json, index);
        return extension ? this.#load(index, extension) : null;
    }

    async #load(index: number, extension: MaterialExtension): Promise<Material> {
        const [fit, sets, { mask, ...maps }] = await Promise.all([
            this.#parser.loadMaterial(index) as Promise<MeshStandardMaterial>,
            Promise.all(extension.sets.map((set) => this.#set(set))),
            this.#maps(extension),
        ]);

        // The extension excludes an unlit material.
        if (!fit.isMeshStandardMaterial) {
            return fit;
        }

        const material = this.#create(sets, mask) as SetMaterial;
        copySurface(fit, material);
        Object.assign(material, maps, {
            anisotropyRotation: extension.anisotropyRotation,
            recolor: extension.recolor,
            roughness: extension.roughnessFactor,
            sparkle: extension.sparkleFactor,
            flakeSize: extension.flakeSize ?? material.flakeSize,
            clearcoat: extension.clearcoatFactor,
            clearcoatRoughness: extension.clearcoatRoughnessFactor,
            clearcoatIor: extension.clearcoatIor,
            clearcoatDarkening: extension.clearcoatDarkening,
        });
        material.color.fromArray(extension.colorFactor);
        material.clearcoatNormalScale.setScalar(extension.clearcoatNormalTexture?.scale ?? 1);
        this.#takeAlpha(fit, material);
        return this.#keep(material, { index, fit, material, clones: new Map() });
    }

    #set(index: number): Promise<SphereSet> {
        const { name, bufferView } = readSets(this.#parser.json)![index];
        return (this.#sets[index] ??= this.#parser.getDependency('bufferView', bufferView).then((bytes) => {
            try {
                return new SphereSet(bytes as ArrayBuffer);
            } catch (cause) {
                const set = name ? `sphere set '${name}'` : `sphere set ${index}`;
                throw new Error(`The file's ${set} cannot be read. ${(cause as Error).message}`, { cause });
            }
        }));
    }

    async #maps(extension: MaterialExtension): Promise<Partial<Record<string, Texture>>> {
        const maps: Record<string, Texture> = {};
        const names = TEXTURE_NAMES.filter((name) => extension[name]);
        await Promise.all(names.map((name) => this.#parser.assignTexture(maps, MAPS[name], extension[name]!)));

        // Older loaders name colour spaces in another way.
        if (maps.map) {
            maps.map.colorSpace = SRGBColorSpace;
        }

        return maps;
    }

    // The alpha is that of the fit's colour texture, and the colour is that of ours. Three takes both from `map`, and
    // reads an `alphaMap` from its colour, in shadows too. So unless the two are one, each is copied without the rest.
    #takeAlpha({ map: fitMap, transparent, alphaTest }: MeshStandardMaterial, material: SetMaterial): void {
        const { map } = material;
        const areOne = map && fitMap && map.source === fitMap.source && placeOf(map) === placeOf(fitMap);
        if (areOne || !(transparent || alphaTest > 0)) {
            return;
        }

        if (map && hasAlpha(map)) {
            material.map = mixTextures([map], SRGBColorSpace, (result, color) => {
                result.set(color);
                result[3] = 1;
            });
        }

        if (fitMap && !this.#alphaMaps.has(fitMap)) {
            const grey = (): Texture => mixTextures([fitMap], NoColorSpace, (result, { 3: a }) => result.fill(a, 0, 3));
            this.#alphaMaps.set(fitMap, hasAlpha(fitMap) ? grey() : null);
        }

        material.alphaMap = fitMap && this.#alphaMaps.get(fitMap)!;
    }

    // Without tangents, three's bitangent follows rising v. In glTF that is down the image, so the turn is reversed.
    #suited(loaded: Loaded, { geometry }: Mesh): SetMaterial {
        const isFlat = !geometry.hasAttribute('normal');
        const derivesTangents = isFlat || !geometry.hasAttribute('tangent');
        if (!derivesTangents) {
            return loaded.material;
        }

        const hasUv = geometry.hasAttribute('uv');
        const key = [isFlat, hasUv].join();
        if (!loaded.clones.has(key)) {
            const clone = Object.assign(loaded.material.clone(), { flatShading: isFlat });
            clone.normalScale.y *= -1;
            clone.clearcoatNormalScale.y *= -1;
            clone.anisotropyRotation = hasUv ? 0 - clone.anisotropyRotation : clone.anisotropyRotation;
            loaded.clones.set(key, this.#keep(clone, loaded));
        }

        return loaded.clones.get(key)!;
    }

    #keep(material: SetMaterial, loaded: Loaded): SetMaterial {
        this.#loaded.set(material, loaded);
        this.#parser.associations.set(material, { materials: loaded.index });
        keepFileFit(material, loaded.fit);
        return material;
    }
}
