import type { EnvironmentDetail, EnvironmentTable } from './core/EnvironmentTable.js';
import { StoredSet } from './core/StoredSet.js';
import { Shading } from './Shading.js';

/** The contents of a `.ktx2` file from `lustra bake`. Any number of materials may share one. */
export class SphereSet extends Shading {
    readonly layout: 'aligned' | 'anisotropic' | 'classic';

    /** What the set was baked from. */
    readonly origin: string;

    /** @internal */
    readonly stored: StoredSet;

    /** Reads the bytes of a file, and throws an `Error` that says what is wrong if they are not a sphere set. */
    constructor(file: ArrayBuffer | Uint8Array) {
        const stored = new StoredSet(file);
        super(stored);
        [this.stored, this.layout, this.origin] = [stored, stored.layout, stored.origin];
    }

    /** @internal */
    protected override createTable(detail: EnvironmentDetail): EnvironmentTable {
        return this.stored.createTable(detail);
    }
}
