import {
    Color,
    DataTexture,
    LinearFilter,
    LinearMipmapLinearFilter,
    NoColorSpace,
    RepeatWrapping,
    SRGBColorSpace,
    type Texture,
} from 'three';
import anisotropic from '../../shaders/viewer/anisotropic.glsl';
import unblurred from '../../shaders/viewer/unblurred.glsl';
import { Layers } from '../src/Layers.js';
import type { Program } from '../src/Program.js';
import { Shading } from '../src/Shading.js';
import { SphereSet } from '../src/SphereSet.js';
import { askMultipart, type MaterialRef, type Note, type Tree } from './api.js';
import { GltfMaps } from './GltfMaps.js';
import { inverseCdf } from './inverseCdf.js';
import { streakTaps } from './streak.js';

interface MapFacts {
    name: string;
    width: number;
    height: number;
    repeat: number;
}

/** How a material with maps is drawn: as layers under a mask, or without any as glTF's maps. */
export interface MappedFacts {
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

    /** Whether a baked set stands in for an anisotropic table, so that it can take a finish. */
    isStandIn?: boolean;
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

/** With `needsSets`, it can take a finish. Without `flipY`, its maps suit glTF's coordinates, whose v runs down. */
export async function fetchSurface(subject: MaterialRef, needsSets = false, flipY = true): Promise<Surface> {
    const { facts, parts } = await askMultipart<Facts>('shading', { subject, needsSets });
    const { surface } = facts;
    const layers = Array.from({ length: surface?.layers ?? 1 }, (_, layer) =>
        `set${layer}` in parts
            ? new SphereSet(parts[`set${layer}`])
            : anisotropicTable(new Uint32Array(parts[`table${layer}`])),
    );
    const maps = toTextures(surface, parts, flipY);
    const [color, mask] = [maps.get('basecolor'), maps.get('mask')];
    const program =
        surface && color
            ? new GltfMaps(color, maps.get('metallic-roughness')!, surface)
            : mask
              ? new Layers(layers, mask)
              : layers[0];
    const [streak, albedo] = [streakTaps(new Float32Array(parts.halves)), new Float32Array(parts.albedo)];
    const halves = inverseCdf(new Float32Array(parts.halves));
    const hasTable = layers.every((layer) => layer instanceof SphereSet);
    return { facts, program, normalMap: maps.get('normal') ?? null, halves, hasTable, streak, albedo };
}

/** The colour that a finish replaces. For a blend and for an anisotropic table, the albedo stands in. */
export function ownColorOf({ program, albedo }: Surface): Color {
    return program instanceof GltfMaps
        ? program.meanColor
        : new Color().fromArray(program instanceof SphereSet ? program.stored.body.color : albedo);
}

export function toTextures(
    facts: MappedFacts | null,
    parts: Record<string, ArrayBuffer>,
    flipY: boolean,
): Map<string, DataTexture> {
    return new Map(facts?.maps.map((map) => [map.name, toTexture(map, parts[map.name], flipY)]));
}

function toTexture({ name, width, height, repeat }: MapFacts, texels: ArrayBuffer, flipY: boolean): DataTexture {
    const texture = new DataTexture(new Uint8Array(texels), width, height);
    texture.repeat.setScalar(repeat);
    return Object.assign(texture, {
        colorSpace: name.endsWith('color') ? SRGBColorSpace : NoColorSpace,
        anisotropy: 8,
        flipY,
        generateMipmaps: true,
        minFilter: LinearMipmapLinearFilter,
        magFilter: LinearFilter,
        wrapS: RepeatWrapping,
        wrapT: RepeatWrapping,
        needsUpdate: true,
    });
}
