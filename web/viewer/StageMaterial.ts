import {
    DoubleSide,
    Matrix3,
    Matrix4,
    type IUniform,
    type Scene,
    type Texture,
    type WebGLProgramParametersWithUniforms,
} from 'three';
import skydome from '../../shaders/viewer/skydome.glsl';
import { ShadingMaterial } from '../src/ShadingMaterial.js';
import type { Skydome } from './Skydome.js';
import type { Surface } from './Surface.js';

// The mesh's own tangent, and the one that follows the coordinates of maps.
const VARYINGS = 'varying vec3 viewerTangent, viewerMapTangent;\n';

/** The package's material, with tangents for anisotropy and a progressive Monte Carlo estimate of the sky. */
export class StageMaterial extends ShadingMaterial {
    #surface?: Surface;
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

    show(surface: Surface): void {
        [this.program, this.#surface?.halves, this.normalMap].forEach((part) => part?.dispose());
        this.needsUpdate =
            !surface.normalMap !== !this.normalMap || surface.facts.hasMaps !== this.#surface?.facts.hasMaps;
        [this.#surface, this.program, this.normalMap] = [surface, surface.program, surface.normalMap];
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
        this.defines = { ...this.defines, LUSTRA_ENVIRONMENT: estimate, LUSTRA_TANGENT: grain };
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
