import {
    ExtensionProperty,
    PropertyType,
    RefList,
    TextureChannel,
    TextureInfo,
    type IProperty,
    type Nullable,
    type Texture,
} from '@gltf-transform/core';
import { FINISH_DEFAULTS } from '../core/finish/Finish.js';
import {
    EXTENSION_NAME,
    factorDefaults,
    TEXTURE_NAMES,
    type Factors,
    type TextureName,
} from '../core/gltfExtension.js';
import type { SphereSetFile } from './SphereSetFile.js';

/** The finish's numbers, under their names in the extension. */
export interface Values extends Factors {
    flakeSize: number;
    clearcoatNormalScale: number;
}

interface Attributes extends IProperty, Record<TextureName, Texture>, Record<`${TextureName}Info`, TextureInfo> {
    sets: RefList<SphereSetFile>;
    values: Record<string, unknown>;
}

const { R, G, B } = TextureChannel;

// Texture compression keeps these channels, and takes the others for unused.
const USES: Record<TextureName, { channels: number; isColor?: true }> = {
    maskTexture: { channels: R | G | B },
    colorTexture: { channels: R | G | B, isColor: true },
    roughnessTexture: { channels: G },
    sparkleTexture: { channels: R },
    clearcoatTexture: { channels: R },
    clearcoatRoughnessTexture: { channels: G },
    clearcoatNormalTexture: { channels: R | G | B },
};

/** The extension on one material: its sets, and the finish over them. */
export class SphereSets extends ExtensionProperty<Attributes> {
    static override EXTENSION_NAME = EXTENSION_NAME;
    declare extensionName: string;
    declare propertyType: 'SphereSets';
    declare parentTypes: [PropertyType.MATERIAL];

    protected init(): void {
        [this.extensionName, this.propertyType] = [EXTENSION_NAME, 'SphereSets'];
        this.parentTypes = [PropertyType.MATERIAL];
    }

    protected override getDefaults(): Nullable<Attributes> {
        const textures = TEXTURE_NAMES.flatMap((name) => [
            [name, null],
            [`${name}Info`, new TextureInfo(this.graph, `${name}Info`)],
        ]);
        return {
            ...(Object.fromEntries(textures) as Attributes),
            ...(super.getDefaults() as IProperty),
            sets: new RefList<SphereSetFile>(),
            values: { ...factorDefaults(), flakeSize: FINISH_DEFAULTS.flakeSize, clearcoatNormalScale: 1 },
        };
    }

    listSets(): SphereSetFile[] {
        return this.listRefs('sets');
    }

    addSet(set: SphereSetFile): this {
        return this.addRef('sets', set);
    }

    getValues(): Values {
        return structuredClone(this.get('values')) as unknown as Values;
    }

    /** Changes those that are given. The material's standard fit does not follow. */
    setValues(values: Partial<Values>): this {
        return this.set('values', { ...this.get('values'), ...structuredClone(values) });
    }

    getTexture(name: TextureName): Texture | null {
        return this.getRef(name);
    }

    /** It is null without that texture. */
    getTextureInfo(name: TextureName): TextureInfo | null {
        return this.getRef(name) && this.getRef(`${name}Info`);
    }

    setTexture(name: TextureName, texture: Texture | null): this {
        return this.setRef(name, texture, USES[name]);
    }
}
