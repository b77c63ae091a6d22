import { BufferAttribute, Group, Mesh, PerspectiveCamera, PlaneGeometry, PointLight, Vector2, Vector3 } from 'three';

// In widths of the sample.
const NEAR = 2;
const FAR = 60;
const MARGIN = 1.06;

/** A captured sample, one unit wide in the plane z = 0, under one lamp. It is seen as a rectified photograph is. */
export class SampleView {
    readonly root = new Group();
    readonly mesh = new Mesh();
    readonly camera = new PerspectiveCamera();
    readonly #lamp = new PointLight();
    #height = 1;

    constructor() {
        this.root.add(this.mesh, this.#lamp);
    }

    /** The height is in widths. So many copies lie along each side. */
    setShape(height: number, copies: number): void {
        const plane = new PlaneGeometry(1, (this.#height = height));
        const uvs = plane.getAttribute('uv').array;

        // One copy stops short of its edges, where the filter would bring in the opposite ones.
        uvs.set(uvs.map((place) => (copies > 1 ? place * copies : 0.002 + place * 0.996)));
        const tangents = new BufferAttribute(new Float32Array(Array<number[]>(4).fill([1, 0, 0, 1]).flat()), 4);
        ['tangent', 'grain', 'mapGrain'].forEach((name) => plane.setAttribute(name, tangents));
        this.mesh.geometry.dispose();
        this.mesh.geometry = plane;
    }

    /** A lamp near the sample, which is brighter when it is low, so that the picture does not fade. */
    lightFrom(direction: Vector3): void {
        this.#place(direction.clone().multiplyScalar(NEAR), new Vector3(0, 0, NEAR), 1 / Math.sqrt(direction.z + 0.05));
    }

    /** A flash at the camera; or without a camera's place, a distant lamp and a distant view from above. */
    lightAsPhotographed(direction: Vector3, flash: Vector3 | undefined, intensity: number): void {
        this.#place(flash ?? direction.clone().multiplyScalar(FAR), flash ?? new Vector3(0, 0, FAR), intensity);
    }

    /**
     * Frames the sample in a share of the picture's width. The camera faces straight down from wherever it is, so this
     * gives the shift of its view that centres the sample, in heights of the picture.
     */
    frame(aspect: number, share: number): Vector2 {
        const { x, y, z } = this.camera.position;
        const span = MARGIN * Math.max(this.#height, 1 / (aspect * share));
        Object.assign(this.camera, { fov: (360 / Math.PI) * Math.atan(span / 2 / z), near: z / 2, far: 2 * z });
        return new Vector2(-x, y).divideScalar(span);
    }

    // The intensity is what the middle of the sample gets, if it faces the lamp.
    #place(lamp: Vector3, camera: Vector3, intensity: number): void {
        this.#lamp.position.copy(lamp);
        this.#lamp.intensity = Math.PI * intensity * lamp.lengthSq();
        this.camera.position.copy(camera);
    }
}
