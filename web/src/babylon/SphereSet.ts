import { Constants } from '@babylonjs/core/Engines/constants.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { RawTexture2DArray } from '@babylonjs/core/Materials/Textures/rawTexture2DArray.js';
import { RawTexture3D } from '@babylonjs/core/Materials/Textures/rawTexture3D.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { EnvironmentDetail, EnvironmentTable } from '../core/EnvironmentTable.js';
import type { Finish } from '../core/finish/Finish.js';
import { programSources } from '../core/programSources.js';
import type { ShaderSource } from '../core/ShaderSource.js';
import { StoredSet } from '../core/StoredSet.js';
import { clamped, LINEAR, RGB9E5, rgb9e5Format } from './rawTextures.js';

/** The contents of a `.ktx2` file from `lustra bake`. Any number of materials and scenes may share one. */
export class SphereSet {
    readonly layout: 'aligned' | 'anisotropic' | 'classic';

    /** Whether the BRDF ignores the tangent. */
    readonly isIsotropic: boolean;

    /** What the set was baked from. */
    readonly origin: string;

    readonly #stored: StoredSet;
    readonly #tables: Partial<Record<EnvironmentDetail, EnvironmentTable>> = {};
    readonly #textures = new Map<Scene, Partial<Record<EnvironmentDetail | 'set', BaseTexture>>>();

    /** Reads the bytes of a file, and throws an `Error` that says what is wrong if they are not a sphere set. */
    constructor(file: ArrayBuffer | Uint8Array) {
        this.#stored = new StoredSet(file);
        ({ layout: this.layout, isIsotropic: this.isIsotropic, origin: this.origin } = this.#stored);
    }

    static async load(url: string | URL, options?: RequestInit): Promise<SphereSet> {
        const response = await fetch(url, options);
        if (!response.ok) {
            throw new Error(`Could not fetch ${url}: ${response.status} ${response.statusText}`);
        }

        return new SphereSet(await response.arrayBuffer());
    }

    /** @internal */
    get bytes(): Uint8Array {
        return this.#stored.bytes;
    }

    /** @internal */
    sources(detail: EnvironmentDetail, finish: Finish): ShaderSource[] {
        return programSources(this.#stored, this.#table(detail), finish);
    }

    /** @internal */
    textures(scene: Scene, detail: EnvironmentDetail): Record<'lustraTexture' | 'lustraTable', BaseTexture> {
        const made = this.#textures.get(scene) ?? {};
        if (!this.#textures.has(scene)) {
            this.#textures.set(scene, made);
            scene.onDisposeObservable.addOnce(() => this.#textures.delete(scene));
        }

        return {
            lustraTexture: (made.set ??= this.#upload(scene)),
            lustraTable: (made[detail] ??= uploadTable(this.#table(detail), scene)),
        };
    }

    /** Frees the textures on the GPU. They are uploaded again if they are used again. */
    dispose(): void {
        this.#textures.forEach((made) => Object.values(made).forEach((texture) => texture.dispose()));
        this.#textures.clear();
    }

    #table(detail: EnvironmentDetail): EnvironmentTable {
        return (this.#tables[detail] ??= this.#stored.createTable(detail));
    }

    #upload(scene: Scene): BaseTexture {
        const { data, size, isArray } = this.#stored.texels;
        const Kind = isArray ? RawTexture2DArray : RawTexture3D;
        return clamped(new Kind(data, ...size, rgb9e5Format(scene.getEngine()), scene, false, false, LINEAR, RGB9E5));
    }
}

function uploadTable(table: EnvironmentTable, scene: Scene): BaseTexture {
    const type = Constants.TEXTURETYPE_HALF_FLOAT;
    return clamped(RawTexture.CreateRGBATexture(table.texels(), ...table.size, scene, false, false, LINEAR, type));
}
