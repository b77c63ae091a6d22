import * as TSL from 'three/tsl';
import type { InstancedMesh, Object3D, Texture } from 'three/webgpu';
import { swizzle, tsl, type Operation, type Value } from './builtIns.js';

type Drawn = Object3D & Partial<Pick<InstancedMesh, 'isInstancedMesh'>> & { _matricesTexture?: Texture };

const AXES = [0, 1, 2];

/** Flakes stay where they are on the mesh at rest, and keep their size as it is scaled. */
export function flakePlace(object: Object3D): Value {
    const scales = ownAxes(object).map((axis) => tsl('length')(swizzle(tsl('mul')(TSL.modelWorldMatrix, axis), 'xyz')));
    return tsl('varying')(tsl('mul')(TSL.positionGeometry, tsl('vec3')(...scales)));
}

// The geometry's axes in the object's space. An instance, or a member of a batch, has a matrix of its own.
function ownAxes({ isInstancedMesh, _matricesTexture: matrices }: Drawn): Value[] {
    // Three 0.186 has no way to share an instance's matrix, so there its flakes are scaled with it.
    const { referenceAttribute } = { ...TSL } as unknown as Partial<Record<string, Operation>>;
    if (isInstancedMesh && referenceAttribute) {
        const matrix = referenceAttribute('instanceMatrix', 'mat4').toVar();
        return AXES.map((axis) => matrix.element(tsl('int')(axis)));
    }

    return AXES.map((axis) =>
        matrices ? batchColumn(matrices, axis) : tsl('vec4')(...AXES.map((other) => Number(other === axis)), 0),
    );
}

// A matrix is four texels in a row.
function batchColumn(matrices: Texture, axis: number): Value {
    const width = tsl('int')(swizzle(tsl('textureSize')(TSL.textureLoad(matrices), 0), 'x'));
    const texel = tsl('add')(tsl('mul')(tsl('int')(TSL.batchIndirectIndex), 4), axis);
    return tsl('textureLoad')(matrices, tsl('ivec2')(tsl('mod')(texel, width), tsl('div')(texel, width)));
}
