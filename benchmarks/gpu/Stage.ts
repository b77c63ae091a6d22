import * as THREE from 'three/webgpu';

/** What is used of a `GPUDevice`. */
export interface Device {
    features: ReadonlySet<string>;
    queue: { onSubmittedWorkDone(): Promise<unknown> };
}

/** Three's `WebGPURenderer` with no window. It draws into half floats, as it does before tone mapping. */
export class Stage {
    readonly #device: Device;
    readonly #renderer: THREE.WebGPURenderer;
    readonly #target: THREE.RenderTarget;
    readonly #camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 0.01, 6).translateZ(3);
    readonly #errors: string[] = [];
    #startFrame?: (time: number) => void;

    private constructor(device: Device, side: number) {
        // Three updates its lights once for each of a browser's frames, and only logs a shader that fails.
        const requestAnimationFrame = (callback: (time: number) => void): unknown => (this.#startFrame = callback);
        Object.assign(globalThis, { self: { requestAnimationFrame } });
        console.error = (...words: unknown[]) => this.#errors.push(words.join(' '));

        const canvas = { width: side, height: side } as OffscreenCanvas;
        this.#device = device;
        this.#renderer = new THREE.WebGPURenderer({ canvas, device, trackTimestamp: hasTimestamps(device) });
        this.#target = new THREE.RenderTarget(side, side, { type: THREE.HalfFloatType });
    }

    static async open(device: Device, side: number): Promise<Stage> {
        const stage = new Stage(device, side);
        await stage.#renderer.init();
        stage.#renderer.setRenderTarget(stage.#target);
        return stage;
    }

    /** Draws a frame, and gives the milliseconds that it took on the GPU, or else on the clock. */
    async draw(scene: THREE.Scene): Promise<number> {
        const start = performance.now();
        this.#startFrame?.(start);
        this.#renderer.render(scene, this.#camera);
        await this.#device.queue.onSubmittedWorkDone();
        const clock = performance.now() - start;
        const gpu = hasTimestamps(this.#device) ? await this.#renderer.resolveTimestampsAsync() : clock;
        if (this.#errors.length > 0 || gpu === undefined) {
            throw new Error(`A frame failed. ${this.#errors.join('\n')}`);
        }

        return gpu;
    }

    /** The last frame's row through the middle, in RGBA. */
    async middleRow(): Promise<number[]> {
        const { width, height } = this.#target;
        const halves = await this.#renderer.readRenderTargetPixelsAsync(this.#target, 0, height >> 1, width, 1);
        return Array.from(halves, (half) => THREE.DataUtils.fromHalfFloat(half));
    }
}

export function hasTimestamps(device: Device): boolean {
    return device.features.has('timestamp-query');
}
