import type { Effect } from '@babylonjs/core/Materials/effect.js';
import type { ShaderLanguage } from '@babylonjs/core/Materials/shaderLanguage.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { EnvironmentDetail } from '../core/EnvironmentTable.js';
import { FINISH_STATE, isFinished, type Finish } from '../core/finish/Finish.js';
import { checkLayerCount, layeredSources, layeredUniforms, MAX_LAYERS } from '../core/layers.js';
import { inLayer, toGlsl, type ShaderSource } from '../core/ShaderSource.js';
import { injections, type Injections } from './injections.js';
import type { SphereSet } from './SphereSet.js';
import { uvTransform } from './uvTransform.js';

/** Every texture that a program may read. */
export const SAMPLERS = [undefined, ...Array(MAX_LAYERS).keys()]
    .flatMap((layer) => ['lustraTexture', 'lustraTable'].map((name) => inLayer(name, layer)))
    .concat('lustraMask');

const ids = new Map<string, number>([['', 0]]);

/** The code and the textures that show some sets under a mask. Without a mask, the first shows alone. */
export class Program {
    /** Babylon tells shaders apart by their defines, so each text gets a number. It is 0 without a set. */
    readonly id: number;

    readonly hasMask: boolean;
    readonly hasGrain: boolean;
    readonly needsUv: boolean;

    readonly #shown: readonly SphereSet[];
    readonly #sources: ShaderSource[];
    #code?: Injections;

    constructor(
        readonly sphereSets: readonly SphereSet[],
        readonly mask: BaseTexture | undefined,
        readonly detail: EnvironmentDetail,
        readonly finish: Finish,
    ) {
        checkLayerCount(sphereSets.length);
        this.hasMask = Boolean(mask) && sphereSets.length > 0;
        this.#shown = this.hasMask ? sphereSets : sphereSets.slice(0, 1);
        this.hasGrain = this.#shown.some((set) => !set.isIsotropic);
        this.needsUv = this.hasMask || this.hasGrain;
        const layers = this.#shown.map((set) => set.sources(detail, finish));
        const state = layers.length > 0 && isFinished(finish) ? [FINISH_STATE] : [];
        this.#sources = [...state, ...(this.hasMask ? layeredSources(layers) : layers.flat())];
        const text = toGlsl(this.#sources);
        this.id = ids.get(text) ?? ids.size;
        ids.set(text, this.id);
    }

    /** Without a set it names the same points, and puts nothing there. A material has one language for life. */
    code(language: ShaderLanguage): Injections {
        if (!this.#code) {
            this.#code = injections(this.#sources, language);
            for (const stage of this.id === 0 ? Object.values(this.#code) : []) {
                Object.keys(stage).forEach((point) => (stage[point] = ''));
            }
        }

        return this.#code;
    }

    /** The sets' textures by their names. Those that are not yet on the GPU are uploaded. */
    textures(scene: Scene): Record<string, BaseTexture> {
        const layers = this.#shown.map((set) => set.textures(scene, this.detail));
        return this.hasMask ? layeredUniforms(layers) : (layers.at(0) ?? {});
    }

    bind(effect: Effect, scene: Scene): void {
        for (const [name, texture] of Object.entries(this.textures(scene))) {
            effect.setTexture(name, texture);
        }

        if (this.hasMask && this.mask) {
            effect.setTexture('lustraMask', this.mask);
            effect.setMatrix3x3('lustraMaskTransform', uvTransform(this.mask));
        }
    }
}
