import { LinearFilter, RGBFormat, UnsignedInt5999Type, type Texture, type WebGLRenderer } from 'three';
import type { EnvironmentDetail, EnvironmentTable } from './EnvironmentTable.js';
import { PatchTable } from './PatchTable.js';

/** A BRDF as a shader sees it: one texture, and the code that reads it. It is a `ShaderBrdf` and a `Program`. */
export abstract class Shading {
    /** @internal */
    abstract readonly glsl: string;

    /** @internal */
    abstract readonly numbers: readonly number[];

    abstract readonly texture: Texture;

    /** Whether the tangent is of no account. */
    abstract readonly isIsotropic: boolean;

    /** @internal */
    readonly hasMaps = false;

    readonly #tables: Partial<Record<EnvironmentDetail, EnvironmentTable>> = {};

    /** @internal */
    code(detail: EnvironmentDetail): string {
        return `${this.glsl}\n${this.#table(detail).code}`;
    }

    /** @internal */
    uniforms(detail: EnvironmentDetail, renderer?: WebGLRenderer): Record<string, unknown> {
        const table = this.#table(detail);
        return {
            lustraTexture: this.texture,
            lustraNumbers: this.numbers,
            lustraTable: renderer && table.texture(renderer),
            lustraTableNumbers: table.numbers,
        };
    }

    /** @internal */
    protected createTable(detail: EnvironmentDetail): EnvironmentTable {
        return new PatchTable(this, detail);
    }

    /** Frees the textures on the GPU. They are uploaded again if they are used again. */
    dispose(): void {
        this.texture.dispose();
        Object.values(this.#tables).forEach((table) => table.dispose());
    }

    #table(detail: EnvironmentDetail): EnvironmentTable {
        return (this.#tables[detail] ??= this.createTable(detail));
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
