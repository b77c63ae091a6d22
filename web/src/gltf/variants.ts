// KHR_materials_variants, which GLTFLoader leaves in each mesh's `userData`. So a clone of a mesh has it too.
import type { Material, Mesh, Object3D } from 'three';
import type { Parser } from './Parser.js';

const NAME = 'KHR_materials_variants';

/** What `GLTFLoader` or drei's `useGLTF` gives. */
export interface LoadedGltf {
    readonly parser: Parser;
    readonly scenes: readonly Object3D[];
}

interface Mappings {
    mappings?: { material: number; variants: number[] }[];

    /** The id of the material that the mesh had before its first switch. */
    original?: string;
}

const originals = new WeakMap<Parser, Map<string, Material>>();
const latestCalls = new WeakMap<Mesh, object>();

/** The names of a file's variants, in its order. */
export function variantNames({ parser }: LoadedGltf): string[] {
    const { variants = [] } = (parser.json.extensions?.[NAME] ?? {}) as { variants?: { name: string }[] };
    return variants.map(({ name }) => name);
}

/**
 * Gives each mesh its material in a variant. A mesh that the variant does not name gets its default, as all do for
 * `null`. To switch a clone of the scene, or a part of it, pass that as `root`.
 */
export async function selectVariant(gltf: LoadedGltf, name: string | null, root?: Object3D): Promise<void> {
    const [{ parser }, names] = [gltf, variantNames(gltf)];
    const variant = name === null ? -1 : names.indexOf(name);
    if (name !== null && variant < 0) {
        const known = names.map((other) => `'${other}'`).join(', ');
        throw new RangeError(`This file has no variant '${name}'. It has ${known || 'none'}.`);
    }

    const [meshes, call] = [mappedMeshes(root ? [root] : gltf.scenes), {}];
    const choices = await Promise.all(
        meshes.map(async (mesh) => {
            latestCalls.set(mesh, call);
            const original = originalOf(parser, mesh);
            const index = mappingsOf(mesh)!.mappings?.find(({ variants }) => variants.includes(variant))?.material;
            const isMapped = index !== undefined;
            const material = isMapped ? ((await parser.getDependency('material', index)) as Material) : original;
            return { mesh, material, isMapped };
        }),
    );

    // All change in one frame. A later call may have overtaken this one while its textures were decoded.
    for (const { mesh, material, isMapped } of choices.filter(({ mesh }) => latestCalls.get(mesh) === call)) {
        mesh.material = material;
        if (isMapped) {
            parser.assignFinalMaterial(mesh);
        }
    }
}

function mappingsOf({ userData }: Object3D): Mappings | undefined {
    return (userData.gltfExtensions as Record<string, Mappings> | undefined)?.[NAME];
}

function mappedMeshes(roots: readonly Object3D[]): Mesh[] {
    const meshes: Mesh[] = [];
    roots.forEach((root) => root.traverse((it) => 'material' in it && mappingsOf(it) && meshes.push(it as Mesh)));
    return meshes;
}

function originalOf(parser: Parser, mesh: Mesh): Material {
    const known = originals.get(parser) ?? new Map<string, Material>();
    originals.set(parser, known);
    const [mappings, current] = [mappingsOf(mesh)!, mesh.material as Material];
    if (!known.has(mappings.original ?? '')) {
        // A copy, as the mesh shares the object with the file's JSON.
        Reflect.set(mesh.userData.gltfExtensions as object, NAME, { ...mappings, original: current.uuid });
        known.set(current.uuid, current);
    }

    return known.get(mappingsOf(mesh)!.original!)!;
}
