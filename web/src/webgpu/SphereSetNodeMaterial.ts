import {
    MaterialLoader,
    MeshStandardNodeMaterial,
    type EnvironmentNode,
    type JSONMeta,
    type Material,
    type MaterialJSON,
    type MeshStandardNodeMaterialParameters,
    type NodeBuilder,
    type PhysicalLightingModel,
    type Texture,
} from 'three/webgpu';
import type { EnvironmentDetail } from '../core/EnvironmentTable.js';
import { finishDefaults } from '../FinishProperties.js';
import { blendOf } from '../Layers.js';
import { fromJson, toJson, type Contents } from '../materialJson.js';
import type { Program } from '../Program.js';
import type { ShadingParameters } from '../ShadingParameters.js';
import { SkyMap } from '../SkyMap.js';
import type { SphereSet } from '../SphereSet.js';
import { checkHooks } from './hooks.js';
import { SkyNode } from './SkyNode.js';
import { SphereSetLightingModel } from './SphereSetLightingModel.js';

const TYPE = 'SphereSetNodeMaterial';

/** A change of any of these builds the shader again. */
type Compiled = Omit<Contents, 'antialias'>;

export interface SphereSetNodeMaterialParameters extends ShadingParameters<MeshStandardNodeMaterialParameters> {
    sphereSet?: SphereSet;
    sphereSets?: readonly SphereSet[];
    mask?: Texture;
}

/**
 * For `WebGPURenderer`, what `SphereSetMaterial` and `SphereSetBlendMaterial` are for `WebGLRenderer`. Until it has a
 * set, it is a plain `MeshStandardNodeMaterial`.
 */
export class SphereSetNodeMaterial extends MeshStandardNodeMaterial {
    static {
        MaterialLoader.registerMaterial(TYPE, this);
    }

    readonly isSphereSetNodeMaterial = true;

    /** As on `SphereSetMaterial`. */
    antialias: boolean;

    /** Turns an anisotropic set's grain from the tangent toward the bitangent, in radians. */
    anisotropyRotation: number;

    /** Turns it further: red and green are the direction, as in glTF. Set `needsUpdate` after adding or removing it. */
    anisotropyMap: Texture | null;

    #contents: Compiled = { sphereSets: [], environmentDetail: 'high' };
    #program?: Program;

    // How often a shader was found to be built for another kind of sky.
    #skyChanges = 0;
    #isSkyStale?: () => boolean;

    constructor({
        sphereSet,
        sphereSets = sphereSet ? [sphereSet] : [],
        mask,
        environmentDetail = 'high',
        antialias = true,
        anisotropyRotation = 0,
        anisotropyMap = null,
        ...standard
    }: SphereSetNodeMaterialParameters = {}) {
        checkHooks();
        super(standard);
        [this.antialias, this.anisotropyRotation, this.anisotropyMap] = [antialias, anisotropyRotation, anisotropyMap];
        this.#use({ sphereSets, mask, environmentDetail });

        // Three swaps one `envMap` for another without a look at the shader's key, and calls no hook before it draws.
        let { envMap } = this;
        Object.defineProperty(this, 'envMap', {
            get: () => envMap,
            set: (value: Texture | null) => ([this.needsUpdate, envMap] = [value !== envMap, value]),
        });

        // It does read the version, which is thus the place to notice that a map's pixels have changed.
        let { version } = this;
        Object.defineProperty(this, 'version', {
            get: () => {
                if (this.#isSkyStale?.()) {
                    this.#isSkyStale = undefined;
                    this.#skyChanges++;
                    version++;
                }

                return version;
            },
            set: (value: number) => (version = value),
        });
    }

    /** The first of `sphereSets`. To set it replaces them all. */
    get sphereSet(): SphereSet | undefined {
        return this.sphereSets.at(0);
    }

    set sphereSet(value: SphereSet | undefined) {
        this.sphereSets = value ? [value] : [];
    }

    /** Up to four, mixed by `mask`. Each change builds the shader again. */
    get sphereSets(): readonly SphereSet[] {
        return this.#contents.sphereSets;
    }

    set sphereSets(sphereSets: readonly SphereSet[]) {
        this.#use({ sphereSets });
    }

    /** As on `SphereSetBlendMaterial`. With one, a normal map brings no light to the far side of the mesh. */
    get mask(): Texture | undefined {
        return this.#contents.mask;
    }

    set mask(mask: Texture | undefined) {
        this.#use({ mask });
    }

    /** As on `SphereSetMaterial`. */
    get environmentDetail(): EnvironmentDetail {
        return this.#contents.environmentDetail;
    }

    set environmentDetail(environmentDetail: EnvironmentDetail) {
        this.#use({ environmentDetail });
    }

    override setupEnvironment(builder: NodeBuilder): EnvironmentNode | null {
        const own = super.setupEnvironment(builder);
        if (!own?.envNode || !this.#program) {
            return own;
        }

        return new SkyNode(own.envNode, SphereSetNodeMaterial.#watchSky) as unknown as EnvironmentNode;
    }

    override setupLightingModel(): PhysicalLightingModel {
        const { environmentDetail, anisotropyMap, mask } = this;
        const surface = { environmentDetail, anisotropyMap, keepsTerminator: mask !== undefined };
        return this.#program
            ? (new SphereSetLightingModel(this.#program, surface) as unknown as PhysicalLightingModel)
            : super.setupLightingModel();
    }

    // Three refreshes the uniforms of a material without nodes only when a property that it knows has changed.
    override setupObserver(builder: NodeBuilder): ReturnType<MeshStandardNodeMaterial['setupObserver']> {
        return Object.assign(super.setupObserver(builder), { hasNode: true });
    }

    override customProgramCacheKey(): string {
        const textures = [...this.sphereSets.map((set) => set.texture), this.mask];
        const sky = this.#program ? [SkyMap.of(this.envMap)?.lampCount, this.#skyChanges] : [];
        return [super.customProgramCacheKey(), ...sky, ...textures.map((texture) => texture?.uuid)].join();
    }

    /** From one of three's own materials it takes what that has, and keeps all else. */
    override copy(source: Material): this {
        const own = source instanceof SphereSetNodeMaterial ? source : this;
        const [contents, { anisotropyRotation, anisotropyMap }] = [own.#contents, own];

        // Three would copy into the textures that are here, which others may share.
        this.#use({ mask: undefined });
        this.anisotropyMap = null;
        super.copy(source);
        this.#use(contents);
        return Object.assign(this, { anisotropyRotation, anisotropyMap });
    }

    override toJSON(meta?: JSONMeta): MaterialJSON {
        const contents = { ...this.#contents, antialias: this.antialias };
        return toJson(TYPE, contents, finishDefaults(), meta, (shared) => super.toJSON(shared));
    }

    override fromJSON(json: MaterialJSON, textures: Record<string, Texture>): this {
        const { antialias, ...contents } = fromJson(json, textures);
        this.antialias = antialias;
        this.#use(contents);
        return super.fromJSON(json, textures);
    }

    static #watchSky(this: void, material: Material, isStale: () => boolean): void {
        (material as SphereSetNodeMaterial).#isSkyStale = isStale;
    }

    #use(changes: Partial<Compiled>): void {
        const contents = { ...this.#contents, ...changes };
        this.#program = blendOf(contents.sphereSets, contents.mask);
        this.#contents = { ...contents, sphereSets: [...contents.sphereSets] };
        this.needsUpdate = true;
    }
}
