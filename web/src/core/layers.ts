import layersGlsl from '../../../shaders/web/layers.glsl';
import { inLayer, type ShaderSource } from './ShaderSource.js';
import { floats } from './template.js';

/** One for each of a mask's three channels, and one for the remainder. */
export const MAX_LAYERS = 4;

export function checkLayerCount(count: number): void {
    if (count > MAX_LAYERS) {
        throw new RangeError(`A mask mixes at most ${MAX_LAYERS} sphere sets, not ${count}.`);
    }
}

/** One program from those of the layers, on the further uniforms `lustraMask` and `lustraMaskTransform`. */
export function layeredSources(layers: readonly ShaderSource[][]): ShaderSource[] {
    const hasLayer = [1, 2, 3].map((layer) => Number(layer < layers.length));
    return [
        ...layers.flatMap((sources, layer) => sources.map((source) => ({ ...source, layer }))),
        { files: [layersGlsl], fields: { HAS_LAYER: floats(...hasLayer), I: [...layers.keys()] } },
    ];
}

/** The layers' uniforms, under the names that they have in that program. */
export function layeredUniforms<Value>(layers: readonly Record<string, Value>[]): Record<string, Value> {
    return Object.fromEntries(
        layers.flatMap((own, layer) => Object.entries(own).map(([name, value]) => [inLayer(name, layer), value])),
    );
}
