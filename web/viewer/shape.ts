import { BufferAttribute, BufferGeometry } from 'three';
import { askMultipart } from './api.js';

/** A mesh as one shape. Its first group takes the material, and its second is a stand. */
export interface Shape {
    geometry: BufferGeometry;
    isSolid: boolean;
}

export async function fetchShape(id: string): Promise<Shape> {
    const { facts, parts } = await askMultipart<{ materialTriangles: number; isSolid: boolean }>(`mesh?id=${id}`);
    const geometry = new BufferGeometry().setIndex(new BufferAttribute(new Uint32Array(parts.indices), 1));
    for (const [name, part, size] of [
        ['position', parts.positions, 3],
        ['normal', parts.normals, 3],
        ['grain', parts.tangents, 3],
        ['tangent', parts.mapTangents, 4],
        ['uv', parts.uvs, 2],
    ] as const) {
        geometry.setAttribute(name, new BufferAttribute(new Float32Array(part), size));
    }

    geometry.setAttribute('mapGrain', geometry.getAttribute('tangent'));
    geometry.addGroup(0, 3 * facts.materialTriangles, 0);
    geometry.addGroup(3 * facts.materialTriangles, Infinity, 1);
    return { geometry, isSolid: facts.isSolid };
}
