import type { Texture } from 'three';
import type { EnvironmentDetail } from './core/EnvironmentTable.js';
import type { Finish } from './core/finish/Finish.js';
import { checkLayerCount, layeredSources, layeredUniforms } from './core/layers.js';
import type { ShaderSource } from './core/ShaderSource.js';
import type { Program } from './Program.js';

/** The program for these layers under a mask. Without a mask, the first shows alone. */
export function blendOf(layers: readonly Program[], mask?: Texture): Program | undefined {
    checkLayerCount(layers.length);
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

    sources(detail: EnvironmentDetail, finish: Finish): ShaderSource[] {
        return layeredSources(this.layers.map((layer) => layer.sources(detail, finish)));
    }

    uniforms(detail: EnvironmentDetail, withTables: boolean): Record<string, unknown> {
        if (this.mask.matrixAutoUpdate) {
            this.mask.updateMatrix();
        }

        const own = layeredUniforms(this.layers.map((layer) => layer.uniforms(detail, withTables)));
        return { ...own, lustraMask: this.mask, lustraMaskTransform: this.mask.matrix };
    }

    dispose(): void {
        [...this.layers, this.mask].forEach((part) => part.dispose());
    }
}
