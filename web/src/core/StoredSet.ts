import { read, VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, type KTX2Container } from 'ktx-parse';
import alignedSource from '../../../src/Lustra.Runtime/Aligned/aligned.glsl';
import anisotropicSource from '../../../src/Lustra.Runtime/Anisotropic/anisotropic.glsl';
import classicSource from '../../../src/Lustra.Runtime/Classic/classic.glsl';
import type { EnvironmentDetail, EnvironmentTable } from './EnvironmentTable.js';
import { damaged, laterFormat } from './errors.js';
import { LobeTable } from './LobeTable.js';
import { PatchTable } from './PatchTable.js';
import type { PackedTexels, ShaderBrdf } from './ShaderBrdf.js';
import { readLobes, type StoredLobes } from './storedLobes.js';
import { readTaps, type StoredTaps } from './storedTaps.js';
import { TapTable } from './TapTable.js';
import { fill, float } from './template.js';

export type Layout = 'aligned' | 'anisotropic' | 'classic';

interface Metadata {
    version: number;
    layout: Layout;
    origin: string;
    axes?: unknown;
    folds?: unknown;
    angles?: unknown;
    morph?: string;
}

const FORMAT_VERSION = 1;
const TURN_SHARES = new Map([
    ['blended', [0.5, 1]],
    ['full', [1, 1]],
    ['half', [0.5, 0.5]],
]);

// The constants become uniforms, so that all aligned sets share one program.
const ALIGNED_GLSL = `
uniform highp sampler3D lustraTexture;
uniform highp float lustraNumbers[5];
${fill(alignedSource.replaceAll('const highp', 'highp'), {
    SIZE: 'textureSize(sphereSet, 0)',
    HALF_BEND: 'lustraNumbers[0]',
    HALF_ROOT: 'lustraNumbers[1]',
    EDGE_CROWDING: 'lustraNumbers[2]',
    DIFFERENCE_BEND: 'lustraNumbers[3]',
    COSINE_OFFSET: 'lustraNumbers[4]',
})}
${evalGlsl('normal, light, view')}`;

const toRadians = (degrees: number): number => (degrees * Math.PI) / 180;
const number = (index: number): string => `lustraNumbers[${index}]`;
const ANISOTROPIC_GLSL = `
uniform highp sampler3D lustraTexture;
uniform highp float lustraNumbers[16];
${fill(anisotropicSource.replaceAll('const highp', 'highp'), {
    SIZE: `vec3(textureSize(sphereSet, 0)) / vec3(1.0, 1.0, ${number(12)}), ${number(12)}`,
    GRAIN: [0, 1].map(number).join(),
    HALF_BENDS: [2, 3].map(number).join(),
    HALF_ROOT: number(4),
    TURN_BENDS: [5, 6].map(number).join(),
    EDGE_CROWDING: number(7),
    DIFFERENCE_BEND: number(8),
    COSINE_OFFSET: number(9),
    HALF_ZOOM: number(10),
    COSINE_POWER: number(11),
    QUADRANTS: number(13),
    RECIPROCAL: number(14),
    HANDED: number(15),
})}
${evalGlsl('normal, tangent, light, view')}`;

/** The contents of a `.ktx2` file from `lustra bake`, for any engine. */
export class StoredSet implements ShaderBrdf {
    readonly layout: Layout;
    readonly origin: string;
    readonly isIsotropic: boolean;
    readonly glsl: string;
    readonly numbers: readonly number[];
    readonly texels: PackedTexels;

    /** A copy of the file. */
    readonly bytes: Uint8Array;

    readonly #lobes?: StoredLobes;
    readonly #taps?: StoredTaps;

    /** Throws an `Error` that says what is wrong if the bytes are not a sphere set. */
    constructor(file: ArrayBuffer | Uint8Array) {
        this.bytes = Uint8Array.from(file instanceof Uint8Array ? file : new Uint8Array(file));
        const container = readContainer(this.bytes);
        const metadata = readMetadata(container);
        const { pixelWidth: width, pixelHeight: height, pixelDepth: depth, layerCount: layers } = container;
        this.layout = metadata.layout;
        this.origin = String(metadata.origin);
        this.isIsotropic = metadata.layout !== 'anisotropic';
        const { lustraLobes: lobes, lustraTaps: taps } = container.keyValue;
        this.#lobes = this.isIsotropic && lobes instanceof Uint8Array ? readLobes(lobes) : undefined;
        this.#taps = !this.isIsotropic && taps instanceof Uint8Array ? readTaps(taps) : undefined;
        if (metadata.layout === 'aligned') {
            [this.numbers, this.glsl] = [numberList(metadata.axes, 5), ALIGNED_GLSL];
        } else if (metadata.layout === 'anisotropic') {
            [this.numbers, this.glsl] = [anisotropicNumbers(metadata, depth), ANISOTROPIC_GLSL];
        } else {
            [this.numbers, this.glsl] = [[], classicGlsl(width, numberList(metadata.angles, layers), metadata.morph)];
        }

        const isArray = metadata.layout === 'classic';
        this.texels = { data: texels(container), size: [width, height, isArray ? layers : depth], isArray };
    }

    createTable(detail: EnvironmentDetail): EnvironmentTable {
        if (this.#taps) {
            return new TapTable(this.#taps, detail);
        }

        return this.#lobes ? new LobeTable(this.#lobes, detail) : new PatchTable(this, detail);
    }
}

function readContainer(bytes: Uint8Array): KTX2Container {
    try {
        return read(bytes);
    } catch (cause) {
        throw new Error("This is not a whole KTX 2.0 file. Make a sphere set with 'lustra bake'.", { cause });
    }
}

function readMetadata(container: KTX2Container): Metadata {
    const entry = container.keyValue.lustra;
    if (
        entry === undefined ||
        container.vkFormat !== VK_FORMAT_E5B9G9R9_UFLOAT_PACK32 ||
        container.supercompressionScheme !== 0
    ) {
        throw new Error("This KTX2 texture is not a sphere set. Make one with 'lustra bake'.");
    }

    const text = typeof entry === 'string' ? entry : new TextDecoder().decode(entry);
    const metadata = JSON.parse(text.replaceAll('\0', '')) as Metadata;
    if (metadata.version !== FORMAT_VERSION || !['aligned', 'anisotropic', 'classic'].includes(metadata.layout)) {
        throw laterFormat();
    }

    return metadata;
}

// These end up in shader code, so nothing but numbers may pass.
function numberList(value: unknown, count: number): number[] {
    if (!Array.isArray(value) || value.length !== count || count === 0 || !value.every(Number.isFinite)) {
        throw damaged('settings');
    }

    return value as number[];
}

// The grain's cosine and sine, the other axis parameters, and the folds.
function anisotropicNumbers({ axes, folds }: Metadata, depth: number): number[] {
    const [degrees, ...others] = numberList(axes, 11);
    const [slabs, ...symmetry] = numberList(folds, 4);
    if (!Number.isInteger(slabs) || slabs < 2 || depth % slabs !== 0) {
        throw damaged('settings');
    }

    const grain = toRadians(degrees);
    return [Math.cos(grain), Math.sin(grain), ...others, slabs, ...symmetry];
}

// The largest level alone, as three uploads no mipmaps of an uncompressed array.
function texels({ levels, pixelWidth, pixelHeight, pixelDepth, layerCount }: KTX2Container): Uint32Array<ArrayBuffer> {
    const count = pixelWidth * pixelHeight * Math.max(pixelDepth, layerCount);
    if (count === 0 || levels[0]?.levelData.byteLength !== 4 * count) {
        throw damaged('texels');
    }

    return new Uint32Array(Uint8Array.from(levels[0].levelData).buffer);
}

function classicGlsl(size: number, degrees: number[], morph = ''): string {
    const shares = TURN_SHARES.get(morph);
    if (!shares) {
        throw damaged('settings');
    }

    return `
uniform highp sampler2DArray lustraTexture;
${fill(classicSource, {
    SIZE: float(size),
    COUNT: String(degrees.length),
    ANGLES: degrees.map(toRadians).map(float).join(),
    NEAR_SHARE: float(shares[0]),
    FAR_SHARE: float(shares[1]),
})}
${evalGlsl('normal, light, view, 0.0')}`;
}

function evalGlsl(shadeArguments: string): string {
    return `vec3 lustraEval(vec3 normal, vec3 tangent, vec3 light, vec3 view)
{
    return lustraShade(lustraTexture, ${shadeArguments});
}`;
}
