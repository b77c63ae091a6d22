import { Camera } from '@babylonjs/core/Cameras/camera.js';
import type { AbstractEngine } from '@babylonjs/core/Engines/abstractEngine.js';
import type { MaterialDefines } from '@babylonjs/core/Materials/materialDefines.js';
import { MaterialPluginBase } from '@babylonjs/core/Materials/materialPluginBase.js';
import type { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import type { UniformBuffer } from '@babylonjs/core/Materials/uniformBuffer.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import { RegisterClass } from '@babylonjs/core/Misc/typeStore.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { fromBase64, toBase64 } from '../core/base64.js';
import type { EnvironmentDetail } from '../core/EnvironmentTable.js';
import { isFinished, NO_FINISH, type Finish } from '../core/finish/Finish.js';
import {
    bindFinish,
    FINISH_UNIFORMS,
    finishDefines,
    finishInUse,
    finishSettings,
    isRough,
    takesRoughness,
    type FinishSettings,
} from './finish.js';
import { checkHooks } from './hooks.js';
import { Program, SAMPLERS } from './Program.js';
import { skyFrame } from './skyFrame.js';
import { SkyMap } from './SkyMap.js';
import { SphereSet } from './SphereSet.js';
import { warnOfUnusedOn } from './unused.js';

const NAME = 'SphereSetPlugin';

// After Babylon's own plugins.
const PRIORITY = 200;

const DEFINES = {
    LUSTRA_PROGRAM: 0,
    LUSTRA_HAS_GRAIN: false,
    LUSTRA_HAS_MASK: false,
    LUSTRA_NEEDS_UV: false,
    LUSTRA_KEEPS_TERMINATOR: false,
    LUSTRA_LEFT_HANDED: false,
    LUSTRA_OWN_SKY: false,
    LUSTRA_SKY_LAMPS: 0,
    LUSTRA_AREA_LIGHTS: false,
    ...finishDefines(NO_FINISH, { roughness: false, sparkleMap: false }),
};

// Babylon's defines that a set has no use for. Under its own name for area lights, Babylon waits for tables from its
// web site. And it would compile again as the coat's index of refraction leaves its default.
const SWITCHED_OFF = {
    SPECULARTERM: false,
    AREALIGHTUSED: false,
    CLEARCOAT_DEFAULTIOR: false,
    CLEARCOAT_TINT: false,
    CLEARCOAT_TINT_TEXTURE: false,
};
const UNIFORMS = 'Antialias Camera MaskTransform Rotation SkyLamps SkyShape ToSky'.split(' ');

interface Serialized extends Omit<SphereSetPluginOptions, 'sphereSet' | 'sphereSets' | 'mask' | 'sparkleTexture'> {
    sphereSet?: string;
    sphereSets?: string[];
    mask?: unknown;
    sparkleTexture?: unknown;
}

export interface SphereSetPluginOptions extends Partial<FinishSettings> {
    sphereSet?: SphereSet;
    sphereSets?: readonly SphereSet[];
    mask?: BaseTexture;
    environmentDetail?: EnvironmentDetail;
    antialias?: boolean;
    anisotropyRotation?: number;
}

const Finishable = MaterialPluginBase as unknown as new (
    ...given: ConstructorParameters<typeof MaterialPluginBase>
) => MaterialPluginBase & FinishSettings;

/**
 * Makes a `PBRMaterial` show a sphere set, or up to four under a mask, with Babylon's lamps, shadows and environment.
 * The albedo colour and texture tint it, or with `recolor` give it another colour. The material's `roughness` and
 * `clearCoat`, and the plugin's `sparkle`, add to it. Metallic does nothing. Until it has a set, the material is as it
 * was.
 */
export class SphereSetPlugin extends Finishable {
    static {
        RegisterClass(`BABYLON.${NAME}`, this);
    }

    /**
     * Whether a highlight is widened to what a pixel covers of a curved or bumpy surface, so that it does not flicker.
     */
    antialias = true;

    /** Turns an anisotropic set's grain from the tangent toward the bitangent, in radians. */
    anisotropyRotation = 0;

    #program = new Program([], undefined, 'high', NO_FINISH);
    #isBlend = false;

    constructor(material: PBRMaterial, options: SphereSetPluginOptions = {}) {
        checkHooks(material.shaderLanguage);
        super(material, NAME, PRIORITY, DEFINES, false);

        // A roughness that the material already has describes what the set replaces.
        const roughen = options.roughen ?? !isRough(material);
        this.#take({ ...options, roughen }, { ...NO_FINISH, sparkles: options.sparkle !== undefined });
        this._pluginManager._addPlugin(this);
        this._enable(true);
    }

    /** The first of `sphereSets`. To set it replaces them all. */
    get sphereSet(): SphereSet | undefined {
        return this.sphereSets.at(0);
    }

    set sphereSet(value: SphereSet | undefined) {
        this.#use(value ? [value] : [], this.mask, this.environmentDetail, false);
    }

    /**
     * Up to four, mixed by `mask`. When they are given so, a bump map brings no light to the side of the mesh that is
     * turned away from it, as in Lustra's renderer.
     */
    get sphereSets(): readonly SphereSet[] {
        return this.#program.sphereSets;
    }

    set sphereSets(value: readonly SphereSet[]) {
        this.#use(value, this.mask, this.environmentDetail, true);
    }

    /**
     * Linear data on the first `uv`. Red, green and blue are the shares of the second, third and fourth set, and the
     * first has the rest. Without a mask, the first shows alone.
     */
    get mask(): BaseTexture | undefined {
        return this.#program.mask;
    }

    set mask(value: BaseTexture | undefined) {
        this.#use(this.sphereSets, value, this.environmentDetail);
    }

    /**
     * The most look-ups of the environment for each pixel: 8 for 'high', the default; 4 for 'low', which suits phones;
     * 24 for 'best'. An anisotropic set takes 8 for 'low', and otherwise 16.
     */
    get environmentDetail(): EnvironmentDetail {
        return this.#program.detail;
    }

    set environmentDetail(value: EnvironmentDetail) {
        this.#use(this.sphereSets, this.mask, value);
    }

    override getClassName(): string {
        return NAME;
    }

    override isCompatible(): boolean {
        return true;
    }

    // As Babylon does with a texture that is loading, it waits for the sky unless the texture says not to block.
    override isReadyForSubMesh(_defines: MaterialDefines, scene: Scene): boolean {
        checkHooks(this._material.shaderLanguage);

        // On WebGL, an upload while the material is being bound would unbind one of its other textures.
        this.#program.textures(scene);
        const sky = this.#sky(scene);
        const areMapsReady = this.#maps().every((map) => map.isReadyOrNotBlocking());
        return areMapsReady && !(sky?.map?.isPending && sky.texture.isBlocking);
    }

    override prepareDefinesBeforeAttributes(defines: MaterialDefines): void {
        this.#updateFinish();
        defines._needUVs ||= this.#needsUv();
    }

    override prepareDefines(defines: MaterialDefines, scene: Scene): void {
        const { id, hasGrain, hasMask, finish } = this.#program;
        const material = this._material as PBRMaterial;
        const takes = { roughness: takesRoughness(material, this), sparkleMap: Boolean(this.sparkleTexture) };
        const lights = Array.from({ length: id && material.maxSimultaneousLights }, (_, light) => `AREALIGHT${light}`);
        const lampCount = this.#sky(scene)?.map?.lampCount;
        const values = {
            LUSTRA_PROGRAM: id,
            LUSTRA_HAS_GRAIN: hasGrain,
            LUSTRA_HAS_MASK: hasMask,
            LUSTRA_NEEDS_UV: this.#needsUv(),
            LUSTRA_KEEPS_TERMINATOR: this.#isBlend,
            LUSTRA_LEFT_HANDED: !scene.useRightHandedSystem,
            LUSTRA_OWN_SKY: lampCount !== undefined,
            LUSTRA_SKY_LAMPS: lampCount ?? 0,
            LUSTRA_AREA_LIGHTS: lights.some((name) => defines[name]),
            ...finishDefines(id > 0 ? finish : NO_FINISH, takes),
        };
        if (Object.entries(values).some(([name, value]) => defines[name] !== value)) {
            defines.markAsUnprocessed();
        }

        Object.assign(defines, values, id > 0 && SWITCHED_OFF);
    }

    override getSamplers(samplers: string[]): void {
        samplers.push(...SAMPLERS, 'lustraSkyAtlas', 'lustraSparkleMap');
    }

    override getUniforms(): ReturnType<MaterialPluginBase['getUniforms']> {
        return { externalUniforms: [...UNIFORMS.map((name) => `lustra${name}`), ...FINISH_UNIFORMS] };
    }

    override bindForSubMesh(_uniforms: UniformBuffer, scene: Scene, _engine: AbstractEngine, subMesh: SubMesh): void {
        const effect = subMesh.effect!;

        // Babylon takes the view from the camera's position even if that is orthographic.
        const camera = scene.activeCamera;
        const { x, y, z } = camera?.getDirection(Vector3.Backward(scene.useRightHandedSystem)) ?? Vector3.ZeroReadOnly;
        effect.setFloat4('lustraCamera', x, y, z, Number(camera?.mode === Camera.ORTHOGRAPHIC_CAMERA));
        effect.setFloat('lustraRotation', this.anisotropyRotation);
        effect.setFloat('lustraAntialias', Number(this.antialias));
        this.#program.bind(effect, scene);
        if (isFinished(this.#program.finish)) {
            bindFinish(effect, this._material as PBRMaterial, this);
        }

        const sky = this.#sky(scene);
        if (sky?.map) {
            sky.map.bind(effect);
            effect.setMatrix3x3('lustraToSky', Matrix.GetAsMatrix3x3(sky.rotation));
        }
    }

    // Babylon asks once for the injection points, and then for the code whenever it builds a shader.
    override getCustomCode(stage: string): Record<string, string> {
        return this.#program.code(this._material.shaderLanguage)[stage === 'vertex' ? 'vertex' : 'fragment'];
    }

    override hasTexture(texture: BaseTexture): boolean {
        return this.#maps().includes(texture);
    }

    override getActiveTextures(textures: BaseTexture[]): void {
        textures.push(...this.#maps());
    }

    override dispose(forceDisposeTextures?: boolean): void {
        if (forceDisposeTextures) {
            this.#maps().forEach((map) => map.dispose());
        }
    }

    /** A clone shares the sets. As with Babylon's own textures, its maps are clones. */
    override copyTo(plugin: SphereSetPlugin): void {
        const [mask, sparkleTexture] = [this.mask, this.sparkleTexture].map((map) => map?.clone() ?? map);
        Object.assign(plugin, finishSettings(this), { sparkleTexture });
        plugin.#use(this.sphereSets, mask, this.environmentDetail, this.#isBlend, this.#program.finish);
        [plugin.antialias, plugin.anisotropyRotation] = [this.antialias, this.anisotropyRotation];
    }

    /** The sets go in whole, in base64. */
    override serialize(): Serialized {
        const { environmentDetail, antialias, anisotropyRotation } = this;
        const files = this.sphereSets.map((set) => toBase64(set.bytes));
        const sets = this.#isBlend ? { sphereSets: files } : { sphereSet: files.at(0) };
        const [mask, sparkleTexture] = [this.mask, this.sparkleTexture].map((map): unknown => map?.serialize());
        const finish = { ...finishSettings(this), sparkleTexture };
        return { ...sets, mask, environmentDetail, antialias, anisotropyRotation, ...finish };
    }

    /** What was saved without a finish has no `roughen`, and its material's roughness stays unused. */
    override parse(saved: Serialized, scene: Scene, rootUrl: string): void {
        const { sphereSet, sphereSets, mask, sparkleTexture, ...settings } = saved;
        const readMap = (map: unknown): BaseTexture | undefined =>
            map ? (Texture.Parse(map, scene, rootUrl) ?? undefined) : undefined;
        const read = (file: string): SphereSet => new SphereSet(fromBase64(file));
        this.#take({
            ...settings,
            sphereSet: sphereSet === undefined ? undefined : read(sphereSet),
            sphereSets: sphereSets?.map(read),
            mask: readMap(mask),
            sparkleTexture: readMap(sparkleTexture),
        });
    }

    #take(options: SphereSetPluginOptions, least = NO_FINISH): void {
        const { sphereSet, sphereSets, mask, environmentDetail = 'high', ...others } = options;
        const finish = finishInUse(this._material as PBRMaterial, Object.assign(this, finishSettings(others)), least);
        const sets = sphereSets ?? (sphereSet ? [sphereSet] : []);
        this.#use(sets, mask, environmentDetail, sphereSets !== undefined, finish);
        [this.antialias, this.anisotropyRotation] = [others.antialias ?? true, others.anisotropyRotation ?? 0];
    }

    #use(
        sphereSets: readonly SphereSet[],
        mask: BaseTexture | undefined,
        detail: EnvironmentDetail,
        isBlend = this.#isBlend,
        finish: Finish = this.#program.finish,
    ): void {
        [this.#program, this.#isBlend] = [new Program([...sphereSets], mask, detail, finish), isBlend];
        this.markAllDefinesAsDirty();
    }

    // Babylon tells a plugin of no change to its material, so this runs before each frame.
    #updateFinish(): void {
        const { sphereSets, mask, detail, finish: before } = this.#program;
        const material = this._material as PBRMaterial;
        const finish = finishInUse(material, this, before);
        if ((Object.keys(finish) as (keyof Finish)[]).some((part) => finish[part] !== before[part])) {
            this.#program = new Program(sphereSets, mask, detail, finish);
        }

        if (sphereSets.length > 0) {
            warnOfUnusedOn(material, this.roughen);
        }
    }

    #maps(): BaseTexture[] {
        return [this.mask, this.sparkleTexture].flatMap((map) => map ?? []);
    }

    #needsUv(): boolean {
        return this.#program.needsUv || (this.#program.finish.sparkles && Boolean(this.sparkleTexture));
    }

    #sky(scene: Scene): { texture: BaseTexture; rotation: Matrix; map?: SkyMap } | undefined {
        const texture = (this._material as PBRMaterial).reflectionTexture ?? scene.environmentTexture;
        if (!texture || this.sphereSets.length === 0) {
            return undefined;
        }

        const { rotation, isMirrored } = skyFrame(texture, scene);
        return { texture, rotation, map: SkyMap.of(texture, isMirrored) };
    }
}
