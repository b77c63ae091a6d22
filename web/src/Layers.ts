import type { Texture } from 'three';
import type { EnvironmentDetail } from './core/EnvironmentTable.js';
import type { Program } from './Program.js';

/** As many as a mask's three channels can tell apart. */
const MAX_LAYERS = 4;

// Each layer's code keeps its own names under a prefix, and shares only the environment.
const rename = (text: string, layer: number): string => text.replace(/\blustra(?!Prefiltered)/g, `layer${layer}`);

/** What shows these under a mask. Without a mask, the first shows alone. */
export function blendOf(layers: readonly Program[], mask?: Texture): Program | undefined {
    if (layers.length > MAX_LAYERS) {
        throw new RangeError(`A mask mixes at most ${MAX_LAYERS} sphere sets, not ${layers.length}.`);
    }

    return mask && layers.length > 0 ? new Layers([...layers], mask) : layers.at(0);
}

/** Programs that are mixed by a mask. Red, green and blue are the shares of all but the first, which has the rest. */
export class Layers implements Program {
    readonly hasMaps = true;

    constructor(
        readonly layers: readonly Program[],
        readonly mask: Texture,
    ) {}

    get isIsotropic(): boolean {
        return this.layers.every((layer) => layer.isIsotropic);
    }

    code(detail: EnvironmentDetail): string {
        const mixed = (name: string, parameters: string[]): string => {
            const terms = this.layers.map(
                (_, i) =>
                    `if (lustraShares[${i}] > 0.0) sum += lustraShares[${i}] * layer${i}${name}(${parameters.join()});`,
            );
            return `vec3 lustra${name}(vec3 ${parameters.join(', vec3 ')})
{
    vec3 sum = vec3(0.0);
    ${terms.join('\n    ')}
    return sum;
}`;
        };

        // A grey mask under two layers must not take the first one's share three times.
        const used = [1, 2, 3].map((layer) => Number(layer < this.layers.length));
        return `
${this.layers.map((layer, i) => rename(layer.code(detail), i)).join('\n')}
uniform sampler2D lustraMask;
uniform mat3 lustraMaskTransform;
vec4 lustraShares;
void lustraReadMaps(vec2 uv)
{
    // Half a level sharper than usual, as a blurred edge spills a bright layer over a dark one.
    vec3 others = texture(lustraMask, (lustraMaskTransform * vec3(uv, 1.0)).xy, -0.5).rgb * vec3(${used.join()});
    float total = others.r + others.g + others.b;
    lustraShares = vec4(max(1.0 - total, 0.0), others / max(total, 1.0));
}
${mixed('Eval', ['normal', 'tangent', 'light', 'view'])}
${mixed('Albedo', ['normal', 'tangent', 'view'])}
${mixed('Environment', ['normal', 'tangent', 'view'])}`;
    }

    uniforms(detail: EnvironmentDetail, withTables: boolean): Record<string, unknown> {
        if (this.mask.matrixAutoUpdate) {
            this.mask.updateMatrix();
        }

        const own = this.layers.flatMap((layer, i) =>
            Object.entries(layer.uniforms(detail, withTables)).map(
                ([name, value]) => [rename(name, i), value] as const,
            ),
        );
        return { ...Object.fromEntries(own), lustraMask: this.mask, lustraMaskTransform: this.mask.matrix };
    }

    dispose(): void {
        [...this.layers, this.mask].forEach((part) => part.dispose());
    }
}
