import {
    DataTexture,
    LinearFilter,
    LinearMipmapLinearFilter,
    NoColorSpace,
    RepeatWrapping,
    SRGBColorSpace,
    type Texture,
} from 'three';
import anisotropic from '../../shaders/viewer/anisotropic.glsl';
import gltfMaps from '../../shaders/viewer/gltf-maps.glsl';
import unblurred from '../../shaders/viewer/unblurred.glsl';
import type { ShaderSource } from '../src/core/ShaderSource.js';
import { Layers } from '../src/Layers.js';
import type { Program } from '../src/Program.js';
import { Shading } from '../src/Shading.js';
import { SphereSet } from '../src/SphereSet.js';
import { askMultipart, type MaterialRef, type Note, type Tree } from './api.js';
import { inverseCdf } from './inverseCdf.js';
import { streakTaps } from './streak.js';

interface MapFacts {
    name: string;
    width: number;
    height: number;
    repeat: number;
}

/** How a material with maps is drawn: as layers under a mask, or without any as glTF's maps. */
interface MappedFacts {
    layers: number;
    maps: MapFacts[];
    anisotropy: number;
    anisotropyRotation: number;
    notes: Note[];
}

export interface Facts {
    name: string;
    kind: string;
    description: string;
    bytes: number | null;
    hasMaps: boolean;
    isIsotropic: boolean;
    model: Tree | null;

    /** Only in the answer to a request for the facts alone. */
    notes?: Note[];
    surface: MappedFacts | null;
}

/** A material, ready to draw. */
export interface Surface {
    facts: Facts;
    program: Program;
    normalMap: Texture | null;
    halves: DataTexture;

    /** Whether its program can shade the sky in a few look-ups. If not, the streak and the albedo do. */
    hasTable: boolean;
    streak: number[];
    albedo: Float32Array;
}

function anisotropicTable(data: Uint32Array<ArrayBuffer>): Shading {
    const texels = { data, size: [65, 65, 17 * 15], isArray: false } as const;
    return new Shading({ source: { files: [anisotropic, unblurred], fields: {} }, isIsotropic: false, texels });
}

class GltfMaps implements Program {
    readonly hasMaps = true;

    constructor(
        readonly color: Texture,
        readonly packed: Texture,
        readonly facts: MappedFacts,
    ) {}

    get isIsotropic(): boolean {
        return this.facts.anisotropy === 0;
    }

    sources(): ShaderSource[] {
        return [{ files: [gltfMaps, unblurred], fields: {} }];
    }

    uniforms(): Record<string, unknown> {
        const numbers = [this.color.repeat.x, this.facts.anisotropy, this.facts.anisotropyRotation];
        return { lustraBaseColor: this.color, lustraPacked: this.packed, lustraNumbers: numbers };
    }

    dispose(): void {
        [this.color, this.packed].forEach((map) => map.dispose());
    }
}

export async function fetchSurface(subject: MaterialRef): Promise<Surface> {
    const { facts, parts } = await askMultipart<Facts>('shading', { subject });
    const uniform = (suffix: number | '' = ''): Program =>
        `set${suffix}` in parts
            ? new SphereSet(parts[`set${suffix}`])
            : anisotropicTable(new Uint32Array(parts[`table${suffix}`]));
    const { surface } = facts;
    const maps = new Map(surface?.maps.map((map) => [map.name, toTexture(map, parts[map.name])]));
    const layers = Array.from({ length: surface?.layers ?? 0 }, (_, layer) => uniform(layer));
    const [color, mask] = [maps.get('basecolor'), maps.get('mask')];
    const program =
        surface && color
            ? new GltfMaps(color, maps.get('metallic-roughness')!, surface)
            : mask
              ? new Layers(layers, mask)
              : (layers.at(0) ?? uniform());
    const [streak, albedo] = [streakTaps(new Float32Array(parts.halves)), new Float32Array(parts.albedo)];
    const halves = inverseCdf(new Float32Array(parts.halves));
    const hasTable = program instanceof GltfMaps || !Object.keys(parts).some((name) => name.startsWith('table'));
    return { facts, program, normalMap: maps.get('normal') ?? null, halves, hasTable, streak, albedo };
}

function toTexture({ name, width, height, repeat }: MapFacts, texels: ArrayBuffer): Texture {
    const texture = new DataTexture(new Uint8Array(texels), width, height);
    texture.repeat.setScalar(repeat);
    return Object.assign(texture, {
        colorSpace: name === 'basecolor' ? SRGBColorSpace : NoColorSpace,
        anisotropy: 8,
        flipY: true,
        generateMipmaps: true,
        minFilter: LinearMipmapLinearFilter,
        magFilter: LinearFilter,
        wrapS: RepeatWrapping,
        wrapT: RepeatWrapping,
        needsUpdate: true,
    });
}
