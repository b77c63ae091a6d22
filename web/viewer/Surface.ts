import { Data3DTexture, type DataTexture } from 'three';
import { asPacked, Shading } from '../src/Shading.js';
import { SphereSet } from '../src/SphereSet.js';
import anisotropic from './anisotropic.glsl';
import { askMultipart, type MaterialRef, type Tree } from './api.js';
import { inverseCdf } from './inverseCdf.js';

export interface Facts {
    name: string;
    kind: string;
    description: string;
    bytes: number | null;
    hasMaps: boolean;
    isIsotropic: boolean;
    model: Tree | null;
    warnings: string[];
}

/** A material, ready to draw. */
export interface Surface {
    facts: Facts;
    shading: Shading;
    halves: DataTexture;
}

class AnisotropicTable extends Shading {
    override readonly glsl = anisotropic;
    override readonly numbers = [];
    override readonly texture: Data3DTexture;

    constructor(texels: Uint32Array) {
        super();
        this.texture = asPacked(new Data3DTexture(texels, 65, 65, 17 * 15));
    }
}

export async function fetchSurface(subject: MaterialRef): Promise<Surface> {
    const { facts, parts } = await askMultipart<Facts>('shading', { subject });
    const shading = facts.isIsotropic ? new SphereSet(parts.set) : new AnisotropicTable(new Uint32Array(parts.table));
    return { facts, shading, halves: inverseCdf(new Float32Array(parts.halves)) };
}
