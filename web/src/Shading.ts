import {
    Data3DTexture,
    DataArrayTexture,
    DataTexture,
    HalfFloatType,
    LinearFilter,
    RGBAFormat,
    RGBFormat,
    UnsignedInt5999Type,
    type Texture,
} from 'three';
import type { EnvironmentDetail, EnvironmentTable } from './core/EnvironmentTable.js';
import type { Finish } from './core/finish/Finish.js';
import { patchTable } from './core/patchTable.js';
import { programSources } from './core/programSources.js';
import type { ShaderBrdf } from './core/ShaderBrdf.js';
import type { ShaderSource } from './core/ShaderSource.js';

/** A BRDF as three's shaders see it: its textures, and the code that reads them. It is a `Program`. */
export class Shading {
    readonly texture: Texture;

    /** Whether the BRDF ignores the tangent. */
    readonly isIsotropic: boolean;

    /** @internal */
    readonly hasMaps = false;

    readonly #brdf: ShaderBrdf;
    readonly #tables: Partial<Record<EnvironmentDetail, { table: EnvironmentTable; texture?: Texture }>> = {};

    /** @internal */
    constructor(brdf: ShaderBrdf) {
        const { data, size, isArray } = brdf.texels;
        const texture = isArray ? new DataArrayTexture(data, ...size) : new Data3DTexture(data, ...size);
        this.texture = filtered(Object.assign(texture, { format: RGBFormat, type: UnsignedInt5999Type }));
        this.isIsotropic = brdf.isIsotropic;
        this.#brdf = brdf;
    }

    /** @internal */
    sources(detail: EnvironmentDetail, finish: Finish): ShaderSource[] {
        return programSources(this.#brdf, this.#at(detail).table, finish);
    }

    /** @internal */
    uniforms(detail: EnvironmentDetail, withTables: boolean): Record<string, unknown> {
        const entry = this.#at(detail);
        if (withTables) {
            entry.texture ??= filtered(
                new DataTexture(entry.table.texels(), ...entry.table.size, RGBAFormat, HalfFloatType),
            );
        }

        return { lustraTexture: this.texture, lustraTable: entry.texture };
    }

    /** @internal */
    protected createTable(detail: EnvironmentDetail): EnvironmentTable {
        return patchTable(this.#brdf, detail);
    }

    /** Frees the textures on the GPU. They are uploaded again if they are used again. */
    dispose(): void {
        this.texture.dispose();
        Object.values(this.#tables).forEach((entry) => entry.texture?.dispose());
    }

    #at(detail: EnvironmentDetail): { table: EnvironmentTable; texture?: Texture } {
        return (this.#tables[detail] ??= { table: this.createTable(detail) });
    }
}

function filtered(texture: Texture): Texture {
    return Object.assign(texture, { minFilter: LinearFilter, magFilter: LinearFilter, needsUpdate: true });
}
