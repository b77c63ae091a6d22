import {
    FloatType,
    HalfFloatType,
    NearestFilter,
    NoBlending,
    ShaderMaterial,
    WebGLRenderTarget,
    type Texture,
    type WebGLRenderer,
} from 'three';
import { FullScreenQuad } from 'three/addons/postprocessing/Pass.js';
import accumulate from '../../shaders/viewer/accumulate.glsl';

/** A pass that runs one fragment shader over the whole target. */
export function screenPass(
    fragmentShader: string,
    values: Record<string, unknown>,
): FullScreenQuad & { material: ShaderMaterial } {
    const uniforms = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
    const vertexShader = 'varying vec2 place; void main() { place = uv; gl_Position = vec4(position.xy, 0.0, 1.0); }';
    const material = new ShaderMaterial({
        vertexShader,
        fragmentShader,
        uniforms,
        blending: NoBlending,
        depthTest: false,
    });
    return new FullScreenQuad(material) as FullScreenQuad & { material: ShaderMaterial };
}

const blend = screenPass(accumulate, { mean: null, latest: null, share: 1, scale: 1 });

/** The left and right edge of a region, as fractions of the picture's width. */
export type Columns = [number, number];

/** The running mean of the frames of one side. */
export class Film {
    readonly #latest = new WebGLRenderTarget(1, 1, { type: HalfFloatType });
    readonly #means: WebGLRenderTarget[];

    constructor(readonly renderer: WebGLRenderer) {
        const type = renderer.extensions.has('EXT_color_buffer_float') ? FloatType : HalfFloatType;
        this.#means = [0, 1].map(
            () =>
                new WebGLRenderTarget(1, 1, {
                    type,
                    minFilter: NearestFilter,
                    magFilter: NearestFilter,
                    depthBuffer: false,
                }),
        );
    }

    get texture(): Texture {
        return this.#means[0].texture;
    }

    setSize(width: number, height: number): void {
        [this.#latest, ...this.#means].forEach((target) => target.setSize(width, height));
    }

    /** Draws a band of rows of the next frame, between two columns. A scale under 1 draws a smaller draft. */
    expose(firstRow: number, rows: number, [from, to]: Columns, scale: number, draw: () => void): void {
        const { width, height } = this.#latest;
        this.#latest.viewport.set(0, 0, Math.ceil(width * scale), Math.ceil(height * scale));
        const left = Math.max(Math.floor(from * width * scale) - 2, 0);
        this.#latest.scissor.set(left, firstRow, Math.ceil(to * width * scale) + 2 - left, rows);
        this.#latest.scissorTest = true;
        this.renderer.setRenderTarget(this.#latest);
        draw();
    }

    /**
     * Adds the frame to the mean. Frame 0 resets it, and is the noise-free approximation. It starts with a large
     * weight, which hides the noise of the first Monte Carlo frames, and that weight then falls faster than theirs.
     */
    develop(frame: number, scale: number): void {
        const { uniforms } = blend.material;
        [uniforms.mean.value, uniforms.latest.value, uniforms.scale.value] = [
            this.texture,
            this.#latest.texture,
            scale,
        ];
        uniforms.share.value = frame === 0 ? 1 : 2.5 / (frame + 16);
        this.renderer.setRenderTarget(this.#means.reverse()[0]);
        blend.render(this.renderer);
    }
}
