import type { AbstractEngine } from '@babylonjs/core/Engines/abstractEngine.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import '@babylonjs/core/Engines/Extensions/engine.rawTexture.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';

export const LINEAR = Constants.TEXTURE_BILINEAR_SAMPLINGMODE;
export const RGB9E5 = Constants.TEXTURETYPE_UNSIGNED_INT_5_9_9_9_REV;

/** On WebGPU, Babylon would pad texels that are called RGB with a fourth number, though these are packed. */
export function rgb9e5Format(engine: AbstractEngine): number {
    return engine.isWebGPU ? Constants.TEXTUREFORMAT_RGBA : Constants.TEXTUREFORMAT_RGB;
}

export function clamped(texture: BaseTexture): BaseTexture {
    const clamp = Constants.TEXTURE_CLAMP_ADDRESSMODE;
    return Object.assign(texture, { wrapU: clamp, wrapV: clamp, wrapR: clamp, anisotropicFilteringLevel: 1 });
}
