import { MeshStandardMaterial, type IUniform, type Texture, type WebGLProgramParametersWithUniforms, type WebGLRenderer } from 'three';
import lighting from './lighting.glsl';
import { DIVISIONS, type EnvironmentDetail } from './LobeTable.js';
import { VIEWS } from './ReflectanceGrid.js';
import type { Shading } from './Shading.js';

const PHYSICAL_CHUNK = '#include <lights_physical_pars_fragment>';

/** Three's standard material, with its BRDF replaced and all else left as it is. */
export class ShadingMaterial<T extends Shading> extends MeshStandardMaterial {
    #shading?: T;
    #detail: EnvironmentDetail = 'high';
    readonly #uniforms: Record<string, IUniform> = {
        lustraTexture: { value: null },
        lustraNumbers: { value: [] },
        lustraLobes: { value: null },
    };

    /** @internal */
    get shading(): T | undefined {
        return this.#shading;
    }

    /** @internal */
    set shading(value: T | undefined) {
        this.needsUpdate = value?.glsl !== this.#shading?.glsl;
        this.#shading = value;
    }

    /** 'low' takes a quarter of the environment's look-ups, for phones. Small bright lamps in the map may then show as spots. */
    get environmentDetail(): EnvironmentDetail {
        return this.#detail;
    }

    set environmentDetail(value: EnvironmentDetail) {
        this.needsUpdate = value !== this.#detail;
        this.#detail = value;
    }

    override onBeforeRender(renderer: WebGLRenderer): void {
        this.bind(this.#shading?.lobes(renderer, this.#detail).texture);
    }

    /** @internal */
    protected bind(lobes?: Texture): void {
        this.#uniforms.lustraTexture.value = this.#shading?.texture ?? null;
        this.#uniforms.lustraNumbers.value = this.#shading?.numbers ?? [];
        this.#uniforms.lustraLobes.value = lobes ?? null;
    }

    override onBeforeCompile(shader: WebGLProgramParametersWithUniforms): void {
        Object.assign(shader.uniforms, this.#uniforms);
        if (this.#shading) {
            const sizes = `#define LUSTRA_VIEWS ${VIEWS}\n#define LUSTRA_PATCHES ${DIVISIONS[this.#detail] ** 2}`;
            shader.fragmentShader = shader.fragmentShader.replace(PHYSICAL_CHUNK, [PHYSICAL_CHUNK, sizes, this.#shading.glsl, lighting].join('\n'));
        }
    }

    override customProgramCacheKey(): string {
        return this.onBeforeCompile.toString() + this.#detail + (this.#shading?.glsl ?? '');
    }

    override copy(source: ShadingMaterial<T>): this {
        this.shading = source.shading;
        this.environmentDetail = source.environmentDetail;
        return super.copy(source);
    }
}
