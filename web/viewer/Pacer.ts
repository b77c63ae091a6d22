const TARGET_MILLISECONDS = 90;
const MIN_PIXELS = 20_000;
const MAX_PIXELS = 1e7;

/**
 * Keeps a slow GPU responsive: it gets a new batch only when the last is finished, and a batch is only as many pixels
 * as it can shade quickly.
 */
export class Pacer {
    /** How many pixels to shade in one go. */
    pixels = 100_000;

    #pending?: { fence: WebGLSync; start: number; pixels: number };

    constructor(readonly gl: WebGL2RenderingContext) {}

    get isReady(): boolean {
        if (this.#pending) {
            const { fence, start, pixels } = this.#pending;
            if (this.gl.getSyncParameter(fence, this.gl.SYNC_STATUS) === this.gl.UNSIGNALED) {
                return false;
            }

            // One slow batch may be a shader being compiled, so the budget moves in bounded steps.
            const fitting = (pixels * TARGET_MILLISECONDS) / (performance.now() - start);
            this.pixels = Math.min(
                Math.max(fitting, this.pixels * (pixels < this.pixels / 2 ? 1 : 0.6), MIN_PIXELS),
                2 * this.pixels,
                MAX_PIXELS,
            );
            this.gl.deleteSync(fence);
            this.#pending = undefined;
        }

        return true;
    }

    submitted(pixels: number): void {
        const fence = this.gl.fenceSync(this.gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
        this.#pending = fence ? { fence, start: performance.now(), pixels } : undefined;
        this.gl.flush();
    }

    /** Call this after the context is lost, as its fence will never be signalled. */
    reset(): void {
        this.#pending = undefined;
    }
}
