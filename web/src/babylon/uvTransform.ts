import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';

// Where a texture's matrix has the 3 x 3 one.
const PLACES = [0, 1, 2, 4, 5, 6, 8, 9, 10];

/** The matrix that takes (u, v, 1) to a place on the texture. */
export function uvTransform(texture: BaseTexture): Float32Array {
    const { m } = texture.getTextureMatrix();
    return Float32Array.from(PLACES, (at) => m[at]);
}
