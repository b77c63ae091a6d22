import {
    BufferGeometry,
    DoubleSide,
    FrontSide,
    Group,
    Mesh,
    MeshLambertMaterial,
    PerspectiveCamera,
    Scene,
    Vector2,
    WebGLRenderer,
    type Material,
} from 'three';
import display from '../../shaders/viewer/display.glsl';
import type { Catalog } from './api.js';
import { byId, say } from './dom.js';
import { Film, screenPass, type Columns } from './Film.js';
import { orbit } from './orbit.js';
import { Pacer } from './Pacer.js';
import type { ProductView } from './product/ProductView.js';
import type { SampleView } from './SampleView.js';
import type { Shape } from './shape.js';
import type { Skydome } from './Skydome.js';
import { StageMaterial } from './StageMaterial.js';

export type Mode = 'single' | 'split' | 'pair' | 'error';

const FRAMES = 96;
const REST_MILLISECONDS = 150;
const MAX_PIXELS = 2.5e6;

/**
 * The picture: a shape or a product under lights and a skydome, drawn once for each side, and refined for as long as
 * nothing moves.
 */
export class Stage {
    readonly scene = new Scene();
    readonly camera = new PerspectiveCamera(28, 1, 0.1, 50);
    readonly mesh = new Mesh<BufferGeometry, Material[]>(new BufferGeometry(), []);

    /** Turns with the camera. */
    readonly lights = new Group();
    readonly materials = [new StageMaterial(), new StageMaterial()];
    readonly renderer: WebGLRenderer;
    readonly #pacer: Pacer;
    readonly #films: Film[];
    readonly #display;
    readonly #stand = new MeshLambertMaterial({ color: 0x777777, side: DoubleSide });
    #sky?: Skydome;
    #product?: ProductView;
    #sample?: SampleView;
    #mode: Mode = 'single';
    #split = 0.5;
    #showsSky = false;
    #skyStrength = 1;
    #isStale = true;
    #frame = 0;
    #row = 0;
    #changedAt = 0;
    #awaited = 0;

    constructor(
        readonly canvas: HTMLCanvasElement,
        { errorRamp, fullError }: Catalog,
    ) {
        this.renderer = new WebGLRenderer({ canvas, preserveDrawingBuffer: true });
        this.#pacer = new Pacer(this.renderer.getContext() as WebGL2RenderingContext);
        this.renderer.setClearAlpha(0);
        Object.assign(this.renderer.shadowMap, { enabled: true, autoUpdate: false });
        this.#films = this.materials.map(() => new Film(this.renderer));
        this.#display = screenPass(display, {
            left: null,
            right: null,
            gain: 1,
            split: 1,
            showsError: false,
            showsPair: false,
            fullError,
            ramp: errorRamp.flat(),
        });
        this.mesh.castShadow = this.mesh.receiveShadow = true;
        this.scene.add(this.mesh, this.lights);
        this.camera.position.set(0, 1.1, 4.3);
        orbit(this.camera, canvas, () => this.restart(true));
        new ResizeObserver(() => this.#resize()).observe(canvas);
        canvas.addEventListener('webglcontextlost', () =>
            say(
                'The browser has lost the graphics device. ' +
                    'The picture returns when it is back; if it does not, reload the page.',
            ),
        );
        canvas.addEventListener('webglcontextrestored', () => {
            say();
            this.#pacer.reset();
            this.renderer.setClearAlpha(0);
            this.restart(true);
        });
        this.#resize();
        this.renderer.setAnimationLoop(() => this.#tick());
    }

    /** Starts the picture afresh. */
    restart(shadowsMoved = false): void {
        [this.#isStale, this.#frame, this.#row, this.#changedAt] = [true, 0, 0, performance.now()];
        this.renderer.shadowMap.needsUpdate ||= shadowsMoved;
        byId<HTMLProgressElement>('refined').value = 0;
    }

    /** Leaves the GPU to other work until that is done. */
    async pausedFor(work: Promise<void>): Promise<void> {
        this.renderer.setAnimationLoop(null);
        await work.finally(() => this.renderer.setAnimationLoop(() => this.#tick()));
    }

    /** Stops refining a picture that the work will replace. On software GL the two would share the processor. */
    awaiting<T>(work: Promise<T>): Promise<T> {
        this.#awaited++;
        return work.finally(() => this.#awaited--);
    }

    setShape({ geometry, isSolid }: Shape): void {
        for (const material of [...this.materials, this.#stand]) {
            Object.assign(material, {
                side: isSolid ? FrontSide : DoubleSide,
                shadowSide: DoubleSide,
                needsUpdate: true,
            });
        }

        this.mesh.geometry.dispose();
        this.mesh.geometry = geometry;
        this.restart(true);
    }

    /** Shows a product in the shape's place; without one, the shape again. */
    setProduct(product?: ProductView): void {
        this.#product?.root.removeFromParent();
        this.#product = product;
        this.scene.remove(this.mesh).add(product?.root ?? this.mesh);
        this.showSky(this.#showsSky);
        this.restart(true);
    }

    /** Shows a sample in the shape's place, under its own lamp alone; without one, the shape again. */
    setSample(sample?: SampleView): void {
        this.#sample?.root.removeFromParent();
        this.#sample = sample;
        if (sample) {
            this.scene.add(sample.root);
        }

        this.mesh.visible = this.lights.visible = !sample;
        this.scaleSky(this.#skyStrength);
        this.showSky(this.#showsSky);
        this.restart(true);
    }

    setSky(sky: Skydome): void {
        this.#sky?.dispose();
        [this.#sky, this.scene.environment] = [sky, sky.prefiltered];
        this.scaleSky(this.#skyStrength);
        this.showSky(this.#showsSky);
    }

    /** Lustra's environments have their centre along -Z, and three's along +X. */
    turnSky(degrees: number): void {
        this.scene.environmentRotation.y = this.scene.backgroundRotation.y = ((degrees + 90) * Math.PI) / 180;
        this.restart();
    }

    scaleSky(strength: number): void {
        this.#skyStrength = strength;
        const intensity = this.#sample ? 0 : strength * (this.#sky?.scale ?? 1);
        this.scene.environmentIntensity = this.scene.backgroundIntensity = intensity;
        this.restart();
    }

    showSky(isShown: boolean): void {
        this.#showsSky = isShown;
        this.scene.background = isShown && !this.#sample ? this.scene.environment : (this.#product?.backdrop ?? null);
        this.restart();
    }

    setMode(mode: Mode): void {
        this.#mode = mode;
        this.#frameObject();
    }

    setSplit(share: number): void {
        this.#split = share;
        this.restart();
    }

    setExposure(stops: number): void {
        this.#display.material.uniforms.gain.value = 2 ** stops;
        this.#present();
    }

    #resize(): void {
        const [width, height] = [Math.max(this.canvas.clientWidth, 1), Math.max(this.canvas.clientHeight, 1)];
        this.renderer.setPixelRatio(Math.min(devicePixelRatio, Math.sqrt(MAX_PIXELS / (width * height))));
        this.renderer.setSize(width, height, false);
        this.#films.forEach((film) => film.setSize(this.canvas.width, this.canvas.height));
        this.#frameObject();
    }

    #frameObject(): void {
        const { width, height } = this.canvas;
        this.camera.zoom = Math.min((this.#mode === 'pair' ? 0.5 : 1) * (width / height), 1);
        this.restart();
    }

    #tick(): void {
        const isResting = performance.now() - this.#changedAt > REST_MILLISECONDS;
        const isDue = this.#isStale || (this.#frame < (this.#awaited > 0 ? 1 : FRAMES) && isResting);
        if (
            this.#pacer.gl.isContextLost() ||
            !this.#pacer.isReady ||
            !isDue ||
            !this.#sky ||
            !(this.#product ?? this.materials[0].program)
        ) {
            return;
        }

        // While something moves, the resolution drops to keep up. At rest the approximate first frame is drawn
        // whole, and the Monte Carlo frames after it in bands.
        const { width, height } = this.canvas;
        const cover = this.#mode === 'error' ? 2 : 1;
        const share = Math.min(this.#pacer.pixels / (width * height * cover), 1);
        const scale = this.#isStale && !isResting ? Math.sqrt(share) : 1;
        const rows = this.#frame === 0 ? height : Math.min(Math.ceil(share * height), height - this.#row);
        this.#expose(this.#sky, rows, scale);
        [this.#isStale, this.#row] = [false, (this.#row + rows) % height];
        if (this.#row === 0) {
            this.#films.slice(0, this.#sideCount()).forEach((film) => film.develop(this.#frame, scale));
            this.#present();
            this.#frame += scale === 1 ? 1 : 0;
            byId<HTMLProgressElement>('refined').value = (this.#frame + 1) / (FRAMES + 1);
        }

        this.#pacer.submitted(scale * scale * width * rows * cover);
    }

    #expose(sky: Skydome, rows: number, scale: number): void {
        // Each frame is jittered within the pixel, so the mean is antialiased.
        const { width, height } = this.canvas;
        const shift = new Vector2((0.5 + this.#frame * 0.7548777) % 1, (0.5 + this.#frame * 0.5698403) % 1).subScalar(
            0.5,
        );
        const camera = this.#sample?.camera ?? this.camera;
        if (this.#sample) {
            shift.addScaledVector(this.#sample.frame(width / height, this.#mode === 'pair' ? 0.5 : 1), height);
        }

        camera.setViewOffset(width, height, shift.x, shift.y, width, height);
        this.lights.quaternion.copy(this.camera.quaternion);
        for (const [side, material] of this.materials.slice(0, this.#sideCount()).entries()) {
            (this.#product ?? material).prepare(this.scene, sky, this.#frame);
            this.mesh.material = [material, this.#stand];
            Object.assign(this.#sample?.mesh ?? {}, { material });
            this.#films[side].expose(this.#row, rows, this.#columns(side), scale, () =>
                this.renderer.render(this.scene, camera),
            );
        }
    }

    // The columns in which a side is visible. Nothing else of it is drawn.
    #columns(side: number): Columns {
        const isSplit = this.#mode === 'split' && this.#sideCount() === 2;
        return this.#mode === 'pair'
            ? [0.25, 0.75]
            : !isSplit
              ? [0, 1]
              : side === 0
                ? [0, this.#split]
                : [this.#split, 1];
    }

    #sideCount(): number {
        return this.#mode !== 'single' && this.materials[1].program ? 2 : 1;
    }

    #present(): void {
        const { uniforms } = this.#display.material;
        [uniforms.left.value, uniforms.right.value] = [
            this.#films[0].texture,
            this.#films[this.#sideCount() - 1].texture,
        ];
        [uniforms.split.value, uniforms.showsError.value] = [this.#split, this.#mode === 'error'];
        uniforms.showsPair.value = this.#mode === 'pair';
        this.renderer.setRenderTarget(null);
        this.#display.render(this.renderer);
        this.#product?.drawOutline(this.renderer, this.camera, this.#frame === 0);
    }
}
