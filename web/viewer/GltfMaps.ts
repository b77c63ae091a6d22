import { Color, SRGBColorSpace, type DataTexture, type Texture } from 'three';
import coat from '../../shaders/coat.glsl';
import roughen from '../../shaders/roughen.glsl';
import sparkle from '../../shaders/sparkle.glsl';
import gltfFinish from '../../shaders/viewer/gltf-finish.glsl';
import gltfMaps from '../../shaders/viewer/gltf-maps.glsl';
import unblurred from '../../shaders/viewer/unblurred.glsl';
import type { EnvironmentDetail } from '../src/core/EnvironmentTable.js';
import { isFinished, type Finish } from '../src/core/finish/Finish.js';
import type { ShaderSource } from '../src/core/ShaderSource.js';
import type { Program } from '../src/Program.js';

const MEAN_TEXELS = 20_000;

/** glTF's metallic-roughness material, from its maps. */
export class GltfMaps implements Program {
    readonly hasMaps = true;
    readonly meanColor: Color;

    constructor(
        readonly color: DataTexture,
        readonly packed: Texture,
        readonly grain: { anisotropy: number; anisotropyRotation: number },
    ) {
        this.meanColor = meanOf(color.image.data as Uint8Array);
    }

    get isIsotropic(): boolean {
        return this.grain.anisotropy === 0;
    }

    sources(_detail: EnvironmentDetail, finish: Finish): ShaderSource[] {
        return isFinished(finish)
            ? [
                  { files: [gltfMaps], fields: {}, stage: 'Body' },
                  { files: [roughen, coat, sparkle, gltfFinish, unblurred], fields: { RECOLORS: +finish.recolors } },
              ]
            : [{ files: [gltfMaps, unblurred], fields: {} }];
    }

    uniforms(): Record<string, unknown> {
        const { r, g, b } = this.meanColor;
        const numbers = [this.color.repeat.x, this.grain.anisotropy, this.grain.anisotropyRotation, (r + g + b) / 3];
        return { lustraBaseColor: this.color, lustraPacked: this.packed, lustraNumbers: numbers };
    }

    dispose(): void {
        [this.color, this.packed].forEach((map) => map.dispose());
    }
}

// The golden ratio spreads the samples without falling in step with the rows.
function meanOf(texels: Uint8Array): Color {
    const [sum, texel] = [new Color(0), new Color()];
    for (let sample = 0; sample < MEAN_TEXELS; sample++) {
        const at = 4 * Math.floor((((sample * 0.6180339887) % 1) * texels.length) / 4);
        sum.add(texel.setRGB(texels[at] / 255, texels[at + 1] / 255, texels[at + 2] / 255, SRGBColorSpace));
    }

    return sum.multiplyScalar(1 / MEAN_TEXELS);
}
