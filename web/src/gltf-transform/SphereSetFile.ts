import { ExtensionProperty, type IProperty, type Nullable } from '@gltf-transform/core';
import { EXTENSION_NAME } from '../core/gltfExtension.js';

interface Attributes extends IProperty {
    bytes: Uint8Array;
}

/** One `.ktx2` file from `lustra bake`. Any number of materials may share it. */
export class SphereSetFile extends ExtensionProperty<Attributes> {
    static override EXTENSION_NAME = EXTENSION_NAME;
    declare extensionName: string;
    declare propertyType: 'SphereSetFile';
    declare parentTypes: ['SphereSets'];

    protected init(): void {
        [this.extensionName, this.propertyType, this.parentTypes] = [EXTENSION_NAME, 'SphereSetFile', ['SphereSets']];
    }

    protected override getDefaults(): Nullable<Attributes> {
        return { ...(super.getDefaults() as IProperty), bytes: new Uint8Array() };
    }

    getBytes(): Uint8Array {
        return this.get('bytes');
    }

    setBytes(bytes: Uint8Array): this {
        return this.set('bytes', bytes);
    }
}
