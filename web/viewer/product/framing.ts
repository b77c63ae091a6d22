import { Box3, Matrix4, Vector3, type InstancedMesh, type Mesh, type Object3D } from 'three';

/** Centres and scales an object to fit the unit sphere, as every mesh is, whatever its units. Returns the scale. */
export function fitInUnitSphere(object: Object3D, meshes: Mesh[]): number {
    object.updateMatrixWorld(true);
    const box = new Box3();
    forEachVertex(meshes, (point) => box.expandByPoint(point));
    const center = box.getCenter(new Vector3());
    let radius = 0;
    forEachVertex(meshes, (point) => (radius = Math.max(radius, point.distanceTo(center))));
    const scale = 1 / (radius || 1);
    object.scale.setScalar(scale);
    object.position.copy(center).multiplyScalar(-scale);
    object.updateMatrixWorld(true);
    return scale;
}

// In the world, after skinning and morphing. Primitives may share one array of vertices, so only indexed ones count.
function forEachVertex(meshes: Mesh[], visit: (point: Vector3) => void): void {
    const point = new Vector3();
    for (const mesh of meshes) {
        const { index, attributes } = mesh.geometry;
        const isUsed = new Uint8Array(attributes.position?.count ?? 0).fill(index ? 0 : 1);
        index?.array.forEach((vertex) => (isUsed[vertex] = 1));
        for (const matrix of placesOf(mesh)) {
            isUsed.forEach((is, vertex) => is && visit(mesh.getVertexPosition(vertex, point).applyMatrix4(matrix)));
        }
    }
}

function placesOf(mesh: Mesh | InstancedMesh): Matrix4[] {
    return 'isInstancedMesh' in mesh
        ? Array.from({ length: mesh.count }, (_, instance) =>
              new Matrix4().fromArray(mesh.instanceMatrix.array, 16 * instance).premultiply(mesh.matrixWorld),
          )
        : [mesh.matrixWorld];
}
