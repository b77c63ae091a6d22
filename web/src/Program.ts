import type { EnvironmentDetail } from './core/EnvironmentTable.js';
import type { Finish } from './core/finish/Finish.js';
import type { ShaderSource } from './core/ShaderSource.js';

/** All that a material needs to draw a surface. */
export interface Program {
    /** Whether the BRDF ignores the tangent. */
    readonly isIsotropic: boolean;

    /** Whether it has maps. Its code then also defines `void lustraReadMaps(vec2 uv)`, which is called first. */
    readonly hasMaps: boolean;

    /**
     * Defines `vec3 lustraEval(normal, tangent, light, view)`, which gives pi f cos, and `lustraAlbedo` and
     * `lustraEnvironment` of `(normal, tangent, view)`. It may call `lustraPrefiltered`.
     */
    sources(detail: EnvironmentDetail, finish: Finish): ShaderSource[];

    /** The values of its uniforms. Those of tables for environment light are undefined unless they are asked for. */
    uniforms(detail: EnvironmentDetail, withTables: boolean): Record<string, unknown>;

    dispose(): void;
}
