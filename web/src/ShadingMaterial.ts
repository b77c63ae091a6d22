import {
    MeshStandardMaterial,
    type IUniform,
    type MeshStandardMaterialParameters,
    type Texture,
    type WebGLProgramParametersWithUniforms,
    type WebGLRenderer,
} from 'three';
import tangents from '../../shaders/tangent.glsl';
import lighting from '../../shaders/three/lighting.glsl';
import sky from '../../shaders/three/sky.glsl';
import surface from '../../shaders/three/surface.glsl';
import facing from '../../shaders/web/facing.glsl';
import type { EnvironmentDetail } from './core/EnvironmentTable.js';
import { toSharedGlsl, type SharedGlsl } from './core/ShaderSource.js';
import { fill } from './core/template.js';
import type { Program } from './Program.js';
import { checkRevision } from './revision.js';
import type { ShadingParameters } from './ShadingParameters.js';

const DECLARATIONS_CHUNK = '#include <lights_physical_pars_fragment>';
const SURFACE_CHUNK = '#include <lights_physical_fragment>';
const LIGHTS_CHUNK = '#include <lights_fragment_end>';

export type ShadingMaterialParameters = ShadingParameters<MeshStandardMaterialParameters>;

/** Three's standard material, with its BRDF replaced and all else left as it is. */
export class ShadingMaterial extends MeshStandardMaterial {
    /** Turns an anisotropic set's grain from the tangent toward the bitangent, in radians. */
    anisotropyRotation: number;

    /**
     * Turns it further: red and green are the direction, as in glTF. Blue, the strength, is not used. Set `needsUpdate`
     * after adding or removing it.
     */
    anisotropyMap: Texture | null;

    /**
     * `WebGPURenderer` copies a material's fields onto a standard node material, which would show plain white, and then
     * calls `setup`. So this throws a clear error instead.
     * @internal
     */
    readonly setup = (): never => {
        throw new Error("WebGPURenderer needs SphereSetNodeMaterial, from 'lustra-three/webgpu'.");
    };

    #program?: Program;
    #detail: EnvironmentDetail;
    #glsl?: SharedGlsl;
    readonly #uniforms: Record<string, IUniform> = {};

    constructor({
        environmentDetail = 'high',
        anisotropyRotation = 0,
        anisotropyMap = null,
        ...standard
    }: ShadingMaterialParameters = {}) {
        checkRevision();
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
        this.#use(value, this.#detail);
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
        this.#use(this.#program, value);
    }

    // The parameter stays, for the subclasses that pass it on.
    // eslint-disable-next-line @typescript-eslint/no-unused-vars
    override onBeforeRender(_renderer: WebGLRenderer): void {
        this.bind(true);
    }

    /** @internal */
    protected bind(withTables: boolean): void {
        if (this.anisotropyMap?.matrixAutoUpdate) {
            this.anisotropyMap.updateMatrix();
        }

        const values = {
            ...this.#program?.uniforms(this.#detail, withTables),
            lustraConstants: this.#glsl?.constants,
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
        this.bind(false);
        Object.assign(shader.uniforms, this.#uniforms);
        if (!this.#program || !this.#glsl) {
            return;
        }

        const defines = this.#program.hasMaps ? '#define USE_UV\n#define LUSTRA_HAS_MAPS\n' : '';
        const code = tangents + facing + fill(lighting, { PROGRAM: this.#glsl.code });
        shader.vertexShader = defines + shader.vertexShader;
        shader.fragmentShader =
            defines +
            shader.fragmentShader
                .replace(DECLARATIONS_CHUNK, `${DECLARATIONS_CHUNK}\n${code}`)
                .replace(SURFACE_CHUNK, `${SURFACE_CHUNK}\n${surface}`)
                .replace(LIGHTS_CHUNK, `${LIGHTS_CHUNK}\n${sky}`);
    }

    override customProgramCacheKey(): string {
        return this.onBeforeCompile.toString() + (this.#glsl?.code ?? '');
    }

    /** From one of three's own materials it takes what that has, and keeps all else. */
    override copy(source: MeshStandardMaterial): this {
        if (source instanceof ShadingMaterial) {
            this.environmentDetail = source.environmentDetail;
            [this.anisotropyRotation, this.anisotropyMap] = [source.anisotropyRotation, source.anisotropyMap];
        }

        const { defines } = this;
        return Object.assign(super.copy(source), { defines, needsUpdate: true });
    }

    // Only new code is compiled again. New constants and textures are uniforms.
    #use(program: Program | undefined, detail: EnvironmentDetail): void {
        const glsl = program && toSharedGlsl(program.sources(detail));
        this.needsUpdate = glsl?.code !== this.#glsl?.code;
        [this.#program, this.#detail, this.#glsl] = [program, detail, glsl];
    }
}
