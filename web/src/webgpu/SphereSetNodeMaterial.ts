import * as TSL from 'three/tsl';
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
import { grownFinish, warnOfUnused, type Finish } from '../core/finish/Finish.js';
import {
    FINISH_NAMES,
    finishDefaults,
    finishNamedIn,
    finishPropertiesOf,
    warnOfUnusedOn,
} from '../FinishProperties.js';
import { blendOf } from '../Layers.js';
import { finishFromJson, fromJson, toJson, type Contents } from '../materialJson.js';
import type { Program } from '../Program.js';
import type { ShadingParameters } from '../ShadingParameters.js';
import { SkyMap } from '../SkyMap.js';
import type { SphereSet } from '../SphereSet.js';
import { tsl } from './builtIns.js';
import {
    finishNodesOf,
    MAP_NAMES,
    NO_NODES,
    NODE_NAMES,
    nodeFinishInUse,
    type FinishNodes,
    type NodeFinish,
} from './FinishNodes.js';
import { checkHooks } from './hooks.js';
import { onChange } from './onChange.js';
import { SkyNode } from './SkyNode.js';
import { SphereSetLightingModel } from './SphereSetLightingModel.js';

const TYPE = 'SphereSetNodeMaterial';

/** A change of any of these builds the shader again. */
type Compiled = Omit<Contents, 'antialias'>;

// Each does something on one of three's own node materials.
const UNUSED_NODES = 'metalness sheen iridescence transmission thickness dispersion ior specularIntensity specularColor'
    .split(' ')
    .map((name) => `${name}Node`);

type Standard = Omit<MeshStandardNodeMaterialParameters, keyof FinishNodes>;

const Finishable = MeshStandardNodeMaterial as unknown as new () => MeshStandardNodeMaterial & NodeFinish;

export interface SphereSetNodeMaterialParameters extends ShadingParameters<Standard>, Partial<FinishNodes> {
    sphereSet?: SphereSet;
    sphereSets?: readonly SphereSet[];
    mask?: Texture;
}

/**
 * For `WebGPURenderer`, what `SphereSetMaterial` and `SphereSetBlendMaterial` are for `WebGLRenderer`. Until it has a
 * set, it is a plain `MeshStandardNodeMaterial`.
 */
export class SphereSetNodeMaterial extends Finishable {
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
    #finish: Finish;
    #isFinishStale = true;

    // Which of the finish's maps, and which nodes, the shader was built with.
    #finishInputs = '';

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
        super();
        Object.assign(this, finishDefaults(), NO_NODES).setValues(standard);
        this.#finish = finishNamedIn(standard);
        [this.antialias, this.anisotropyRotation, this.anisotropyMap] = [antialias, anisotropyRotation, anisotropyMap];
        this.#use({ sphereSets, mask, environmentDetail });

        // Three swaps one `envMap` for another without a look at the shader's key, and calls no hook before it draws.
        onChange(this, ['envMap'], () => (this.needsUpdate = true));
        onChange(this, [...FINISH_NAMES, ...NODE_NAMES], () => (this.#isFinishStale = true));

        // It does read the version, which is thus the place to notice that a map's pixels have changed, or that the
        // finish needs another part.
        let { version } = this;
        Object.defineProperty(this, 'version', {
            get: () => {
                if (this.#isSkyStale?.()) {
                    this.#isSkyStale = undefined;
                    this.#skyChanges++;
                    version++;
                }

                if (this.#updateFinish()) {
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

    override setup(builder: NodeBuilder): void {
        // As on `MeshPhysicalNodeMaterial`, a coat lies on the mesh's normal unless it has a map or a node.
        const normal = (): unknown => tsl('vec3')(this.clearcoatNormalNode ?? TSL.materialClearcoatNormal);
        Object.assign(builder.context as object, {
            setupClearcoatNormal: () => tsl('subBuild')(normal(), 'NORMAL', 'vec3'),
        });
        super.setup(builder);
    }

    override setupVariants(builder: NodeBuilder): void {
        super.setupVariants(builder);
        if (this.#program) {
            TSL.OnObjectUpdate(({ material }) => warnOfUnusedOnNodes(material as SphereSetNodeMaterial));
        }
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
        const surface = { environmentDetail, anisotropyMap, finish: this.#finish, keepsTerminator: mask !== undefined };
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
        const finish = JSON.stringify(this.#finish);
        return [super.customProgramCacheKey(), ...sky, finish, ...textures.map((texture) => texture?.uuid)].join();
    }

    /** From one of three's own materials it takes colour, maps and settings, and keeps its sets and its finish. */
    override copy(source: Material): this {
        const own = source instanceof SphereSetNodeMaterial ? source : this;
        const [contents, finish, { anisotropyRotation, anisotropyMap }] = [own.#contents, own.#finish, own];

        // The roughness and metalness of one of three's materials describe what the set replaces.
        const { metalness, metalnessMap, metalnessNode } = own;
        const kept = { ...finishPropertiesOf(own), ...finishNodesOf(own), metalness, metalnessMap, metalnessNode };

        // Three would copy into the textures that are here, which others may share.
        this.#use({ mask: undefined });
        [...MAP_NAMES, 'anisotropyMap' as const, 'metalnessMap' as const].forEach((name) => (this[name] = null));
        super.copy(source);
        this.#use(contents);
        Object.assign(this, kept, { anisotropyRotation, anisotropyMap });
        return this.#resetFinish(finish);
    }

    override toJSON(meta?: JSONMeta): MaterialJSON {
        const contents = { ...this.#contents, antialias: this.antialias };
        return toJson(TYPE, contents, this, meta, (shared) => super.toJSON(shared));
    }

    override fromJSON(json: MaterialJSON, textures: Record<string, Texture>): this {
        const { antialias, ...contents } = fromJson(json, textures);
        this.antialias = antialias;
        this.#use(contents);
        const finish = this.#finish;
        Object.assign(super.fromJSON(json, textures), finishFromJson(json, textures));
        return this.#resetFinish(finish);
    }

    static #watchSky(this: void, material: Material, isStale: () => boolean): void {
        (material as SphereSetNodeMaterial).#isSkyStale = isStale;
    }

    // Forgets any part that grew from a value which three assigned on the way.
    #resetFinish(finish: Finish): this {
        [this.#finish, this.#isFinishStale] = [finish, true];
        return Object.assign(this, { needsUpdate: true });
    }

    // Tells whether the shader must be built again.
    #updateFinish(): boolean {
        if (!this.#isFinishStale) {
            return false;
        }

        const finish = grownFinish(this.#finish, nodeFinishInUse(this));
        const inputs = [...MAP_NAMES.map((name) => this[name] !== null), ...NODE_NAMES.map((name) => this[name]?.id)];
        const hasChanged = finish !== this.#finish || inputs.join() !== this.#finishInputs;
        [this.#finish, this.#finishInputs, this.#isFinishStale] = [finish, inputs.join(), false];
        return hasChanged;
    }

    #use(changes: Partial<Compiled>): void {
        const contents = { ...this.#contents, ...changes };
        this.#program = blendOf(contents.sphereSets, contents.mask);
        this.#contents = { ...contents, sphereSets: [...contents.sphereSets] };
        this.needsUpdate = true;
    }
}

function warnOfUnusedOnNodes(material: SphereSetNodeMaterial): void {
    warnOfUnusedOn(material);
    UNUSED_NODES.filter((name) => Reflect.get(material, name)).forEach(warnOfUnused);
}
