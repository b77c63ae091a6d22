import * as TSL from 'three/tsl';
import {
    BackSide,
    DoubleSide,
    LightingModel,
    Matrix3,
    type LightingModelDirectInput,
    type LightingModelDirectRectAreaInput,
    type MeshStandardNodeMaterial,
    type NodeBuilder,
    type Texture,
} from 'three/webgpu';
import antialiasing from '../../../shaders/antialias.glsl';
import softCosine from '../../../shaders/soft-cosine.glsl';
import tangents from '../../../shaders/tangent.glsl';
import facing from '../../../shaders/web/facing.glsl';
import type { EnvironmentDetail } from '../core/EnvironmentTable.js';
import { FINISH_STATE, isFinished, type Finish } from '../core/finish/Finish.js';
import { ATLAS_SOURCE, LAMP_SOURCE, skySource } from '../core/sky/Sky.js';
import type { Program } from '../Program.js';
import { swizzle, tsl, turn, type Value } from './builtIns.js';
import { finishState } from './finishState.js';
import { pixelVariance } from './pixelVariance.js';
import { RectanglesNode } from './RectanglesNode.js';
import { ShaderNodes } from './ShaderNodes.js';

/** What the model reads of its material. */
export interface Surface {
    environmentDetail: EnvironmentDetail;
    anisotropyMap: Texture | null;
    finish: Finish;

    /** Whether a normal map brings no light to the side of the mesh that is turned away from it. */
    keepsTerminator: boolean;
}

interface Context {
    reflectedLight: Record<'directDiffuse' | 'indirectDiffuse', Value>;
    irradiance: Value;
    ambientOcclusion: Value;
}

interface Lights {
    getLightNodes(builder: NodeBuilder): object[];
    setupLights(builder: NodeBuilder, nodes: object[]): void;
}

type LookUp = (direction: Value, roughness: Value) => Value;

const HELPERS = { files: [facing, tangents, softCosine, antialiasing], fields: {} };
const FINISH_DIRECTIONS = ['lustraFinishNormal', 'lustraFinishUp'];

const mul = tsl('mul');
const toWorld = (direction: unknown): Value => tsl('transformDirection')(direction, TSL.cameraWorldMatrix).toVar();

/** Shades with a program in world space. An instance serves one build of a shader. */
export class SphereSetLightingModel extends LightingModel {
    readonly #program: Program;
    readonly #surface: Surface;
    readonly #code = new ShaderNodes();
    #frame!: { normal: Value; tangent: Value; view: Value; meshNormal: Value; variance: Value };
    #lookUp?: LookUp;

    constructor(program: Program, surface: Surface) {
        super();
        [this.#program, this.#surface] = [program, surface];
    }

    override start(builder: NodeBuilder): void {
        const [program, { environmentDetail: detail, finish }] = [this.#program, this.#surface];
        const uniforms = program.uniforms(detail, true);
        for (const [name, value] of Object.entries(uniforms)) {
            if (value instanceof Matrix3) {
                const latest = (): Matrix3 => program.uniforms(detail, false)[name] as Matrix3;
                uniforms[name] = TSL.uniform(value).onRenderUpdate(latest);
            }
        }

        const prefiltered: LookUp = (direction, roughness) =>
            this.#lookUp!(direction, this.#code.call('lustraWidened', roughness, this.#frame.variance));
        const sources = [HELPERS, ...(isFinished(finish) ? [FINISH_STATE] : []), ...program.sources(detail, finish)];
        this.#code.link(sources, { ...uniforms, 'lustraPrefiltered/2': prefiltered });
        if (program.hasMaps) {
            this.#code.call('lustraReadMaps', TSL.uv());
        }

        const { side } = builder.material;
        const outward = side === DoubleSide ? TSL.faceDirection : TSL.float(side === BackSide ? -1 : 1);
        const [normal, meshNormal] = [toWorld(TSL.normalView), toWorld(mul(TSL.normalViewGeometry, outward))];
        const tangent = program.isIsotropic ? tsl('vec3')(1, 0, 0) : this.#grain(builder, normal, meshNormal, outward);
        const view = this.#code.call('lustraFacing', normal, toWorld(TSL.positionViewDirection));
        const changing = this.#code.call('lustraChangingNormal', meshNormal, normal);
        const variance = pixelVariance(this.#code, builder.material as MeshStandardNodeMaterial, changing);
        this.#frame = { normal, tangent, view, meshNormal, variance };
        for (const [name, value] of Object.entries(finishState(builder, finish))) {
            this.#code.variable(name).assign(value as Value);
        }

        const { lightsNode } = builder as NodeBuilder & { lightsNode: Lights };
        lightsNode.setupLights(builder, RectanglesNode.among(lightsNode.getLightNodes(builder)));
        this.indirect(builder);
    }

    // In three, white Lambert is 1 under an intensity of pi.
    override direct({ lightDirection, lightColor, reflectedLight }: LightingModelDirectInput): void {
        const { normal, tangent, view, meshNormal, variance } = this.#frame;
        const light = toWorld(lightDirection);
        const reach = this.#surface.keepsTerminator ? tsl('step')(0, tsl('dot')(meshNormal, light)) : 1;
        const cosine = this.#code.call('lustraSoftCosine', tsl('dot')(normal, light), variance);
        const shade = this.#code.call('lustraEvalBlurred', normal, tangent, light, view, variance, cosine);
        this.#add(reflectedLight.directDiffuse as unknown as Value, mul(shade, lightColor, reach, 1 / Math.PI));
    }

    override directRectArea(lamp: LightingModelDirectRectAreaInput): void {
        const { normal, tangent, view, variance } = this.#frame;
        const inView = [tsl('sub')(lamp.lightPosition, TSL.positionView), lamp.halfWidth, lamp.halfHeight];
        const shape = inView.map((offset) => turn(TSL.cameraWorldMatrix, offset));
        const shade = this.#code.call('lustraRectangle', normal, tangent, view, ...shape, variance);
        this.#add(lamp.reflectedLight.directDiffuse as unknown as Value, mul(shade, lamp.lightColor));
    }

    /** The uniforms are those of a `SkyMap`, as nodes. */
    addOwnSky(builder: NodeBuilder, uniforms: Record<string, unknown>, lampCount: number): void {
        const { normal, tangent, view, variance } = this.#frame;
        const inMap = [normal, tangent, view].map((direction) => turn(TSL.materialEnvRotation, direction));
        this.#code.link([ATLAS_SOURCE, LAMP_SOURCE, skySource(lampCount)], uniforms);
        this.#lookUp = (direction, roughness) => this.#code.call('lustraAtlas', direction, roughness);

        // A finish's directions are turned into the map's space too, and then back for the lights that follow.
        const own = isFinished(this.#surface.finish) ? FINISH_DIRECTIONS.map((name) => this.#code.variable(name)) : [];
        const inWorld = own.map((direction) => direction.toConst());
        own.forEach((direction) => direction.assign(turn(TSL.materialEnvRotation, direction)));
        this.#addSky(builder, this.#code.call('lustraSkyLight', ...inMap, variance));
        own.forEach((direction, i) => direction.assign(inWorld[i]));
    }

    /** The look-up takes a direction in the world. */
    addPrefilteredSky(builder: NodeBuilder, lookUp: LookUp): void {
        const { normal, tangent, view } = this.#frame;
        this.#lookUp = lookUp;
        this.#addSky(builder, this.#code.call('lustraEnvironment', normal, tangent, view));
    }

    override indirect(builder: NodeBuilder): void {
        const { normal, tangent, view } = this.#frame;
        const { reflectedLight, irradiance, ambientOcclusion } = builder.context as Context;
        const sum = reflectedLight.indirectDiffuse;
        this.#add(sum, mul(this.#code.call('lustraAlbedo', normal, tangent, view), irradiance, 1 / Math.PI));
        sum.assign(mul(sum, ambientOcclusion));
    }

    // The material's colour tints all light, unless it is the body's own.
    #add(sum: Value, light: Value): void {
        sum.assign(tsl('add')(sum, this.#surface.finish.recolors ? light : mul(light, TSL.diffuseColor.rgb)));
    }

    #addSky(builder: NodeBuilder, light: Value): void {
        this.#add((builder.context as Context).reflectedLight.indirectDiffuse, mul(light, TSL.materialEnvIntensity));
    }

    #grain({ geometry }: NodeBuilder, normal: Value, meshNormal: Value, outward: unknown): Value {
        let tangent = tsl('vec4')(0);
        if (geometry.hasAttribute('tangent')) {
            tangent = mul(tsl('vec4')(toWorld(TSL.tangentView), TSL.tangentGeometry.w), outward);
        } else if (geometry.hasAttribute('uv')) {
            tangent = this.#code.call('lustraUvTangent', meshNormal, TSL.positionWorld, TSL.uv());
        }

        const direction = this.#surface.anisotropyMap
            ? tsl('sub')(mul(swizzle(TSL.materialReference('anisotropyMap', 'texture'), 'rg'), 2), 1)
            : tsl('vec2')(1, 0);
        return this.#code.call(
            'lustraGrain',
            normal,
            tangent,
            direction,
            TSL.materialReference('anisotropyRotation', 'float'),
        );
    }
}
