import {
    NoColorSpace,
    Vector2,
    type MeshStandardMaterial,
    type Texture,
    type WebGLProgramParametersWithUniforms,
} from 'three';
import { hasAlpha, mixTextures } from '../../src/gltf/mixTextures.js';
import { copySurface } from '../../src/gltf/SetMaterial.js';
import { ShadingMaterial } from '../../src/ShadingMaterial.js';
import { unfinished } from '../finishValues.js';
import type { Look } from './Wardrobe.js';

const alphaMaps = new WeakMap<Texture, Texture | null>();

/** The package's material on a part, lit by the sky itself and not by the small copy that three's materials get. */
export class PartMaterial extends ShadingMaterial {
    sky?: Texture;
    #hasOwnNormals = false;

    // Without tangents, three's bitangent follows rising v, which in glTF is down the image.
    #bitangentSign = 1;

    /** A file's own set. The scale is that by which the product is shown. */
    static like(loaded: ShadingMaterial, scale: number): PartMaterial {
        const { program, defines, flakeSize } = loaded;
        return Object.assign(new PartMaterial().copy(loaded), { program, defines, flakeSize: flakeSize * scale });
    }

    /** For an assigned part. It keeps of the part's own material what an export keeps. */
    static over(own: MeshStandardMaterial, hasNormals: boolean, hasTangents: boolean): PartMaterial {
        // The server sends the small table of the environment.
        const material = new PartMaterial({ environmentDetail: 'low', flatShading: !hasNormals });
        const { side, transparent, opacity, alphaTest, depthWrite, shadowSide, map, alphaMap } = own;
        if (own.isMeshStandardMaterial) {
            copySurface(own, material);
        }

        material.#hasOwnNormals = material.normalMap !== null;
        material.#bitangentSign = hasTangents ? 1 : -1;
        material.alphaMap = alphaMap ?? (map && (transparent || alphaTest > 0) ? alphaOf(map) : null);
        return Object.assign(material, { side, transparent, opacity, alphaTest, depthWrite, shadowSide });
    }

    wear({ surface, finish = unfinished() }: Look): void {
        const [normalMap, normalScale] = this.#hasOwnNormals
            ? [this.normalMap, this.normalScale]
            : [surface.normalMap, new Vector2(1, this.#bitangentSign)];
        this.needsUpdate = !normalMap !== !this.normalMap || !finish.map !== !this.map;
        const clearcoatNormalScale = new Vector2(1, this.#bitangentSign);
        Object.assign(this, finish, { normalMap, normalScale, clearcoatNormalScale });
        if (this.program !== surface.program) {
            this.program = surface.program;
        }
    }

    override onBeforeRender(): void {
        this.bind(true, this.sky);
    }

    // The small copy is a cube map, for which three mirrors x in the rotation. The sky itself is a panorama.
    override onBeforeCompile(shader: WebGLProgramParametersWithUniforms): void {
        super.onBeforeCompile(shader);
        const mirror = 'mat3(-1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0)';
        shader.fragmentShader = shader.fragmentShader.replace('mat3 toMap =', `$& ${mirror} *`);
    }
}

// Three reads an alpha map from its colour.
function alphaOf(map: Texture): Texture | null {
    if (!alphaMaps.has(map)) {
        const grey = (): Texture => mixTextures([map], NoColorSpace, (result, { 3: a }) => result.fill(a, 0, 3));
        alphaMaps.set(map, hasAlpha(map) ? grey() : null);
    }

    return alphaMaps.get(map)!;
}
