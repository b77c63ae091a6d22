// From a finish's parameters, as material JSON has them, to the properties of the package's material.
import { Color, type Texture } from 'three';
import { finishDefaults, type FinishProperties } from '../src/FinishProperties.js';
import { askMultipart, type Json, type Note, type Tree } from './api.js';
import { toTextures, type MappedFacts } from './Surface.js';

export type FinishValues = FinishProperties & { color: Color; map: Texture | null };

/** The maps of the finish that a material was opened with. */
export interface FinishMaps {
    textures: Map<string, Texture>;
    notes: Note[];
}

// A number that is above 0 is in the shader. So the first change compiles them all, and no other slider has to.
const UNSEEN = 1e-8;

/** Undefined for a map. */
export function numberOf(value: Json | undefined): number | undefined {
    const isPlain = typeof value === 'number' || typeof value === 'string';
    return isPlain && Number.isFinite(Number(value)) ? Number(value) : undefined;
}

/** Undefined for a map. */
export function colorOf(value: Json | undefined): Color | undefined {
    if (typeof value === 'string' && /^#[\da-f]{6}$/i.test(value)) {
        return new Color(value);
    }

    const channels = (Array.isArray(value) ? value : [value, value, value]).map(numberOf);
    return channels.every((channel) => channel !== undefined) ? new Color().fromArray(channels) : undefined;
}

const isMap = (value: Json | undefined): boolean => value !== undefined && !colorOf(value);

export const hasMaps = (finish: Tree): boolean => Object.values(finish).some(isMap);

export async function fetchFinishMaps(material: string, flipY = true): Promise<FinishMaps> {
    const { facts, parts } = await askMultipart<MappedFacts>('finish-maps', { subject: { material } });
    return { textures: toTextures(facts, parts, flipY), notes: facts.notes };
}

export const unfinished = (): FinishValues => ({ ...finishDefaults(), color: new Color(), map: null });

export function propertiesOf(finish: Tree, maps?: FinishMaps): FinishValues {
    const defaults = unfinished();
    const map = (name: string, texture = name): Texture | null =>
        (isMap(finish[name]) ? maps?.textures.get(texture) : undefined) ?? null;

    // The material multiplies a map by its number.
    const share = (name: string): number => Math.max(numberOf(finish[name] ?? 0) ?? 1, UNSEEN);
    return {
        ...defaults,
        recolor: finish.color !== undefined,
        color: colorOf(finish.color) ?? defaults.color,
        map: map('color', 'finish-color'),
        roughness: Math.sqrt(share('roughen')),
        roughnessMap: map('roughen', 'finish-roughness'),
        clearcoat: share('coat'),
        clearcoatMap: map('coat'),
        clearcoatRoughness: share('coat-roughness'),
        clearcoatRoughnessMap: map('coat-roughness'),
        clearcoatNormalMap: map('coat-normals', 'coat-normal'),
        clearcoatIor: numberOf(finish['coat-ior']) ?? defaults.clearcoatIor,
        clearcoatDarkening: numberOf(finish['coat-darkening']) ?? defaults.clearcoatDarkening,
        sparkle: share('sparkle'),
        sparkleMap: map('sparkle'),
        flakeSize: numberOf(finish['flake-size']) ?? defaults.flakeSize,
    };
}
