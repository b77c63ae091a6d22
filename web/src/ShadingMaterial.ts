import {
    MeshStandardMaterial,
    type IUniform,
    type MeshStandardMaterialParameters,
    type Texture,
    type WebGLProgramParametersWithUniforms,
    type WebGLRenderer,
} from 'three';
import tangents from '../../src/Lustra.Runtime/Anisotropic/tangent.glsl';
import type { EnvironmentDetail } from './EnvironmentTable.js';
import lighting from './lighting.glsl';
import type { Program } from './Program.js';
import surface from './surface.glsl';
import { fill } from './template.js';

const DECLARATIONS_CHUNK = '#include <lights_physical_pars_fragment>';
const SURFACE_CHUNK = '#include <lights_physical_fragment>';

export interface ShadingMaterialParameters extends Omit<
    MeshStandardMaterialParameters,
    'roughness' | 'roughnessMap' | 'metalness' | 'metalnessMap'
> {
    environmentDetail?: EnvironmentDetail;
    anisotropyRotation?: number;
    anisotropyMap?: Texture | null;
}

/** Three's standard material, with its BRDF replaced and all else left as it is. */
export class ShadingMaterial extends MeshStandardMaterial {
    /** Turns an anisotropic set's grain from the tangent toward the bitangent, in radians. */
    anisotropyRotation: number;

    /**
     * Turns it further: red and green are the direction, as in glTF. Blue, the strength, is not used. Set `needsUpdate`
     * after adding or removing it.
     */
    anisotropyMap: Texture | null;

    #program?: Program;
    #detail: EnvironmentDetail;
    readonly #uniforms: Record<string, IUniform> = {};

    constructor({
        environmentDetail = 'high',
        anisotropyRotation = 0,
        anisotropyMap = null,
        ...standard
    }: ShadingMaterialParameters = {}) {
        super(standard);
        this.#detail = environmentDetail;
        this.anisotropyRotation = anisotropyRotation;
        this.anisotropyMap = anisotropyMap;
    }

    /** @internal */
    get program(): Program | undefined {
        return this.#program;
    }

    /** @internal */
    set program(value: Program | undefined) {
        const before = this.#code();
        this.#program = value;
        this.needsUpdate = this.#code() !== before;
    }

    /**
     * The renderer passes tangents to any material for which this is above 0.
     * @internal
     */
    get anisotropy(): number {
        return this.#program?.isIsotropic === false ? 1 : 0;
    }

    /**
     * The most look-ups of the environment for each pixel: 8 for 'high', the default; 4 for 'low', which suits phones;
     * 24 for 'best'. An anisotropic set takes 8 for 'low', and otherwise 16.
     */
    get environmentDetail(): EnvironmentDetail {
        return this.#detail;
    }

    set environmentDetail(value: EnvironmentDetail) {
        this.needsUpdate = value !== this.#detail;
        this.#detail = value;
    }

    override onBeforeRender(renderer: WebGLRenderer): void {
        this.bind(renderer);
    }

    /**
     * Without a renderer, no table for environment light is made.
     * @internal
     */
    protected bind(renderer?: WebGLRenderer): void {
        if (this.anisotropyMap?.matrixAutoUpdate) {
            this.anisotropyMap.updateMatrix();
        }

        const values = {
            ...this.#program?.uniforms(this.#detail, renderer),
            lustraRotation: this.anisotropyRotation,
            anisotropyMap: this.anisotropyMap,
            anisotropyMapTransform: this.anisotropyMap?.matrix,
        };
        for (const [name, value] of Object.entries(values)) {
            const uniform = (this.#uniforms[name] ??= { value: null });
            uniform.value = value === undefined ? (uniform.value as unknown) : value;
        }
    }

    override onBeforeCompile(shader: WebGLProgramParametersWithUniforms): void {
        this.bind();
        Object.assign(shader.uniforms, this.#uniforms);
        if (!this.#program) {
            return;
        }

        const defines = this.#program.hasMaps ? '#define USE_UV\n#define LUSTRA_HAS_MAPS\n' : '';
        shader.vertexShader = defines + shader.vertexShader;
        shader.fragmentShader =
            defines +
            shader.fragmentShader
                .replace(DECLARATIONS_CHUNK, `${DECLARATIONS_CHUNK}\n${this.#code()}`)
                .replace(SURFACE_CHUNK, `${SURFACE_CHUNK}\n${surface}`);
    }

    override customProgramCacheKey(): string {
        return this.onBeforeCompile.toString() + this.#code();
    }

    override copy(source: ShadingMaterial): this {
        this.program = source.program;
        this.environmentDetail = source.environmentDetail;
        [this.anisotropyRotation, this.anisotropyMap] = [source.anisotropyRotation, source.anisotropyMap];
        return super.copy(source);
    }

    #code(): string {
        const program = this.#program;
        const grain = program?.isIsotropic === false ? `uniform float lustraRotation;\n${tangents}` : '';
        return program ? grain + fill(lighting, { PROGRAM: program.code(this.#detail) }) : '';
    }
}
