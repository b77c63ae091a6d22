import {
    MeshStandardMaterial,
    type IUniform,
    type MeshStandardMaterialParameters,
    type Scene,
    type Texture,
    type WebGLProgramParametersWithUniforms,
    type WebGLRenderer,
} from 'three';
import antialiasing from '../../shaders/antialias.glsl';
import softCosine from '../../shaders/soft-cosine.glsl';
import tangents from '../../shaders/tangent.glsl';
import lighting from '../../shaders/three/lighting.glsl';
import sky from '../../shaders/three/sky.glsl';
import surface from '../../shaders/three/surface.glsl';
import facing from '../../shaders/web/facing.glsl';
import type { EnvironmentDetail } from './core/EnvironmentTable.js';
import { grownFinish, type Finish } from './core/finish/Finish.js';
import { toGlsl, toSharedGlsl, type SharedGlsl } from './core/ShaderSource.js';
import { ATLAS_SOURCE, LAMP_SOURCE, skySource } from './core/sky/Sky.js';
import { fill } from './core/template.js';
import {
    finishDefaults,
    finishInUse,
    finishNamedIn,
    finishPropertiesOf,
    warnOfUnusedOn,
    type FinishProperties,
} from './FinishProperties.js';
import { finishCode, finishMapsKey, finishUniforms, transformOf } from './finishShader.js';
import { checkHooks, DECLARATIONS_CHUNK, LIGHTS_END_CHUNK, SURFACE_CHUNK, VERTEX_CHUNK } from './hooks.js';
import { keepUnderAssignment } from './keepUnderAssignment.js';
import type { Program } from './Program.js';
import type { ShadingParameters } from './ShadingParameters.js';
import { SkyMap } from './SkyMap.js';

// Three takes the names of a program's uniforms once, when it is compiled.
const NO_SKY = { lustraSkyAtlas: undefined, lustraSkyShape: undefined, lustraSkyLamps: undefined };

export type ShadingMaterialParameters = ShadingParameters<MeshStandardMaterialParameters>;

const Finishable = MeshStandardMaterial as new () => MeshStandardMaterial & FinishProperties;

/** Three's standard material, with its BRDF replaced and all else left as it is. */
export class ShadingMaterial extends Finishable {
    static {
        for (const name of ['onBeforeCompile', 'onBeforeRender']) {
            keepUnderAssignment(this.prototype, name, (ours, theirs) => function (...given) {
                ours.apply(this, given);
                theirs.apply(this, given);
            });
        }

        keepUnderAssignment(this.prototype, 'customProgramCacheKey', (ours, theirs) => function () {
            return [ours.call(this), theirs.call(this)].join();
        });
    }

    /**
     * Whether a highlight is widened to what a pixel covers of a curved or bumpy surface, so that it does not flicker.
     */
    antialias: boolean;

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
    #finish: Finish;
    #finishMaps = '';
    #glsl?: SharedGlsl;

    // Undefined where the environment is left to three's prefilter. A first frame shows what it is.
    #lampCount?: number = 0;
    readonly #uniforms: Record<string, IUniform> = {};

    constructor({
        environmentDetail = 'high',
        antialias = true,
        anisotropyRotation = 0,
        anisotropyMap = null,
        ...standard
    }: ShadingMaterialParameters = {}) {
        checkHooks();
        super();
        Object.assign(this, finishDefaults()).setValues(standard);
        this.#finish = finishNamedIn(standard);
        this.#detail = environmentDetail;
        this.antialias = antialias;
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
     * The renderer passes tangents to any material for which this is above 0. It does not for a coat's normals alone.
     * @internal
     */
    get anisotropy(): number {
        return this.#program?.isIsotropic === false || (this.clearcoat > 0 && this.clearcoatNormalMap) ? 1 : 0;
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

    override onBeforeRender(_renderer: WebGLRenderer, scene?: Scene): void {
        this.bind(true, this.envMap ?? scene?.environment);
    }

    /** @internal */
    protected bind(withTables: boolean, environment?: Texture | null): void {
        this.#updateFinish();
        const skyMap = this.#program && SkyMap.of(environment);
        if (environment && this.#lampCount !== skyMap?.lampCount) {
            [this.#lampCount, this.needsUpdate] = [skyMap?.lampCount, true];
        }

        const values = {
            ...this.#program?.uniforms(this.#detail, withTables),
            ...(skyMap?.uniforms ?? NO_SKY),
            ...finishUniforms(this),
            lustraConstants: this.#glsl?.constants,
            lustraAntialias: Number(this.antialias),
            lustraRotation: this.anisotropyRotation,
            anisotropyMap: this.anisotropyMap,
            anisotropyMapTransform: transformOf(this.anisotropyMap),
        };
        for (const [name, value] of Object.entries(values)) {
            const uniform = (this.#uniforms[name] ??= { value: null });
            uniform.value = value === undefined ? (uniform.value as unknown) : value;
        }
    }

    override onBeforeCompile(shader: WebGLProgramParametersWithUniforms): void {
        this.bind(false);
        Object.assign(shader.uniforms, this.#uniforms);
        if (!this.#program || !this.#glsl || shader.fragmentShader.includes(surface)) {
            return;
        }

        const finish = finishCode(this.#finish, this);
        const defines = finish.defines + (this.#program.hasMaps ? '#define USE_UV\n#define LUSTRA_HAS_MAPS\n' : '');
        const ownsSky = this.#lampCount !== undefined;
        const atlas = ownsSky ? toGlsl([ATLAS_SOURCE]) : '';
        const skyLight = ownsSky ? toGlsl([LAMP_SOURCE, skySource(this.#lampCount!)]) : '';
        const code = [
            ownsSky ? '#define LUSTRA_OWN_SKY' : '',
            tangents + facing + softCosine + antialiasing + finish.declarations,
            fill(lighting, { ATLAS: atlas, PROGRAM: `${this.#glsl.code}\n${skyLight}` }),
        ].join('\n');
        shader.vertexShader =
            defines +
            finish.vertexDeclarations +
            shader.vertexShader.replace(VERTEX_CHUNK, `${finish.vertex}\n${VERTEX_CHUNK}`);
        shader.fragmentShader =
            defines +
            shader.fragmentShader
                .replace(DECLARATIONS_CHUNK, `${DECLARATIONS_CHUNK}\n${code}`)
                .replace(SURFACE_CHUNK, `${SURFACE_CHUNK}\n${surface}\n${finish.surface}`)
                .replace(LIGHTS_END_CHUNK, `${sky}\n${LIGHTS_END_CHUNK}`);
    }

    override customProgramCacheKey(): string {
        return [this.onBeforeCompile.toString(), this.#lampCount, this.#finishMaps, this.#glsl?.code].join();
    }

    /** From one of three's own materials it takes colour, maps and settings, and keeps its set and its finish. */
    override copy(source: MeshStandardMaterial): this {
        if (source instanceof ShadingMaterial) {
            [this.environmentDetail, this.antialias] = [source.environmentDetail, source.antialias];
            [this.anisotropyRotation, this.anisotropyMap] = [source.anisotropyRotation, source.anisotropyMap];
        }

        // The roughness and metalness of one of three's materials describe what the set replaces.
        const own = source instanceof ShadingMaterial ? source : this;
        const { metalness, metalnessMap } = own;
        const kept = { ...finishPropertiesOf(own), metalness, metalnessMap, defines: this.defines };
        return Object.assign(super.copy(source), kept, { needsUpdate: true });
    }

    #updateFinish(): void {
        const [finish, maps] = [grownFinish(this.#finish, finishInUse(this)), finishMapsKey(this)];
        if (finish !== this.#finish || maps !== this.#finishMaps) {
            [this.#finish, this.#finishMaps] = [finish, maps];
            this.#use(this.#program, this.#detail);
            this.needsUpdate = true;
        }

        if (this.#program) {
            warnOfUnusedOn(this);
        }
    }

    // Only new code is compiled again. New constants and textures are uniforms.
    #use(program: Program | undefined, detail: EnvironmentDetail): void {
        const glsl = program && toSharedGlsl(program.sources(detail, this.#finish));
        this.needsUpdate = glsl?.code !== this.#glsl?.code;
        [this.#program, this.#detail, this.#glsl] = [program, detail, glsl];
    }
}
