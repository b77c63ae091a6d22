import {
    ArrowHelper,
    BufferAttribute,
    BufferGeometry,
    DirectionalLight,
    DoubleSide,
    HemisphereLight,
    Mesh,
    MeshLambertMaterial,
    PerspectiveCamera,
    PolarGridHelper,
    Scene,
    Vector3,
    WebGLRenderer,
} from 'three';
import type { Multipart } from './api.js';
import { orbit } from './orbit.js';

export interface LobeNet {
    rings: number;
    spokes: number;
}

/** The BRDF's lobe as a 3D surface that the user can rotate. */
export class LobeModel {
    readonly #renderer: WebGLRenderer;
    readonly #scene = new Scene();
    readonly #camera = new PerspectiveCamera(32, 4 / 3, 0.1, 50);
    readonly #lobe = new Mesh(new BufferGeometry(), new MeshLambertMaterial({ vertexColors: true, side: DoubleSide }));
    readonly #arrow = new ArrowHelper(new Vector3(), new Vector3(), 1.1, 0xf0b24a, 0.08, 0.04);

    constructor(canvas: HTMLCanvasElement) {
        this.#renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true, preserveDrawingBuffer: true });
        const lamp = new DirectionalLight(0xffffff, 2);
        lamp.position.set(-1, 3, 2);
        this.#scene.add(
            this.#lobe,
            this.#arrow,
            lamp,
            new HemisphereLight(0xffffff, 0x202020, 1.2),
            new PolarGridHelper(1, 12, 4, 64, 0x484d59, 0x484d59),
        );
        this.#camera.position.set(0.5, 1.6, 2.8);
        const controls = orbit(this.#camera, canvas, () => this.#draw());
        controls.target.set(0, 0.25, 0);
        controls.update();
        canvas.addEventListener('webglcontextrestored', () => this.#draw());
    }

    show(
        { facts: { rings, spokes }, parts }: Multipart<LobeNet>,
        theta: number,
        reach: (value: number) => number,
    ): void {
        const [directions, values] = [new Float32Array(parts.directions), new Float32Array(parts.values)];
        const [positions, colors] = [new Float32Array(values.length), new Float32Array(values.length)];
        const indices: number[] = [];
        for (let vertex = 0; vertex < rings * spokes; vertex++) {
            const [[x, y, z], color] = [directions, values].map((array) => array.subarray(3 * vertex, 3 * vertex + 3));
            const largest = Math.max(...color, 1e-30);
            positions.set(
                [x, z, -y].map((part) => part * Math.min(reach(largest), 1.5)),
                3 * vertex,
            );
            colors.set(
                color.map((channel) => 0.1 + (0.7 * channel) / largest),
                3 * vertex,
            );
            const beside = (vertex + rings) % (rings * spokes);
            if ((vertex + 1) % rings > 0) {
                indices.push(vertex, vertex + 1, beside + 1, vertex, beside + 1, beside);
            }
        }

        this.#lobe.geometry.dispose();
        this.#lobe.geometry = new BufferGeometry()
            .setIndex(indices)
            .setAttribute('position', new BufferAttribute(positions, 3))
            .setAttribute('color', new BufferAttribute(colors, 3));
        this.#lobe.geometry.computeVertexNormals();
        const toLight = new Vector3().setFromSphericalCoords(1, (theta * Math.PI) / 180, -Math.PI / 2);
        this.#arrow.position.copy(toLight).multiplyScalar(1.1);
        this.#arrow.setDirection(toLight.negate());
        this.#draw();
    }

    #draw(): void {
        const width = Math.round(this.#renderer.domElement.clientWidth * devicePixelRatio);
        this.#renderer.setSize(width, Math.round(width / this.#camera.aspect), false);
        this.#renderer.render(this.#scene, this.#camera);
    }
}
