import { Camera } from '@babylonjs/core/Cameras/camera.js';
import { AbstractEngine } from '@babylonjs/core/Engines/abstractEngine.js';
import type { MaterialDefines } from '@babylonjs/core/Materials/materialDefines.js';
import { MaterialPluginBase } from '@babylonjs/core/Materials/materialPluginBase.js';
import type { PBRMaterial } from '@babylonjs/core/Materials/PBR/pbrMaterial.js';
import type { UniformBuffer } from '@babylonjs/core/Materials/uniformBuffer.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { RegisterClass } from '@babylonjs/core/Misc/typeStore.js';
import type { Scene } from '@babylonjs/core/scene.js';
import lighting from '../../../shaders/babylon/lighting.glsl';
import surface from '../../../shaders/babylon/surface.glsl';
import total from '../../../shaders/babylon/total.glsl';
import vertex from '../../../shaders/babylon/vertex.glsl';
import tangents from '../../../shaders/tangent.glsl';
import facing from '../../../shaders/web/facing.glsl';
import { fromBase64, toBase64 } from '../core/base64.js';
import type { EnvironmentDetail } from '../core/EnvironmentTable.js';
import { fill } from '../core/template.js';
import { SphereSet } from './SphereSet.js';

const NAME = 'SphereSetPlugin';

// The releases between the two that the tests run. The plugin reaches into Babylon's shader, which may change in any.
const [MAJOR, OLDEST, NEWEST] = [9, 31, 37];

// After Babylon's own plugins.
const PRIORITY = 200;

const DEFINES = { LUSTRA_PROGRAM: 0, LUSTRA_HAS_GRAIN: false, LUSTRA_LEFT_HANDED: false };
const VARYING = 'varying vec4 vLustraTangent;\n';

// Babylon tells shaders apart by their defines, so each text gets a number.
const programs = new Map<string, number>();

interface Serialized {
    sphereSet?: string;
    environmentDetail: EnvironmentDetail;
    anisotropyRotation: number;
}

export interface SphereSetPluginOptions {
    sphereSet?: SphereSet;
    environmentDetail?: EnvironmentDetail;
    anisotropyRotation?: number;
}

/**
 * Makes a `PBRMaterial` show a sphere set, under Babylon's lamps, shadows and environment. The albedo colour and
 * texture tint it, and metallic and roughness do nothing. Until it has a set, the material is as it was.
 */
export class SphereSetPlugin extends MaterialPluginBase {
    static {
        RegisterClass(`BABYLON.${NAME}`, this);
    }

    /** Turns an anisotropic set's grain from the tangent toward the bitangent, in radians. */
    anisotropyRotation: number;

    #sphereSet?: SphereSet;
    #detail: EnvironmentDetail;

    constructor(material: PBRMaterial, options: SphereSetPluginOptions = {}) {
        const [major, minor] = AbstractEngine.Version.split('.').map(Number);
        if (major !== MAJOR || minor < OLDEST || minor > NEWEST) {
            throw new Error(
                `lustra-babylon works with Babylon.js ${MAJOR}.${OLDEST} to ${MAJOR}.${NEWEST}, and this is ` +
                    `${AbstractEngine.Version}. Install one of those, or a later lustra-babylon.`,
            );
        }

        super(material, NAME, PRIORITY, DEFINES, false);
        this.#sphereSet = options.sphereSet;
        this.#detail = options.environmentDetail ?? 'high';
        this.anisotropyRotation = options.anisotropyRotation ?? 0;
        this._pluginManager._addPlugin(this);
        this._enable(true);
    }

    /** May change at any time. */
    get sphereSet(): SphereSet | undefined {
        return this.#sphereSet;
    }

    set sphereSet(value: SphereSet | undefined) {
        this.#sphereSet = value;
        this.markAllDefinesAsDirty();
    }

    /**
     * The most look-ups of the environment for each pixel: 8 for 'high', the default; 4 for 'low', which suits phones;
     * 24 for 'best'. An anisotropic set takes 8 for 'low', and otherwise 16.
     */
    get environmentDetail(): EnvironmentDetail {
        return this.#detail;
    }

    set environmentDetail(value: EnvironmentDetail) {
        this.#detail = value;
        this.markAllDefinesAsDirty();
    }

    override getClassName(): string {
        return NAME;
    }

    override prepareDefinesBeforeAttributes(defines: MaterialDefines): void {
        defines._needUVs ||= this.#sphereSet?.isIsotropic === false;
    }

    override prepareDefines(defines: MaterialDefines, scene: Scene): void {
        const code = this.#sphereSet?.code(this.#detail);
        if (code && !programs.has(code)) {
            programs.set(code, programs.size + 1);
        }

        Object.assign(defines, code && { SPECULARTERM: false }, {
            LUSTRA_PROGRAM: code ? programs.get(code) : 0,
            LUSTRA_HAS_GRAIN: this.#sphereSet?.isIsotropic === false,
            LUSTRA_LEFT_HANDED: !scene.useRightHandedSystem,
        });
    }

    override getSamplers(samplers: string[]): void {
        samplers.push('lustraTexture', 'lustraTable');
    }

    override getUniforms(): ReturnType<MaterialPluginBase['getUniforms']> {
        return {
            ubo: [
                { name: 'lustraCamera', size: 4, type: 'vec4' },
                { name: 'lustraRotation', size: 1, type: 'float' },
            ],
            fragment: 'uniform vec4 lustraCamera;\nuniform float lustraRotation;',
        };
    }

    override bindForSubMesh(uniforms: UniformBuffer, scene: Scene): void {
        // Babylon takes the view from the camera's position even if that is orthographic.
        const camera = scene.activeCamera;
        const { x, y, z } = camera?.getDirection(Vector3.Backward(scene.useRightHandedSystem)) ?? Vector3.ZeroReadOnly;
        uniforms.updateFloat4('lustraCamera', x, y, z, Number(camera?.mode === Camera.ORTHOGRAPHIC_CAMERA));
        uniforms.updateFloat('lustraRotation', this.anisotropyRotation);
        for (const [name, texture] of Object.entries(this.#sphereSet?.textures(scene, this.#detail) ?? {})) {
            uniforms.setTexture(name, texture);
        }
    }

    // Babylon asks once for the injection points, and then for the code whenever it builds a shader.
    override getCustomCode(stage: string): Record<string, string> {
        const program = this.#sphereSet?.code(this.#detail);
        const used = (code: string): string => (program ? code : '');
        return stage === 'vertex'
            ? { CUSTOM_VERTEX_DEFINITIONS: used(VARYING), CUSTOM_VERTEX_MAIN_END: used(vertex) }
            : {
                  CUSTOM_FRAGMENT_DEFINITIONS: used(
                      VARYING + facing + tangents + fill(lighting, { PROGRAM: program ?? '' }),
                  ),
                  CUSTOM_FRAGMENT_BEFORE_LIGHTS: used(surface),
                  CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION: used(total),
              };
    }

    /** The set goes in whole, in base64. Babylon clones a material by this too. */
    override serialize(): Serialized {
        const { environmentDetail, anisotropyRotation } = this;
        return { sphereSet: this.#sphereSet && toBase64(this.#sphereSet.bytes), environmentDetail, anisotropyRotation };
    }

    override parse({ sphereSet, environmentDetail, anisotropyRotation }: Serialized): void {
        this.sphereSet = sphereSet === undefined ? undefined : new SphereSet(fromBase64(sphereSet));
        [this.environmentDetail, this.anisotropyRotation] = [environmentDetail, anisotropyRotation];
    }
}
