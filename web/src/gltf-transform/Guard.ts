import {
    ExtensionProperty,
    PropertyType,
    Texture,
    TextureInfo,
    type Graph,
    type IProperty,
    type Material,
    type Nullable,
    type Property,
} from '@gltf-transform/core';
import { EXTENSION_NAME } from '../core/gltfExtension.js';

/** The attributes of a primitive that a material reads. */
export interface Needs {
    /** How many sets of texture coordinates, from the first on. */
    uvCount: number;
    tangents: boolean;
}

const UV_NAMES = ['uv0Texture', 'uv1Texture', 'uv2Texture', 'uv3Texture'] as const;

type UvName = (typeof UV_NAMES)[number];

interface Attributes extends IProperty, Record<UvName, Texture>, Record<`${UvName}Info`, TextureInfo> {
    identity: number;
    isCopy: boolean;
    normalTexture: Texture;
}

const KEY = `${EXTENSION_NAME}:guard`;

/**
 * Tells glTF-Transform's functions what they cannot see of a material, and is never written. `prune` keeps a
 * primitive's tangents and coordinates only for the textures of its default material, so a guard holds placeholders of
 * those. `dedup` and `palette` merge equal materials, so a guard may have an identity.
 */
export class Guard extends ExtensionProperty<Attributes> {
    static override EXTENSION_NAME = EXTENSION_NAME;
    declare extensionName: string;
    declare propertyType: 'SphereSetGuard';
    declare parentTypes: [PropertyType.MATERIAL];

    static of(material: Material): Guard | null {
        return material.getExtension<Guard>(KEY);
    }

    static put(material: Material, { uvCount, tangents }: Needs, identity = 0, isCopy = false): void {
        const graph = material.getGraph();
        const guard = new Guard(graph).set('identity', identity).set('isCopy', isCopy);
        const placeholder = new Placeholder(graph);
        UV_NAMES.slice(0, uvCount).forEach((name) => guard.setRef(name, placeholder));
        guard.setRef('normalTexture', tangents ? placeholder : null);
        material.setExtension(KEY, guard);
    }

    /** Whether two materials are equal but for their guards. */
    static areAlike(...materials: [Material, Material]): boolean {
        const guards = materials.map((material) => Guard.of(material));
        materials.forEach((material) => material.setExtension(KEY, null));
        const areEqual = materials[0].equals(materials[1]);
        materials.forEach((material, i) => material.setExtension(KEY, guards[i]));
        return areEqual;
    }

    protected init(): void {
        [this.extensionName, this.propertyType] = [EXTENSION_NAME, 'SphereSetGuard'];
        this.parentTypes = [PropertyType.MATERIAL];
    }

    protected override getDefaults(): Nullable<Attributes> {
        const textures = UV_NAMES.flatMap((name, texCoord) => [
            [name, null],
            [`${name}Info`, new TextureInfo(this.graph).setTexCoord(texCoord)],
        ]);
        const own = { normalTexture: null, identity: 0, isCopy: false };
        return { ...(Object.fromEntries(textures) as Attributes), ...(super.getDefaults() as IProperty), ...own };
    }

    /** Whether its material was made for one primitive, and was not in the file. */
    isCopy(): boolean {
        return this.get('isCopy');
    }
}

// It leaves the document's list of textures, so nothing compresses or writes it.
class Placeholder extends Texture {
    constructor(graph: Graph<Property>) {
        super(graph);
        graph.listParentEdges(this).forEach((edge) => edge.dispose());
    }
}
