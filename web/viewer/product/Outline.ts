import {
    DoubleSide,
    MeshBasicMaterial,
    NormalBlending,
    Vector2,
    WebGLRenderTarget,
    type Camera,
    type Mesh,
    type Scene,
    type WebGLRenderer,
} from 'three';
import outline from '../../../shaders/viewer/outline.glsl';
import { screenPass } from '../Film.js';

const SELECTED = 1;

/** Marks the selected meshes with a line around them, so that their own colour can still be judged. */
export class Outline {
    readonly #mask = new WebGLRenderTarget(1, 1);
    readonly #line = screenPass(outline, { mask: this.#mask.texture, reach: new Vector2() });

    // In turn: the depth of everything, all of the selection, and what is seen of it.
    readonly #passes = [
        { layer: 0, material: new MeshBasicMaterial({ side: DoubleSide, color: 0x000000 }) },
        { layer: SELECTED, material: new MeshBasicMaterial({ side: DoubleSide, color: 0xff0000, depthTest: false }) },
        { layer: SELECTED, material: new MeshBasicMaterial({ side: DoubleSide, color: 0xffff00 }) },
    ];
    #meshes: Mesh[] = [];

    constructor(readonly scene: Scene) {
        Object.assign(this.#line.material, { blending: NormalBlending, transparent: true });
    }

    select(meshes: Mesh[]): void {
        this.#meshes.forEach(({ layers }) => layers.disable(SELECTED));
        (this.#meshes = meshes).forEach(({ layers }) => layers.enable(SELECTED));
    }

    /** Draws over the canvas. */
    draw(renderer: WebGLRenderer, camera: Camera, hasMoved: boolean): void {
        if (this.#meshes.length === 0) {
            return;
        }

        renderer.autoClear = false;
        if (hasMoved) {
            this.#drawMask(renderer, camera);
        }

        renderer.setRenderTarget(null);
        this.#line.render(renderer);
        renderer.autoClear = true;
    }

    dispose(): void {
        [this.#mask, this.#line.material, ...this.#passes.map(({ material }) => material)].forEach((one) =>
            one.dispose(),
        );
    }

    #drawMask(renderer: WebGLRenderer, camera: Camera): void {
        const { width, height } = renderer.domElement;
        const pixels = Math.max(renderer.getPixelRatio(), 1);
        this.#line.material.uniforms.reach.value = new Vector2(pixels / width, pixels / height);
        this.#mask.setSize(width, height);
        renderer.setRenderTarget(this.#mask);
        renderer.clear();
        for (const { layer, material } of this.#passes) {
            camera.layers.set(layer);
            this.scene.overrideMaterial = material;
            renderer.render(this.scene, camera);
        }

        camera.layers.set(0);
        this.scene.overrideMaterial = null;
    }
}
