// The JSON of LUSTRA_materials_sphere_set, for any engine. docs/gltf has its specification.

export const EXTENSION_NAME = 'LUSTRA_materials_sphere_set';
export const EXTENSION_VERSION = 1;

const MAX_SETS = 4;

export interface TextureInfoJson {
    index: number;
    texCoord?: number;

    /** Of a normal texture. */
    scale?: number;
    extensions?: Record<string, unknown>;
}

export interface SetJson {
    bufferView: number;
    name?: string;
}

/** The extension at the top level of a file. */
export interface AssetExtensionJson {
    version: number;
    sets: SetJson[];
}

/** A material's values that have a default. */
export interface Factors {
    anisotropyRotation: number;
    recolor: boolean;
    colorFactor: [number, number, number];
    roughnessFactor: number;
    sparkleFactor: number;
    clearcoatFactor: number;
    clearcoatRoughnessFactor: number;
    clearcoatIor: number;
    clearcoatDarkening: number;
}

export const TEXTURE_NAMES = [
    'maskTexture',
    'colorTexture',
    'roughnessTexture',
    'sparkleTexture',
    'clearcoatTexture',
    'clearcoatRoughnessTexture',
    'clearcoatNormalTexture',
] as const;

export type TextureName = (typeof TEXTURE_NAMES)[number];

/** The extension on a material, as a file has it. */
export interface MaterialExtensionJson extends Partial<Factors>, Partial<Record<TextureName, TextureInfoJson>> {
    sets: number[];
    flakeSize?: number;
}

/** The same, checked and with its defaults. */
export type MaterialExtension = MaterialExtensionJson & Factors;

/** As much of a file's JSON as is read here. */
export interface GltfJson {
    extensions?: Record<string, unknown>;
    materials?: { name?: string; extensions?: Record<string, unknown> }[];
    bufferViews?: unknown[];
    textures?: unknown[];
}

export const factorDefaults = (): Factors => ({
    anisotropyRotation: 0,
    recolor: false,
    colorFactor: [1, 1, 1],
    roughnessFactor: 0,
    sparkleFactor: 0,
    clearcoatFactor: 0,
    clearcoatRoughnessFactor: 0,
    clearcoatIor: 1.6,
    clearcoatDarkening: 1,
});

type Rule = [isValid: (value: unknown) => boolean, wanted: string];

const isIn = (value: unknown, least: number, most: number): boolean =>
    typeof value === 'number' && value >= least && value <= most;
const isIndex = (value: unknown, list: readonly unknown[] = []): boolean =>
    Number.isInteger(value) && isIn(value, 0, list.length - 1);
const isListOf = (value: unknown, least: number, most: number, isValid: Rule[0]): boolean =>
    Array.isArray(value) && isIn(value.length, least, most) && value.every(isValid);

const SHARE: Rule = [(value) => isIn(value, 0, 1), 'a number from 0 to 1'];
const FACTOR_RULES: Record<keyof Factors, Rule> = {
    anisotropyRotation: [Number.isFinite, 'a number'],
    recolor: [(value) => typeof value === 'boolean', 'true or false'],
    colorFactor: [(value) => isListOf(value, 3, 3, SHARE[0]), 'three numbers from 0 to 1'],
    roughnessFactor: SHARE,
    sparkleFactor: SHARE,
    clearcoatFactor: SHARE,
    clearcoatRoughnessFactor: SHARE,
    clearcoatIor: [(value) => isIn(value, 1, 3), 'a number from 1 to 3'],
    clearcoatDarkening: SHARE,
};

/** The version of the extension in a file, or undefined if the file lacks it. */
export const versionOf = (json: GltfJson): unknown =>
    (json.extensions?.[EXTENSION_NAME] as Partial<AssetExtensionJson> | undefined)?.version;

/**
 * A file's sets. It is undefined if the file lacks the extension or has another version of it, and the standard
 * materials are then the ones to show. Throws an `Error` that names what is broken.
 */
export function readSets(json: GltfJson): SetJson[] | undefined {
    if (versionOf(json) !== EXTENSION_VERSION) {
        return undefined;
    }

    const { sets } = json.extensions![EXTENSION_NAME] as AssetExtensionJson;
    const isSet = (set: unknown): boolean => isIndex((set as SetJson | null)?.bufferView, json.bufferViews);
    if (!isListOf(sets, 1, Infinity, isSet)) {
        throw broken('the file', 'sets', 'a list of sets, each with the index of a buffer view');
    }

    return sets;
}

/**
 * The extension on the material at an index. It is undefined if the standard material is the one to show. Throws an
 * `Error` that names what is broken.
 */
export function readMaterial(json: GltfJson, index: number): MaterialExtension | undefined {
    const { name, extensions } = json.materials?.[index] ?? {};
    const given = extensions?.[EXTENSION_NAME] as MaterialExtensionJson | undefined;
    const sets = given && readSets(json);
    if (!sets) {
        return undefined;
    }

    const material = { ...factorDefaults(), ...given };
    const texture: Rule = [
        (value) => value === undefined || isIndex((value as TextureInfoJson | null)?.index, json.textures),
        "a reference to one of the file's textures",
    ];
    const rules: Record<string, Rule> = {
        sets: [
            (value) => isListOf(value, 1, MAX_SETS, (set) => isIndex(set, sets)),
            `1 to ${MAX_SETS} indices of the file's sets`,
        ],
        ...FACTOR_RULES,
        flakeSize: [
            (value) => (value === undefined ? material.sparkleFactor === 0 : isIn(value, Number.MIN_VALUE, Infinity)),
            'a number above 0',
        ],
        ...Object.fromEntries(TEXTURE_NAMES.map((property) => [property, texture])),
    };
    for (const [property, [isValid, wanted]] of Object.entries(rules)) {
        if (!isValid(Reflect.get(material, property))) {
            throw broken(name ? `the material '${name}'` : `material ${index}`, property, wanted);
        }
    }

    return material;
}

/** Those that differ from their defaults, which are the ones to write. */
export function changedFactors(factors: Factors): Partial<Factors> {
    const changed = (Object.entries(factorDefaults()) as [keyof Factors, unknown][])
        .filter(([name, value]) => String(factors[name]) !== String(value))
        .map(([name]) => [name, factors[name]]);
    return Object.fromEntries(changed) as Partial<Factors>;
}

function broken(place: string, property: string, wanted: string): Error {
    return new Error(`In ${EXTENSION_NAME} of ${place}, '${property}' must be ${wanted}. Export the file again.`);
}
