import type { Mesh, MeshStandardMaterial, Object3D } from 'three';
import type { GLTF } from 'three/addons/loaders/GLTFLoader.js';
import type { Choice, Part } from './Design.js';

/** One primitive at one node. */
export interface Piece {
    mesh: Mesh;

    /** Those that it belongs to. */
    parts: Part[];

    /** As the file gives it, in the variant on show. */
    own: MeshStandardMaterial;

    /** The name of its material in the file: by default, under null, and in each variant that gives it one. */
    materials: Map<string | null, string | undefined>;
}

interface PrimitiveJson {
    material?: number;
    extensions?: { KHR_materials_variants?: { mappings?: { material: number; variants: number[] }[] } };
}

interface GltfJson {
    nodes: { mesh: number }[];
    meshes: { primitives: PrimitiveJson[] }[];
    materials: { name?: string }[];
}

export function piecesOf({ scene, parser }: GLTF, parts: Part[], variantNames: string[]): Piece[] {
    // The loader makes one object for each primitive, in order, as its node or below it.
    const drawn = new Map<number, Object3D[]>();
    const visit = (object: Object3D, above: number): void => {
        const node = parser.associations.get(object)?.nodes ?? above;
        if ('geometry' in object) {
            drawn.set(node, [...(drawn.get(node) ?? []), object]);
        }

        object.children.forEach((child) => visit(child, node));
    };
    visit(scene, -1);

    const { nodes, meshes, materials } = parser.json as GltfJson;
    const nameOf = (index?: number): string | undefined =>
        index === undefined ? undefined : materials[index].name || `material-${index}`;
    const materialsOf = ({ material, extensions }: PrimitiveJson): Piece['materials'] => {
        // Mappings that all repeat the default say nothing.
        const mappings = extensions?.KHR_materials_variants?.mappings ?? [];
        const mapped = (mappings.every((mapping) => mapping.material === material) ? [] : mappings).flatMap((mapping) =>
            mapping.variants.map((variant) => [variantNames[variant], nameOf(mapping.material)] as const),
        );
        return new Map([[null, nameOf(material)], ...mapped]);
    };
    const pieces = new Map<string, Piece>();
    for (const [node, objects] of drawn) {
        for (const [primitive, mesh] of (objects as Mesh[]).entries()) {
            if (mesh.isMesh) {
                const own = mesh.material as MeshStandardMaterial;
                const names = materialsOf(meshes[nodes[node].mesh].primitives[primitive]);
                pieces.set([node, primitive].join(), { mesh, parts: [], own, materials: names });
            }
        }
    }

    for (const part of parts) {
        part.primitives.forEach((indices) => pieces.get(indices.join())?.parts.push(part));
    }

    return [...pieces.values()];
}

export const isIn = ({ parts }: Piece, part?: string | null): boolean => parts.some(({ name }) => name === part);

/**
 * The choice that a piece wears in a variant, by the rules of an export, which are in Wardrobe.cs. A variant's own
 * choice comes first. A material that is named is replaced wherever the file uses it, in its variants too.
 */
export function choiceOf(piece: Piece, variant: string | null, choices: Choice[]): Choice | undefined {
    const isMapped = variant !== null && piece.materials.has(variant);
    const material = piece.materials.get(isMapped ? variant : null);
    const partOf = ({ part }: Choice): Part | undefined => piece.parts.find(({ name }) => name === part);
    const covers = (choice: Choice): boolean => {
        const part = partOf(choice);
        return choice.variant !== null
            ? choice.variant === variant && part !== undefined
            : choice.part === null || choice.part === material || (!isMapped && !!part && part.kind !== 'material');
    };

    // The part with the fewest primitives wins, and then the later.
    const size = (choice: Choice): number =>
        choice.part === null ? Number.MAX_SAFE_INTEGER : (partOf(choice)?.primitives.length ?? 0);
    return choices
        .filter(covers)
        .reverse()
        .sort((a, b) => Number(a.variant === null) - Number(b.variant === null) || size(a) - size(b))
        .at(0);
}
