import type { Texture } from 'three';
import layersGlsl from '../../shaders/web/layers.glsl';
import type { EnvironmentDetail } from './core/EnvironmentTable.js';
import { inLayer, type ShaderSource } from './core/ShaderSource.js';
import { floats } from './core/template.js';
import type { Program } from './Program.js';

/** One for each of a mask's three channels, and one for the remainder. */
const MAX_LAYERS = 4;

/** The program for these layers under a mask. Without a mask, the first shows alone. */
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

    sources(detail: EnvironmentDetail): ShaderSource[] {
        const hasLayer = [1, 2, 3].map((layer) => Number(layer < this.layers.length));
        return [
            ...this.layers.flatMap((program, layer) => program.sources(detail).map((source) => ({ ...source, layer }))),
            { files: [layersGlsl], fields: { HAS_LAYER: floats(...hasLayer), I: [...this.layers.keys()] } },
        ];
    }

    uniforms(detail: EnvironmentDetail, withTables: boolean): Record<string, unknown> {
        if (this.mask.matrixAutoUpdate) {
            this.mask.updateMatrix();
        }

        const own = this.layers.flatMap((layer, i) =>
            Object.entries(layer.uniforms(detail, withTables)).map(
                ([name, value]) => [inLayer(name, i), value] as const,
            ),
        );
        return { ...Object.fromEntries(own), lustraMask: this.mask, lustraMaskTransform: this.mask.matrix };
    }

    dispose(): void {
        [...this.layers, this.mask].forEach((part) => part.dispose());
    }
}
