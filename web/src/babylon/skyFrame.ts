import { Constants } from '@babylonjs/core/Engines/constants.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { Scene } from '@babylonjs/core/scene.js';

const SWAP_X_AND_Z = Matrix.FromArray([0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1]);

/** Takes a direction of the scene to where `readSky` has it, by the steps of Babylon's own look-up. */
export function sceneToPanorama(texture: BaseTexture, scene: Scene): Matrix {
    const y = texture.coordinatesMode === Constants.TEXTURE_INVCUBIC_MODE ? -1 : 1;
    const z = texture.invertZ === scene.useRightHandedSystem ? 1 : -1;
    return texture.getReflectionTextureMatrix().multiply(Matrix.Scaling(1, y, z)).multiply(SWAP_X_AND_Z);
}

/**
 * The rotation from Lustra's right-handed space to that of a sky. Where the scene shows its map mirrored, the sky is
 * made of a mirrored panorama, as a mirrored frame would mirror an anisotropic material too.
 */
export function skyFrame(texture: BaseTexture, scene: Scene): { rotation: Matrix; isMirrored: boolean } {
    const turn = Matrix.Scaling(1, 1, scene.useRightHandedSystem ? 1 : -1).multiply(sceneToPanorama(texture, scene));
    const isMirrored = turn.determinant() < 0;
    return { rotation: isMirrored ? turn.multiply(Matrix.Scaling(1, 1, -1)) : turn, isMirrored };
}
