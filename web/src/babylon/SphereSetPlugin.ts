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
import { checkHooks } from './hooks.js';
import { Program, SAMPLERS } from './Program.js';
import { skyFrame } from './skyFrame.js';
import { SkyMap } from './SkyMap.js';
import { SphereSet } from './SphereSet.js';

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
};
const UNIFORMS = 'Antialias Camera MaskTransform Rotation SkyLamps SkyShape ToSky'.split(' ');

interface Serialized extends Pick<SphereSetPluginOptions, 'environmentDetail' | 'antialias' | 'anisotropyRotation'> {
    sphereSet?: string;
    sphereSets?: string[];
    mask?: unknown;
}

export interface SphereSetPluginOptions {
    sphereSet?: SphereSet;
    sphereSets?: readonly SphereSet[];
    mask?: BaseTexture;
    environmentDetail?: EnvironmentDetail;
    antialias?: boolean;
    anisotropyRotation?: number;
}

/**
 * Makes a `PBRMaterial` show a sphere set, or up to four under a mask, with Babylon's lamps, shadows and environment.
 * The albedo colour and texture tint it, and metallic and roughness do nothing. Until it has a set, the material is as
 * it was.
 */
export class SphereSetPlugin extends MaterialPluginBase {
    static {
        RegisterClass(`BABYLON.${NAME}`, this);
    }

    /**
     * Whether a highlight is widened to what a pixel covers of a curved or bumpy surface, so that it does not flicker.
     */
    antialias = true;

    /** Turns an anisotropic set's grain from the tangent toward the bitangent, in radians. */
    anisotropyRotation = 0;

    #program = new Program([], undefined, 'high');
    #isBlend = false;

    constructor(material: PBRMaterial, options: SphereSetPluginOptions = {}) {
        checkHooks(material.shaderLanguage);
        super(material, NAME, PRIORITY, DEFINES, false);
        this.#take(options);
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
        return this.mask?.isReadyOrNotBlocking() !== false && !(sky?.map?.isPending && sky.texture.isBlocking);
    }

    override prepareDefinesBeforeAttributes(defines: MaterialDefines): void {
        defines._needUVs ||= this.#program.needsUv;
    }

    override prepareDefines(defines: MaterialDefines, scene: Scene): void {
        const { id, hasGrain, hasMask, needsUv } = this.#program;
        const { maxSimultaneousLights } = this._material as PBRMaterial;
        const lights = Array.from({ length: id && maxSimultaneousLights }, (_, light) => `AREALIGHT${light}`);
        const lampCount = this.#sky(scene)?.map?.lampCount;
        const values = {
            LUSTRA_PROGRAM: id,
            LUSTRA_HAS_GRAIN: hasGrain,
            LUSTRA_HAS_MASK: hasMask,
            LUSTRA_NEEDS_UV: needsUv,
            LUSTRA_KEEPS_TERMINATOR: this.#isBlend,
            LUSTRA_LEFT_HANDED: !scene.useRightHandedSystem,
            LUSTRA_OWN_SKY: lampCount !== undefined,
            LUSTRA_SKY_LAMPS: lampCount ?? 0,
            LUSTRA_AREA_LIGHTS: lights.some((name) => defines[name]),
        };
        if (Object.entries(values).some(([name, value]) => defines[name] !== value)) {
            defines.markAsUnprocessed();
        }

        // Under its own name for area lights, Babylon waits for tables from its web site, which a set does not need.
        Object.assign(defines, values, id > 0 && { SPECULARTERM: false, AREALIGHTUSED: false });
    }

    override getSamplers(samplers: string[]): void {
        samplers.push(...SAMPLERS, 'lustraSkyAtlas');
    }

    override getUniforms(): ReturnType<MaterialPluginBase['getUniforms']> {
        return { externalUniforms: UNIFORMS.map((name) => `lustra${name}`) };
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
        return texture === this.mask;
    }

    override getActiveTextures(textures: BaseTexture[]): void {
        textures.push(...(this.mask ? [this.mask] : []));
    }

    override dispose(forceDisposeTextures?: boolean): void {
        if (forceDisposeTextures) {
            this.mask?.dispose();
        }
    }

    /** A clone shares the sets. As with Babylon's own textures, its mask is a clone. */
    override copyTo(plugin: SphereSetPlugin): void {
        plugin.#use(this.sphereSets, this.mask?.clone() ?? this.mask, this.environmentDetail, this.#isBlend);
        [plugin.antialias, plugin.anisotropyRotation] = [this.antialias, this.anisotropyRotation];
    }

    /** The sets go in whole, in base64. */
    override serialize(): Serialized {
        const { environmentDetail, antialias, anisotropyRotation } = this;
        const files = this.sphereSets.map((set) => toBase64(set.bytes));
        const sets = this.#isBlend ? { sphereSets: files } : { sphereSet: files.at(0) };
        return { ...sets, mask: this.mask?.serialize() as unknown, environmentDetail, antialias, anisotropyRotation };
    }

    override parse({ sphereSet, sphereSets, mask, ...settings }: Serialized, scene: Scene, rootUrl: string): void {
        const read = (file: string): SphereSet => new SphereSet(fromBase64(file));
        this.#take({
            ...settings,
            sphereSet: sphereSet === undefined ? undefined : read(sphereSet),
            sphereSets: sphereSets?.map(read),
            mask: mask ? (Texture.Parse(mask, scene, rootUrl) ?? undefined) : undefined,
        });
    }

    #take({ sphereSet, sphereSets, mask, environmentDetail = 'high', ...others }: SphereSetPluginOptions): void {
        this.#use(sphereSets ?? (sphereSet ? [sphereSet] : []), mask, environmentDetail, sphereSets !== undefined);
        [this.antialias, this.anisotropyRotation] = [others.antialias ?? true, others.anisotropyRotation ?? 0];
    }

    #use(
        sphereSets: readonly SphereSet[],
        mask: BaseTexture | undefined,
        detail: EnvironmentDetail,
        isBlend = this.#isBlend,
    ): void {
        [this.#program, this.#isBlend] = [new Program([...sphereSets], mask, detail), isBlend];
        this.markAllDefinesAsDirty();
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
