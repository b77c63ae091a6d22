import { LinearFilter, RGBFormat, UnsignedInt5999Type, type Texture, type WebGLRenderer } from 'three';
import { DIVISIONS, LobeTable, type EnvironmentDetail } from './LobeTable.js';

/** A BRDF as a shader sees it: one texture, and the code that reads it. */
export abstract class Shading {
    /**
     * Defines `vec3 lustraReflect(vec3 normal, vec3 light, vec3 view)`, which gives pi f cos.
     * @internal
     */
    abstract readonly glsl: string;

    /**
     * The values of the uniform `lustraNumbers`, if the code has one.
     * @internal
     */
    abstract readonly numbers: readonly number[];

    abstract readonly texture: Texture;

    readonly #lobes: Partial<Record<EnvironmentDetail, LobeTable>> = {};

    /** @internal */
    lobes(renderer: WebGLRenderer, detail: EnvironmentDetail): LobeTable {
        return (this.#lobes[detail] ??= new LobeTable(renderer, this, DIVISIONS[detail]));
    }

    /** Frees the textures on the GPU. They are uploaded again if they are used again. */
    dispose(): void {
        this.texture.dispose();
        Object.values(this.#lobes).forEach((table) => table.texture.dispose());
    }
}

/**
 * Declares a texture's data as packed RGB9E5, to be filtered linearly.
 * @internal
 */
export function asPacked<T extends Texture>(texture: T): T {
    texture.format = RGBFormat;
    texture.type = UnsignedInt5999Type;
    texture.minFilter = texture.magFilter = LinearFilter;
    texture.needsUpdate = true;
    return texture;
}
