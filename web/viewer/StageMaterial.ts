import {
    Color,
    DoubleSide,
    Matrix3,
    Matrix4,
    Texture,
    type IUniform,
    type Scene,
    type WebGLProgramParametersWithUniforms,
} from 'three';
import skydome from '../../shaders/viewer/skydome.glsl';
import { NO_FINISH } from '../src/core/finish/Finish.js';
import type { Program } from '../src/Program.js';
import { ShadingMaterial } from '../src/ShadingMaterial.js';
import { unfinished, type FinishValues } from './finishValues.js';
import type { Skydome } from './Skydome.js';
import type { Surface } from './Surface.js';

// The mesh's own tangent, and the one that follows the coordinates of maps.
const VARYINGS = 'varying vec3 viewerTangent, viewerMapTangent;\n';

/** The package's material, with tangents for anisotropy and a progressive Monte Carlo estimate of the sky. */
export class StageMaterial extends ShadingMaterial {
    #surface?: Surface;
    #finish?: FinishValues;
    #environment?: Texture;
    readonly #uniforms: Record<string, IUniform> = Object.fromEntries(
        [
            'skyRadiance',
            'skyInverseCdf',
            'halfInverseCdf',
            'skyRotation',
            'skyStrength',
            'skyFrame',
            'streakTaps',
            'streakAlbedo',
        ].map((name) => [name, { value: null }]),
    );

    constructor() {
        // The frames are jittered, and their mean has no aliasing.
        super({ side: DoubleSide, antialias: false });

        // The table is used only for the first frame and while something moves, when speed matters most.
        this.environmentDetail = 'low';
        this.defines = { ...this.defines, LUSTRA_KEEPS_TERMINATOR: '' };
    }

    /** Tells whether anything has changed. */
    show(surface: Surface, finish?: FinishValues): boolean {
        const [old, oldFinish] = [this.#surface, this.#finish];
        if (surface !== old) {
            [old?.program, old?.halves, old?.normalMap].forEach((part) => part?.dispose());
        }

        this.needsUpdate =
            !surface.normalMap !== !this.normalMap ||
            !finish?.map !== !this.map ||
            !finish !== !oldFinish ||
            surface.facts.hasMaps !== old?.facts.hasMaps;
        Object.assign(this, finish ?? unfinished(), { normalMap: surface.normalMap });
        [this.#surface, this.#finish] = [surface, finish];
        if (surface !== old || !finish !== !oldFinish) {
            this.program = finish ? surface.program : withoutFinish(surface.program);
        }

        return surface !== old || textOf(finish) !== textOf(oldFinish);
    }

    /** Frame 0 is the quick one, from a few look-ups of the prefiltered sky. */
    prepare(scene: Scene, sky: Skydome, frame: number): void {
        const uniforms = this.#uniforms;
        uniforms.skyRadiance.value = sky.radiance;
        uniforms.skyInverseCdf.value = sky.inverseCdf;
        uniforms.halfInverseCdf.value = this.#surface?.halves;
        uniforms.skyRotation.value = new Matrix3()
            .setFromMatrix4(new Matrix4().makeRotationFromEuler(scene.environmentRotation))
            .transpose();
        uniforms.skyStrength.value = scene.environmentIntensity;
        uniforms.skyFrame.value = frame;
        [uniforms.streakTaps.value, uniforms.streakAlbedo.value] = [this.#surface?.streak, this.#surface?.albedo];

        // Two programs, as some GPUs pay for both sides of a branch.
        const estimate = frame > 0 ? 'viewerSkydome' : this.#surface?.hasTable ? 'viewerLookUps' : 'viewerStreak';
        this.#environment = this.#surface?.hasTable ? sky.radiance : sky.prefiltered;
        this.needsUpdate = estimate !== this.defines?.LUSTRA_ENVIRONMENT;
        const grain = this.#surface?.facts.hasMaps ? 'viewerMapTangent' : 'viewerTangent';
        const VIEWER_FINISHED = Number(this.#finish !== undefined);
        this.defines = { ...this.defines, LUSTRA_ENVIRONMENT: estimate, LUSTRA_TANGENT: grain, VIEWER_FINISHED };
    }

    override onBeforeRender(): void {
        this.bind(this.#surface?.hasTable === true, this.#environment);
    }

    override onBeforeCompile(shader: WebGLProgramParametersWithUniforms): void {
        Object.assign(shader.uniforms, this.#uniforms);
        shader.vertexShader = shader.vertexShader.replace(
            'void main() {',
            `attribute vec3 grain, mapGrain;\n${VARYINGS}void main() {\n` +
                'viewerTangent = mat3(modelViewMatrix) * grain;\nviewerMapTangent = mat3(modelViewMatrix) * mapGrain;',
        );

        // The frame is drawn into half floats, which a lamp in a mirror would overflow.
        shader.fragmentShader = shader.fragmentShader
            .replace('void main() {', `${VARYINGS}${skydome}\nvoid main() {`)
            .replace('#include <opaque_fragment>', 'gl_FragColor = vec4(clamp(outgoingLight, 0.0, 6e4), 1.0);');
        super.onBeforeCompile(shader);
    }
}

// A texture's own JSON would hold all its texels, and a colour's is rounded.
const keyOf = (value: unknown): unknown =>
    value instanceof Texture ? value.uuid : value instanceof Color ? value.toArray() : value;

const textOf = (finish?: FinishValues): string => JSON.stringify(Object.values(finish ?? {}).map(keyOf));

// The package keeps a finish in the shader once it has had one, which would slow every later material.
const withoutFinish = (program: Program): Program => ({
    isIsotropic: program.isIsotropic,
    hasMaps: program.hasMaps,
    sources: (detail) => program.sources(detail, NO_FINISH),
    uniforms: (detail, withTables) => program.uniforms(detail, withTables),
    dispose: () => program.dispose(),
});
