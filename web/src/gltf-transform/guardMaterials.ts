// Keeps glTF-Transform's functions from dropping what an anisotropic set or a variant needs. They go by a primitive's
// default material alone: `join` and `dedup` merge primitives that share one, and lose their variants.
import type { Document, GLTF, Material, ReaderContext, WriterContext } from '@gltf-transform/core';
import { EXTENSION_NAME, type TextureInfoJson } from '../core/gltfExtension.js';
import { readLayout } from '../core/StoredSet.js';
import { Guard, type Needs } from './Guard.js';
import type { SphereSets } from './SphereSets.js';

const VARIANTS = 'KHR_materials_variants';
const NO_NEEDS: Needs = { uvCount: 0, tangents: false };
const GRAIN_NEEDS: Needs = { uvCount: 1, tangents: true };

// Counted over all documents, as they may be merged.
let lastIdentity = 0;

const allOf = (needs: Needs[]): Needs => ({
    uvCount: Math.max(0, ...needs.map(({ uvCount }) => uvCount)),
    tangents: needs.some(({ tangents }) => tangents),
});

/** Call it once all else is read. Each primitive with variants gets a default material of its own. */
export function guardMaterials(document: Document, { jsonDoc: { json }, materials, meshes }: ReaderContext): void {
    const isGrained = materials.map(hasGrain);
    const needs = materials.map((_, i) => allOf([needsOf(json.materials![i]), isGrained[i] ? GRAIN_NEEDS : NO_NEEDS]));
    const varied = meshes.flatMap((mesh, i) =>
        mesh.listPrimitives().flatMap((primitive, j) => {
            const { material, extensions } = json.meshes![i].primitives[j];
            const { mappings = [] } = (extensions?.[VARIANTS] ?? {}) as { mappings?: { material: number }[] };
            const choices = mappings.map((mapping) => mapping.material);
            return primitive.getExtension(VARIANTS) ? [{ primitive, material, choices }] : [];
        }),
    );

    // A guard also keeps `prune` from renumbering the coordinates of a material that a variant uses elsewhere.
    const chosen = new Set(varied.flatMap(({ choices }) => choices));
    materials.forEach((material, i) => (isGrained[i] || chosen.has(i)) && Guard.put(material, needs[i]));

    for (const { primitive, material, choices } of varied) {
        const shared = material === undefined ? null : materials[material];
        const isSoleUser = shared?.listParents().filter((user) => user.propertyType === 'Primitive').length === 1;
        const own = isSoleUser ? shared : (shared?.clone() ?? document.createMaterial());
        const used = material === undefined ? choices : [material, ...choices];
        Guard.put(own, allOf(used.map((i) => needs[i] ?? NO_NEEDS)), ++lastIdentity, own !== shared);
        primitive.setMaterial(own);
    }
}

/** Call it between the writing of materials and that of meshes. Copies that are still alike become one again. */
export function mergeCopies({ jsonDoc: { json }, materialIndexMap: indices }: WriterContext): void {
    const kept: Material[] = [];
    const written: GLTF.IMaterial[] = [];
    for (const material of [...indices.keys()]) {
        const twin = Guard.of(material)?.isCopy() ? kept.findIndex((other) => Guard.areAlike(material, other)) : -1;
        if (twin < 0) {
            kept.push(material);
            written.push(json.materials![indices.get(material)!]);
        }

        indices.set(material, twin < 0 ? kept.length - 1 : twin);
    }

    json.materials = written;
}

function hasGrain(material: Material): boolean {
    const sets = material.getExtension<SphereSets>(EXTENSION_NAME)?.listSets() ?? [];
    return sets.some((set) => readLayout(set.getBytes()) === 'anisotropic');
}

// Of a material's JSON, or any part of it.
function needsOf(json: unknown, name = ''): Needs {
    if (typeof json !== 'object' || json === null || name === 'extras') {
        return NO_NEEDS;
    }

    const { texCoord } = json as Partial<TextureInfoJson>;
    const own = {
        uvCount: texCoord === undefined ? Number(name.endsWith('Texture')) : texCoord + 1,
        tangents: /normalTexture|anisotropy/i.test(name),
    };
    return allOf([own, ...Object.entries(json).map(([key, value]) => needsOf(value, key))]);
}
